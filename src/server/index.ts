export { jsonScript } from './json-script'
export { respond, type RespondOptions } from './respond'
export { renderToString } from './render-to-string'

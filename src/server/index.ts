export { jsonScript } from './json-script'
export type { PostOptions } from './posts/admit'
export { respond, type RespondOptions } from './respond'
export { renderToString } from './render-to-string'

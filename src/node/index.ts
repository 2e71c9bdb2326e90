export { createListener } from './listener'
export { type Answer, createSite } from './site'
export type { Upgrade } from './upgrade'

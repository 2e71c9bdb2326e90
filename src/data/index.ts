export type { Cache, DataAction } from './cache'
export { createData, type Data, type Failure } from './data'
export { type Reading, type Resource, resource } from './resource'
export { type Write, write } from './write'

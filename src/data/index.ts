export type { Cache, DataAction } from './state/cache'
export { type Components, serveComponents } from './components/part'
export type { Sender } from './components/senders'
export type { ComponentsAction, ComponentsState } from './components/state'
export {
  createData,
  type Data,
  focusReturned,
  networkReturned,
  refreshAll,
  refreshFailed,
} from './data'
export { type ServerEvent, serverEvent } from './writes/events'
export type { Gathered } from './reads/gather'
export { type ListReading, type PagedList, pagedList, type PageRequest } from './lists/paged-list'
export { newId } from './definitions/new-id'
export type { Reading, WithCache } from './state/reading'
export type { Holds } from './records/holds'
export { record, type RecordKind } from './records/record'
export { type Resource, resource } from './definitions/resource'
export type { Failure } from './steps'
export { type Write, write } from './definitions/write'

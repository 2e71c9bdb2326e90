// All that `src/offline` may use of the cache. The linter refuses any other import, so whatever is
// not listed here can change without a look at the outbox. This is not a public entry.

// Making the part, and defining a write.
export { cacheWith, type ContextOf, type Data, type DataOptions, settingsOf } from './data'
export { createPart, type DataPart, withTools } from './part'
export {
  checkTime,
  type Defined,
  DEFINITION,
  type ErrorOf,
  type ResourceDefinition,
  type Strategy,
  type ValueOf,
  type WriteDefinition,
} from './definitions/definition'
export { type Write, write, type WriteOptions } from './definitions/write'
export { newId } from './definitions/new-id'

// Reading the state, and changing a draft of it.
export { type Cache, EMPTY, type Entry, entryAt, type PendingWrite, type Step } from './state/cache'
export { definitionOf, draftOf, put } from './state/draft'
export { idOf, nameIn } from './state/key'
export { cacheIn, watched, type WithCache } from './state/reading'
export { lookUp, pairsOf, type Table, tableChanges, withValue } from './state/table'
export { HELD } from './reads/gather'

// Taking a read or a write through its steps.
export { reportOutcome, type Settings, update } from './steps'
export { plainError, startRead } from './reads/reads'
export { attempt, editsOf, idsOf, type Work } from './writes/edits'
export { overlay } from './writes/overlay'
export { finish, pendingOf, startWrite } from './writes/writes'

// Following a change of user.
export { droppedOutcome, followUser, noteExpiry, type UserChange, userChangeOf } from './user'

export { createOfflineData, type OfflineData } from './create'
export { type Durable, durable, type Idempotent } from './durable'
export { persistStorage } from './storage/persist'
export {
  discardWaiting,
  discardWrite,
  outbox,
  retryWrite,
  type Sync,
  sync,
  type Waiting,
} from './sync'

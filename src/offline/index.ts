export { createOfflineData, type OfflineData } from './create'
export { durable, type Idempotent } from './durable'
export { discardWaiting, type Sync, sync } from './sync'

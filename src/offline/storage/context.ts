import type { Backup } from './backup'
import type { Enqueue } from './job-queue'
import type { Message, LinkEvent } from './messages'
import type { Platform } from './platform'

/** What the parts of one link share. */
export interface LinkContext {
  readonly platform: Platform
  readonly backup: Backup
  readonly enqueue: Enqueue
  readonly version: number
  /** Tells this tab's program. */
  readonly tell: (news: LinkEvent) => void
  /** Tells the other tabs of something that concerns this user. */
  readonly post: (message: Message, user: unknown) => void
  /** Tells the program that a use of the storage has failed. */
  readonly warn: (error: unknown) => void
  /** Reads the outbox again, now or after a pause. */
  readonly sync: () => void
  readonly syncLater: () => void
  /** Whose data this tab stores. */
  user: unknown
  /** Another tab has made someone else the owner of the storage. */
  isAway: boolean
}

import type { User } from './model'

/** What every page can read. */
export interface Context {
  readonly auth: 'loading' | 'authenticated' | 'unauthenticated' | 'unavailable'
  readonly token: string | null
  readonly user: User | undefined
  /** Where a visitor was going when they were sent to sign in. */
  readonly wanted: string | null
  /** The comments that are typed and not sent, by the slug of their article. */
  readonly drafts: Readonly<Record<string, string>>
}

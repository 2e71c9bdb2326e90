import type { Cache } from 'ulmus/data'

/** What every page can read. */
export interface Context {
  readonly signedIn: boolean
  readonly data: Cache
}

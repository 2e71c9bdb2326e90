import type { Cache } from 'ulmus/data'
import { me } from './data'
import type { User } from './model'

/** What every page can read. */
export interface Context {
  readonly auth: 'loading' | 'authenticated' | 'unauthenticated' | 'unavailable'
  readonly token: string | null
  readonly user: User | undefined
  readonly data: Cache
}

/** What a page can tell the root. */
export type Message = { type: 'signedIn'; user: User } | { type: 'signedOut' }

const AUTH = { loading: 'loading', ready: 'authenticated', failed: 'unavailable' } as const

/** The token is `undefined` until storage has been read. */
export function provide({ token, data }: { token?: string | null; data: Cache }): Context {
  const { status, value: user } = me.read(data)
  if (token === null) return { auth: 'unauthenticated', token, user: undefined, data }
  return { auth: AUTH[status], token: token ?? null, user, data }
}

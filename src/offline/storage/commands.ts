// How a program's effects reach its link to the storage.
import { Effect } from '../../index'
import { host, hosted } from '../../part'
import type { KeptEntry, KeptWrite } from './format'
import type { Deferral, Ending } from './messages'

type Fresh<Kept> = Omit<Kept, 'user' | 'version'>

export interface Link {
  /** Reads what is kept for a user, and makes them the owner. With no user, reads the last owner's. */
  readonly open: (user: unknown) => void
  /** Makes this tab's user the owner again. */
  readonly own: () => void
  /** Reads the outbox again, and mends the storage if it has been erased. */
  readonly sync: () => void
  readonly add: (write: Fresh<KeptWrite>, isUntried: boolean) => void
  readonly defer: (deferral: Deferral) => void
  readonly end: (endings: readonly Ending[]) => void
  readonly keep: (entries: readonly (readonly [id: string, entry?: Fresh<KeptEntry>])[]) => void
  /** Whether a write is still in the outbox. */
  readonly has: (key: string) => boolean
  /** Waits in line for the lock, and holds it, until the result is called. */
  readonly stand: () => () => void
  /** Asks the sender for the lock. */
  readonly claim: () => void
  readonly handOver: (to: string | undefined) => void
}

/** By host, and then by session. A state from elsewhere names a session that is not here. */
const links = /* @__PURE__ */ new WeakMap<object, Map<string, Link>>()

export const linkOf = (session: string | undefined): Link | undefined =>
  links.get(host ?? globalThis)?.get(session!)

/** Returns the function that ends it. */
export function register(session: string, link: Link): () => void {
  const sessions = links.get(host ?? globalThis) ?? new Map<string, Link>()
  links.set(host ?? globalThis, sessions.set(session, link))
  return () => void sessions.delete(session)
}

/** The effect that sends the link a command. The tools show it by its name, without the data. */
export const command = <Name extends keyof Link>(
  session: string | undefined,
  name: Name,
  ...args: Parameters<Link[Name]>
): Effect<never> => {
  const run = (): void =>
    (linkOf(session)?.[name] as ((...all: unknown[]) => void) | undefined)?.(...args)
  Object.defineProperty(run, 'name', { value: `storage.${name}` })
  return session ? Effect.from({ func: hosted(run) }) : []
}

export const requestSenderLock = /* @__PURE__ */ hosted(function requestSenderLock(
  _: unknown,
  session: string | undefined,
): (() => void) | undefined {
  return linkOf(session)?.stand()
})

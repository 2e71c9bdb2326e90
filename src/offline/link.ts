// One running program's link to what its tabs share. It is a subscription, which effects give orders to.
import { idOf } from '../data/key'
import { newId } from '../data/new-id'
import type { Dispatch, Effect } from '../index'
import { host, hosted, sameValue } from '../part'
import { type Contents, isEntry, isWrite, type KeptEntry, type KeptWrite } from './format'
import {
  browserPlatform,
  hostPlatform,
  type Platform,
  type Problem,
  problemOf,
  type Soon,
} from './platform'
import type { Ending, News } from './state'

export interface LinkOptions {
  readonly name: string
  readonly version: number
}

type Fresh<Kept> = Omit<Kept, 'user' | 'version'>

export interface Link {
  /** Reads what is kept for a user, and makes them the owner. With no user, reads the last owner's. */
  readonly open: (user: unknown) => void
  /** Waits for this tab's turn to send. */
  readonly lead: () => void
  /** Reads the outbox again, in case a tab was closed before it could tell of a change. */
  readonly sync: () => void
  readonly add: (write: Fresh<KeptWrite>) => void
  readonly end: (endings: readonly Ending[]) => void
  readonly keep: (entries: readonly (readonly [id: string, entry?: Fresh<KeptEntry>])[]) => void
}

type Message = Extract<News, { type: 'joined' | 'ended' | 'switched' }>

/** Does each job when the one before has ended. Jobs that need no waiting are done at once. */
function createLine(): (job: () => Soon<void>, failed: (error: unknown) => void) => void {
  let last: Promise<void> | undefined
  return (job, failed) => {
    let done: Soon<void>
    try {
      done = last ? last.then(job) : job()
    } catch (error) {
      return failed(error)
    }
    if (!done) return
    const own: Promise<void> = done
      .catch(failed)
      .then(() => void (last === own && (last = undefined)))
    last = own
  }
}

const then = <Value>(soon: Soon<Value>, next: (value: Value) => Soon<void>): Soon<void> =>
  soon instanceof Promise ? soon.then(next) : next(soon)

/** By host, and then by session. A state from elsewhere names a session that is not here. */
const links = /* @__PURE__ */ new WeakMap<object, Map<string, Link>>()

export const linkOf = (session: string | undefined): Link | undefined =>
  links.get(host ?? globalThis)?.get(session!)

/** The effect that gives the link an order. The tools show it by its name, without the data. */
export const order = <Name extends keyof Link>(
  session: string | undefined,
  name: Name,
  ...args: Parameters<Link[Name]>
): Effect<never> => {
  const run = (): void =>
    (linkOf(session)?.[name] as ((...all: unknown[]) => void) | undefined)?.(...args)
  Object.defineProperty(run, 'name', { value: `storage.${name}` })
  return session ? [{ type: 'func', run: hosted(run), input: undefined }] : []
}

export const startLink = /* @__PURE__ */ hosted(function startLink(
  tell: Dispatch<News>,
  { name, version }: LinkOptions,
): (() => void) | void {
  const own = host
  if (own ? !own.shared : typeof window === 'undefined') return
  const inLine = createLine()
  const unsaved = new Map<string, KeptEntry | undefined>()
  /** The keys that have ended here and are not yet erased, each with its user. */
  const ending = new Map<string, unknown>()
  let user: unknown
  let isSender = false
  let release: (() => void) | undefined
  let platform: Platform

  const giveUp = (problem: Problem): void => tell({ type: 'troubled', problem, isFinal: true })
  const failed = (error: unknown): void => giveUp(problemOf(error))
  const warn = (error: unknown): void =>
    tell({ type: 'troubled', problem: problemOf(error), isFinal: false })

  const hear = (data: unknown): void =>
    inLine(() => {
      const { from, message } = data as { from: unknown; message: Message }
      if (sameValue(from, user) === (message.type === 'switched')) return
      if (message.type === 'joined' && message.write.version > version) return giveUp('newer')
      if (message.type === 'switched') resign()
      tell(message)
    }, failed)
  const post = (message: Message, from = user): void => platform.post({ from, message })

  const resign = (): void => {
    // The next sender must not find writes that have ended here.
    if (release) inLine(release, failed)
    release = undefined
    isSender = false
    unsaved.clear()
  }
  const writesIn = ({ writes }: Contents): KeptWrite[] => {
    const mine = writes.filter(
      (one) => isWrite(one) && sameValue(one.user, user) && !ending.has(one.key),
    )
    if (mine.some((one) => one.version > version)) throw new DOMException('', 'VersionError')
    return mine
  }
  const takeUnsaved = (): typeof unsaved => {
    const entries = new Map(unsaved)
    unsaved.clear()
    return entries
  }

  const saveEntries = (): void => {
    const entries = takeUnsaved()
    if (entries.size) inLine(() => platform.save({ entries }), warn)
  }

  /** Erases all the writes that have ended by now, so a quick server never gets far ahead of the disk. */
  const erase = (entries?: typeof unsaved): Soon<void> => {
    const all = [...ending]
    if (!all.length && !entries?.size) return
    return then(platform.save({ entries, ended: all.map(([key]) => key) }), () => {
      for (const [key, from] of all) {
        ending.delete(key)
        // Told again, for a tab that has read the outbox meanwhile.
        post({ type: 'ended', key }, from)
      }
    })
  }

  const link: Link = {
    open(wanted) {
      resign()
      inLine(
        () =>
          then(platform.load(true), (contents) => {
            const isNew =
              wanted !== undefined && !(contents.owner && sameValue(contents.owner.user, wanted))
            user = wanted === undefined ? contents.owner?.user : wanted
            const isSound = contents.entries.every(isEntry) && contents.writes.every(isWrite)
            const entries = isNew
              ? []
              : contents.entries.filter(
                  (one) => isEntry(one) && one.version === version && sameValue(one.user, user),
                )
            const writes = writesIn(contents)
            const owner = { user }
            const loaded = (): void =>
              tell({
                type: 'loaded',
                user: owner.user,
                entries,
                writes,
                problem: isSound ? undefined : 'damaged',
              })
            if (!isNew) return loaded()
            if (contents.owner) post({ type: 'switched' })
            return then(platform.save({ owner }), loaded)
          }),
        failed,
      )
    },
    lead() {
      if (release) return
      const held = (release = platform.lock(`${name} ${idOf('user', user)}`, () => {
        if (release !== held) return
        isSender = true
        link.sync()
      }))
    },
    sync: () =>
      inLine(
        () =>
          then(platform.load(false), (contents) =>
            tell({ type: 'synced', writes: writesIn(contents), isSender }),
          ),
        failed,
      ),
    add(fresh) {
      const write = { ...fresh, user, version }
      const { key } = write
      // After a reload, the write needs the entries that it changes to be shown.
      saveEntries()
      inLine(
        () =>
          then(platform.save({ added: write }), () => {
            tell({ type: 'stored', key })
            post({ type: 'joined', write }, write.user)
          }),
        (error) => tell({ type: 'stored', key, problem: problemOf(error) }),
      )
    },
    end(endings) {
      // Told now, so that no tab misses a refusal if this one closes before they are erased.
      for (const one of endings) {
        ending.set(one.key, user)
        try {
          post({ type: 'ended', ...one })
        } catch {
          // The reply cannot be copied, so the other tabs read its result from the server.
          post({ type: 'ended', key: one.key })
        }
      }
      // The entries that a write has changed are stored with its end, or a reload would show it undone.
      inLine(
        () => erase(takeUnsaved()),
        (error) => (warn(error), inLine(erase, warn)),
      )
    },
    keep(entries) {
      for (const [id, entry] of entries) unsaved.set(id, entry && { ...entry, user, version })
      platform.defer(saveEntries)
    },
  }

  try {
    platform = own ? hostPlatform(own.shared!, name, hear) : browserPlatform(name, hear, giveUp)
  } catch (error) {
    return failed(error)
  }
  const session = newId()
  const sessions = links.get(own ?? globalThis) ?? new Map<string, Link>()
  links.set(own ?? globalThis, sessions.set(session, link))
  tell({ type: 'linked', session })
  return () => {
    sessions.delete(session)
    resign()
    inLine(platform.close, () => {})
  }
})

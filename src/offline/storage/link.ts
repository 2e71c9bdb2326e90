// One running program's link to what its tabs share. It is a subscription, which effects give orders to.
import { idOf } from '../../data/key'
import { newId } from '../../data/new-id'
import type { Dispatch } from '../../index'
import { host, hosted, sameValue } from '../../part'
import { strayIn } from './copies'
import { createEntrySaver } from './entries'
import { type Contents, isEntry, isWrite, type KeptWrite } from './format'
import { createLedger } from './ledger'
import { after, attempt, createLine, type Soon } from './line'
import { type LinkOptions, type Message, type News, seal, unseal } from './messages'
import { type Link, register } from './orders'
import {
  browserPlatform,
  hostPlatform,
  type Listeners,
  type Platform,
  type Problem,
  problemOf,
} from './platform'
import { createTurns } from './turns'

/** After the storage has failed, it is tried again this often. */
const RETRY_AFTER = 10_000

function createLink(
  tell: Dispatch<News>,
  { name, version }: LinkOptions,
  session: string,
  connect: (listeners: Listeners) => Platform,
): readonly [Link, close: () => void] {
  const inLine = createLine()
  const giveUp = (problem: Problem): void => tell({ type: 'troubled', problem, isFinal: true })
  const platform = connect({
    hear: (data) => inLine(() => hear(data), warn),
    closed: () => link.sync(),
    giveUp,
  })
  const ledger = createLedger(platform, session)
  const entries = createEntrySaver()
  let user: unknown
  /** Another tab has made someone else the owner of the storage. */
  let isAway = false
  let stopRetry: (() => void) | undefined

  function warn(error: unknown): void {
    tell({ type: 'troubled', problem: problemOf(error), isFinal: problemOf(error) === 'newer' })
  }
  function retryLater(): void {
    stopRetry?.()
    stopRetry = platform.wait(RETRY_AFTER, link.sync)
  }
  const post = (message: Message, from = user): void => platform.post(seal(from, message))
  /** If the message cannot be cloned, the other tabs get a plainer one. */
  const postOr = (message: Message, plainer: Message, from = user): Soon<void> =>
    attempt(
      () => post(message, from),
      () => post(plainer, from),
    )

  function storedWrites(): KeptWrite[] {
    const mine = [...ledger.writes.values()].filter(
      (one) => sameValue(one.user, user) && !ledger.unsaved.has(one.key),
    )
    if (mine.some((one) => one.version > version)) throw new DOMException('', 'VersionError')
    return mine
  }

  const turns = createTurns({
    platform,
    session,
    post,
    tell,
    granted: (isClaimed) => (link.sync(), isClaimed && inLine(() => tell({ type: 'woken' }), warn)),
    afterSaving: (release) => inLine(release, warn),
    isWaiting: () => [...ledger.writes.values()].some((one) => sameValue(one.user, user)),
  })

  const saveEntries = (): void => {
    const changed = entries.take()
    if (changed.size) inLine(() => platform.save({ entries: changed }), warn)
  }

  /** Erases all the writes that have ended by now, so a quick server never gets far ahead of the disk. */
  function erase(changed?: ReturnType<typeof entries.take>): Soon<void> {
    const all = [...ledger.erasing]
    if (!all.length && !changed?.size) return
    return after(platform.save({ entries: changed, ended: all.map(([key]) => key) }), () => {
      for (const [key, write] of all) {
        ledger.erasing.delete(key)
        // Told again, for a tab that has read the outbox meanwhile.
        post({ type: 'ended', key }, write?.user)
      }
    })
  }

  function store(key: string, isUntried: boolean): void {
    inLine(
      () => {
        if (!ledger.unsaved.has(key)) return
        const given = ledger.writes.get(key)!
        const copying = platform.copy(given.input)
        return after(copying ?? null, (input) => {
          const write = copying ? { ...given, input } : given
          if (!ledger.add(write)) return
          return after(platform.save({ added: write }), () => {
            if (!ledger.unsaved.delete(key)) return
            tell({ type: 'stored', key, ...(copying && { copy: { input } }) })
            post({ type: 'joined', write, isUntried }, write.user)
            turns.watch()
          })
        })
      },
      (error) => (tell({ type: 'stored', key, problem: problemOf(error) }), retryLater()),
    )
  }

  /** A write that could not be stored gets another chance, unless it would then follow a later one. */
  function storeAgain(): void {
    const keys = [...ledger.writes.keys()]
    for (const key of keys.slice(keys.findLastIndex((key) => !ledger.unsaved.has(key)) + 1))
      store(key, false)
  }

  /** Reads what is kept for `wanted`. Unless `owns` is false, they become the owner. */
  function open(wanted: unknown, owns: boolean): void {
    entries.take()
    const loaded = (contents: Contents, isOwner: boolean): void => {
      const { pause, entries, writes } = contents
      // The clock may have been set back, so the pause is never longer than was asked for.
      const wait = pause ? Math.min(pause.until - platform.now(), pause.wait) : 0
      tell({
        type: 'loaded',
        user,
        entries: entries.filter(
          (one) => isOwner && isEntry(one) && one.version === version && sameValue(one.user, user),
        ),
        writes: storedWrites(),
        problem: entries.every(isEntry) && writes.every(isWrite) ? undefined : 'damaged',
        ...(wait > 0 && { pause: { ...pause!, wait } }),
        ...(isAway && { isAway }),
      })
    }
    inLine(
      () =>
        after(ledger.load(true), (contents) => {
          user = wanted === undefined ? contents.owner?.user : wanted
          const isOwner =
            wanted === undefined || (!!contents.owner && sameValue(contents.owner.user, user))
          isAway = !isOwner && !owns
          if (isOwner || isAway) return loaded(contents, isOwner)
          return after(becomeOwner(), () => loaded(contents, false))
        }),
      (error) =>
        problemOf(error) === 'newer'
          ? giveUp('newer')
          : tell({ type: 'unavailable', problem: problemOf(error) }),
    )
  }

  function becomeOwner(): Soon<void> {
    isAway = false
    return after(platform.save({ owner: { user } }), () => post({ type: 'switched' }))
  }

  /** Follows the owner that the storage has, or that another tab has announced. */
  function followOwner(owner: unknown): void {
    if (user === undefined) return
    const wasAway = isAway
    isAway = !sameValue(owner, user)
    if (isAway === wasAway) return
    if (!isAway) return (tell({ type: 'erased' }), link.sync())
    tell({ type: 'switched' })
    // A program whose user is in its own state goes on with them, and must be able to store.
    open(user, false)
  }

  function hear(data: unknown): void {
    const { user: from, message } = unseal(data)
    if (message.type === 'switched') return followOwner(from)
    if (message.type === 'ended') ledger.end(message.key)
    if (message.type === 'joined' && !ledger.add(message.write)) return
    if (!sameValue(from, user)) return
    if (message.type === 'ended' || message.type === 'deferred') return tell(message)
    if (message.type !== 'joined') return turns.hear(message)
    if (message.write.version > version) return giveUp('newer')
    tell(message)
    turns.watch()
  }

  const tellSynced = (problem?: Problem): void =>
    tell({
      type: 'synced',
      writes: storedWrites(),
      isSender: turns.isSender(),
      ...(isAway && { isAway }),
      ...(problem && { problem }),
    })

  const link: Link = {
    open: (wanted) => open(wanted, true),
    own: () =>
      inLine(() => after(becomeOwner(), () => (tell({ type: 'erased' }), link.sync())), warn),
    sync: () =>
      inLine(
        () =>
          after(ledger.load(false), ({ owner, wasErased }) => {
            if (owner) followOwner(owner.user)
            const isOwnerless = !owner && !isAway && user !== undefined
            return after(isOwnerless ? platform.save({ owner: { user } }) : undefined, () => {
              if (wasErased) tell({ type: 'erased' })
              tellSynced()
              inLine(erase, warn)
              storeAgain()
            })
          }),
        (error) => {
          // What is in memory can still be sent.
          if (problemOf(error) === 'newer') return giveUp('newer')
          tellSynced(problemOf(error))
          retryLater()
        },
      ),
    add(fresh, isUntried) {
      if (process.env.NODE_ENV !== 'production' && strayIn(fresh.input))
        console.warn(
          `The input of the durable write "${fresh.name}" holds ${strayIn(fresh.input)}, which will not be the same after a reload. Pass plain data.`,
        )
      ledger.add({ ...fresh, user, version })
      ledger.unsaved.add(fresh.key)
      // After a reload, the write needs the entries that it changes to be shown.
      saveEntries()
      store(fresh.key, isUntried)
    },
    defer(deferral) {
      const { event, ...facts } = deferral
      postOr({ type: 'deferred', ...deferral }, { type: 'deferred', ...deferral, error: undefined })
      if (event === 'throttled')
        inLine(
          () => platform.save({ pause: { ...facts, until: platform.now() + facts.wait } }),
          () => {},
        )
    },
    end(endings) {
      // Told now, so that no tab misses a refusal if this one closes before they are erased.
      for (const one of endings) {
        const write = ledger.writes.get(one.key)
        ledger.end(one.key)
        ledger.erasing.set(one.key, write)
        const { outcome } = one
        // Without the reply, the other tabs read its result from the server.
        const plainer =
          outcome?.ok === false
            ? { ...outcome, value: { message: 'The write was refused.' } }
            : undefined
        postOr(
          { type: 'ended', ...one },
          { type: 'ended', key: one.key, outcome: plainer },
          write?.user,
        )
      }
      // The entries that a write has changed are stored with its end, or a reload would show it undone.
      inLine(
        () => erase(entries.take()),
        (error) => (warn(error), inLine(erase, retryLater)),
      )
    },
    keep(changes) {
      if (isAway) return
      for (const [id, entry] of changes) entries.set(id, entry && { ...entry, user, version })
      platform.defer(saveEntries)
    },
    has: (key) => ledger.writes.has(key),
    stand() {
      turns.stand(`${name} ${idOf('user', user)}`)
      return () => (turns.stand(undefined), tell({ type: 'deposed' }))
    },
    claim: turns.claim,
    handOver: turns.handOver,
  }

  const close = (): void => {
    stopRetry?.()
    entries.take()
    turns.stand(undefined)
    inLine(platform.close, () => {})
  }
  return [link, close]
}

export const startLink = /* @__PURE__ */ hosted(function startLink(
  tell: Dispatch<News>,
  options: LinkOptions,
): (() => void) | void {
  const own = host
  if (own ? !own.shared : typeof window === 'undefined') return
  const session = newId()
  try {
    const [link, close] = createLink(tell, options, session, (listeners) =>
      own ? hostPlatform(own, options.name, listeners) : browserPlatform(options.name, listeners),
    )
    const unregister = register(session, link)
    tell({ type: 'linked', session })
    return () => (unregister(), close())
  } catch (error) {
    tell({ type: 'troubled', problem: problemOf(error), isFinal: true })
  }
})

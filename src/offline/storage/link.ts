// One running program's link to what its tabs share. It is a subscription, which effects give orders to.
import { idOf } from '../../data/state/key'
import { newId } from '../../data/definitions/new-id'
import type { Dispatch } from '../../index'
import { host, hosted, sameValue } from '../../part'
import type { LinkContext } from './context'
import { createLedger } from './ledger'
import { after, createLine, type Soon } from './line'
import { dismissal, type LinkOptions, type News, seal, unseal } from './messages'
import { type Link, register } from './orders'
import { createOwnership, storedWrites } from './owner'
import {
  browserPlatform,
  hostPlatform,
  type Listeners,
  type Platform,
  type Problem,
  problemOf,
} from './platform'
import { createSaving } from './saving'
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
  const warn = (error: unknown): void =>
    tell({ type: 'troubled', problem: problemOf(error), isFinal: problemOf(error) === 'newer' })
  const platform = connect({ hear: (data) => inLine(() => hear(data), warn), closed: sync, giveUp })
  const ledger = createLedger(platform, session)
  let stopTimer: (() => void) | undefined

  const context: LinkContext = {
    platform,
    ledger,
    inLine,
    version,
    tell,
    post: (message, user) => platform.post(seal(user, message)),
    warn,
    sync,
    syncLater() {
      stopTimer?.()
      stopTimer = platform.wait(RETRY_AFTER, sync)
    },
    user: undefined,
    isAway: false,
  }
  const turns = createTurns(context, session)
  const ownership = createOwnership(context)
  const saving = createSaving(context, turns)

  function hear(data: unknown): Soon<void> {
    const { user, message } = unseal(data)
    if (message.type === 'dismissal') return
    if (message.type === 'switched') return ownership.follow({ user })
    if (message.type === 'ended') ledger.end(message.key)
    if (message.type === 'joined' && !ledger.add(message.write)) return
    if (!sameValue(user, context.user)) return
    if (message.type === 'ended' || message.type === 'deferred') return tell(message)
    if (message.type !== 'joined') return turns.hear(message)
    tell(message)
    turns.watch()
  }

  function sync(): void {
    const tellSynced = (problem?: Problem): void =>
      tell({
        type: 'synced',
        writes: storedWrites(context),
        isSender: turns.isSender(),
        ...(context.isAway && { isAway: true }),
        ...(problem && { problem }),
      })
    inLine(
      () =>
        after(ledger.load(false), ({ owner, wasErased }) =>
          after(ownership.follow(owner), () => {
            if (wasErased) tell({ type: 'erased' })
            tellSynced()
            saving.catchUp()
          }),
        ),
      (error) => {
        if (problemOf(error) === 'newer') return giveUp('newer')
        // What is in memory can still be sent.
        tellSynced(problemOf(error))
        context.syncLater()
      },
    )
  }

  const link: Link = {
    ...saving,
    open(user) {
      saving.dropEntries()
      ownership.open(user)
    },
    own: ownership.own,
    sync,
    has: (key) => ledger.writes.has(key),
    stand() {
      platform.post(dismissal(context.user))
      turns.stand(`${name} ${idOf('user', context.user)}`)
      return () => (turns.stand(undefined), tell({ type: 'deposed' }))
    },
    claim: turns.claim,
    handOver: turns.handOver,
  }

  function close(): void {
    stopTimer?.()
    saving.dropEntries()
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

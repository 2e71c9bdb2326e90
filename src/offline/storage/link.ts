// One running program's link to what its tabs share. It is a subscription, to which effects send commands.
import { idOf, newId } from '../../data/extension'
import type { Dispatch } from '../../index'
import { host, hosted, sameValue } from '../../part'
import type { LinkContext } from './context'
import { createBackup } from './backup'
import { after, createJobQueue, type Soon } from './job-queue'
import {
  dismissal,
  type LinkOptions,
  type LinkEvent,
  encodeMessage,
  decodeMessage,
} from './messages'
import { type Link, register } from './commands'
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
import { createElection } from './election'

/** After the storage has failed, it is tried again this often. */
const RETRY_AFTER = 10_000

function createLink(
  tell: Dispatch<LinkEvent>,
  { name, version }: LinkOptions,
  session: string,
  connect: (listeners: Listeners) => Platform,
): readonly [Link, close: () => void] {
  const enqueue = createJobQueue()
  const giveUp = (problem: Problem): void => tell({ type: 'troubled', problem, isFinal: true })
  const warn = (error: unknown): void =>
    tell({ type: 'troubled', problem: problemOf(error), isFinal: problemOf(error) === 'newer' })
  const platform = connect({
    hear: (data) => enqueue(() => hear(data), warn),
    closed: sync,
    giveUp,
  })
  const backup = createBackup(platform, session)
  let stopTimer: (() => void) | undefined

  const context: LinkContext = {
    platform,
    backup,
    enqueue,
    version,
    tell,
    post: (message, user) => platform.post(encodeMessage(user, message)),
    warn,
    sync,
    syncLater() {
      stopTimer?.()
      stopTimer = platform.wait(RETRY_AFTER, sync)
    },
    user: undefined,
    isAway: false,
  }
  const election = createElection(context, session)
  const ownership = createOwnership(context)
  const saving = createSaving(context, election)

  function hear(data: unknown): Soon<void> {
    const { user, message } = decodeMessage(data)
    if (message.type === 'dismissal') return
    if (message.type === 'switched') return ownership.follow({ user })
    if (message.type === 'ended') backup.end(message.key)
    if (message.type === 'joined' && !backup.add(message.write)) return
    if (!sameValue(user, context.user)) return
    if (message.type === 'ended' || message.type === 'deferred') return tell(message)
    if (message.type !== 'joined') return election.hear(message)
    tell(message)
    election.watch()
  }

  function sync(): void {
    const tellSynced = (problem?: Problem): void =>
      tell({
        type: 'synced',
        writes: storedWrites(context),
        isSender: election.isSender(),
        ...(context.isAway && { isAway: true }),
        ...(problem && { problem }),
      })
    enqueue(
      () =>
        after(backup.load(false), ({ owner, wasErased }) =>
          after(ownership.follow(owner), () => {
            if (wasErased) {
              tell({ type: 'erased' })
              // The erasing may still be under way, and take the restored writes too.
              context.syncLater()
            }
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
    has: (key) => backup.writes.has(key),
    stand() {
      platform.post(dismissal(context.user))
      election.stand(`${name} ${idOf('user', context.user)}`)
      return () => (election.stand(undefined), tell({ type: 'deposed' }))
    },
    claim: election.claim,
    handOver: election.handOver,
  }

  function close(): void {
    stopTimer?.()
    saving.dropEntries()
    election.stand(undefined)
    enqueue(platform.close, () => {})
  }
  return [link, close]
}

export const startLink = /* @__PURE__ */ hosted(function startLink(
  tell: Dispatch<LinkEvent>,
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

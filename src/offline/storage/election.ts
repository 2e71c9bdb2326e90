// Which tab sends. The sender holds a Web Lock, hands it over when asked, and loses it if it goes silent.
import { sameValue } from '../../part'
import type { LinkContext } from './context'
import type { ElectionMessage } from './messages'

/** A sender that has not answered for this long is frozen, or of a release that does not answer. */
const SILENCE = 3000
/** While writes wait, the other tabs ask this often whether the sender is alive. */
const PING_EVERY = 2000

export interface Election {
  readonly isSender: () => boolean
  /** Waits in line for the lock of this name, or with no name leaves the line. */
  readonly stand: (name: string | undefined) => void
  /** Looks whether the sender is alive, now and for as long as writes wait. */
  readonly watch: () => void
  readonly claim: () => void
  readonly handOver: (to: string | undefined) => void
  readonly hear: (message: ElectionMessage) => void
}

export function createElection(context: LinkContext, session: string): Election {
  const { platform, backup, enqueue, tell, warn } = context
  const post = (message: ElectionMessage): void => context.post(message, context.user)
  /** The next sender must not find writes that have ended here. */
  const afterSaving = (job: () => void): void => enqueue(job, warn)
  const isWaiting = (): boolean =>
    [...backup.writes.values()].some(({ user }) => sameValue(user, context.user))
  let name: string | undefined
  let isSender = false
  let release: (() => void) | undefined
  let stopTimer: (() => void) | undefined

  const setTimer = (ms?: number, fire?: () => void): void => {
    stopTimer?.()
    stopTimer = fire && platform.wait(ms!, () => (setTimer(), fire()))
  }

  function leaveLine(): void {
    if (isSender) afterSaving(release!)
    else release?.()
    release = undefined
    isSender = false
    setTimer()
  }

  function request(steals: boolean): void {
    leaveLine()
    if (name === undefined) return
    const own = platform.lock(name, {
      steals,
      granted() {
        if (release !== own) return
        isSender = true
        setTimer()
        context.sync()
        if (steals) enqueue(() => tell({ type: 'woken' }), warn)
      },
      lost() {
        if (release !== own) return
        tell({ type: 'deposed' })
        // This tab has been silent, so it may have missed what the others did.
        tell({ type: 'reconnected' })
        request(false)
        watch()
      },
    })
    release = own
  }

  function watch(): void {
    if (isSender || stopTimer || name === undefined) return
    post({ type: 'ping' })
    setTimer(SILENCE, () => request(true))
  }

  return {
    isSender: () => isSender,
    stand(wanted) {
      name = wanted
      request(false)
      watch()
    },
    watch,
    claim() {
      if (isSender || name === undefined) return
      post({ type: 'claim', by: session })
      watch()
    },
    handOver(to) {
      if (!isSender) return
      request(false)
      afterSaving(() => (to && post({ type: 'yours', to }), watch()))
    },
    hear(message) {
      if (message.type === 'ping' && isSender) post({ type: 'alive' })
      if (message.type === 'alive' && stopTimer) setTimer(PING_EVERY, () => isWaiting() && watch())
      if (message.type === 'claim' && isSender)
        tell({ type: 'wanted', by: message.by, isHidden: platform.isHidden() })
      if (message.type !== 'yours' || message.to !== session) return
      if (isSender) tell({ type: 'woken' })
      else request(true)
    },
  }
}

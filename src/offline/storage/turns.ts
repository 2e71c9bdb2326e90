// Which tab sends. The sender holds a Web Lock, hands it over when asked, and loses it if it goes silent.
import type { News, TurnMessage } from './messages'
import type { Platform } from './platform'

/** A sender that has not answered for this long is frozen, or of a release that does not answer. */
const SILENCE = 3000
/** While writes wait, the other tabs ask this often whether the sender is alive. */
const PING_EVERY = 2000

interface Options {
  readonly platform: Platform
  readonly session: string
  readonly post: (message: TurnMessage) => void
  readonly tell: (news: News) => void
  /** This tab has got the lock. If it asked for that, `isClaimed` is set. */
  readonly granted: (isClaimed: boolean) => void
  /** Calls `release` once the storage has what this tab has done as the sender. */
  readonly afterSaving: (release: () => void) => void
  readonly isWaiting: () => boolean
}

export interface Turns {
  readonly isSender: () => boolean
  /** Waits in line for the lock of this name, or with no name leaves the line. */
  readonly stand: (name: string | undefined) => void
  /** Looks whether the sender is alive, now and for as long as writes wait. */
  readonly watch: () => void
  readonly claim: () => void
  readonly handOver: (to: string | undefined) => void
  readonly hear: (message: TurnMessage) => void
}

export function createTurns({
  platform,
  session,
  post,
  tell,
  granted,
  afterSaving,
  isWaiting,
}: Options): Turns {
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
        granted(steals)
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

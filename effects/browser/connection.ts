// Keeps a socket or an event stream connected: it notices each way of failing, and tries again.
import { wait } from '../../src/program/timer'
import { type Backoff, backoff } from '../http/backoff'

/** How to notice a connection that has gone silent without closing, as after sleep. */
export interface Heartbeat {
  /** After this many milliseconds without a message, the server must show that it is there. */
  readonly every: number
  /** The milliseconds that it has for that, 10,000 by default. */
  readonly timeout?: number | undefined
}

/** The options that `onSocket` and `onEventSource` share. */
export interface ConnectionOptions {
  readonly url: string
  /** The waits before connecting again, or `false` for never. */
  readonly reconnect?: Backoff | false | undefined
  /** The milliseconds that opening may take, 20,000 by default. */
  readonly timeout?: number | undefined
  readonly heartbeat?: Heartbeat | undefined
}

/** What a connection is kept with. The test kit has its own. */
export interface Means {
  readonly wait: typeof wait
  readonly now: () => number
  readonly random?: () => number
  /** A story says when it opens and breaks, so there is no deadline, heartbeat or `online` event. */
  readonly isScripted: boolean
}

/** `ulmus/playwright` marks the classes that it puts in place of the browser's. */
export const meansFor = (Class: object | undefined): Means => ({
  wait,
  now: () => Date.now(),
  isScripted: !!Class && 'isScripted' in Class,
})

/** Why a try has ended. */
export interface Ending<Cause> {
  readonly cause?: Cause
  /** The server has said that it wants no more. */
  readonly isFinal?: boolean
  /** The least wait that the server has asked for. */
  readonly atLeast?: number | undefined
}

/** What one try tells of itself. It must call none of these before it is returned, or once it is closed. */
export interface Signals<Cause> {
  readonly opened: () => void
  readonly heard: () => void
  /** The browser is opening it again by itself. */
  readonly reopening: () => void
  readonly ended: (ending: Ending<Cause>) => void
}

export interface Try {
  readonly close: () => void
  /** Asks the server for a sign of life. */
  readonly ping?: () => void
}

interface Protocol<Cause> {
  readonly open: (signals: Signals<Cause>) => Try
  /** Tells the app. There is no `cause` if the try was given up from this side. */
  readonly closed: (retryIn: number | null, cause: Cause | undefined) => void
}

const OPENING_TIMEOUT = 20_000
export const HEARTBEAT_TIMEOUT = 10_000
/** Backoff starts over only after a connection has lasted this long, so a server that accepts and then drops is not hammered. */
const STABLE = 10_000

function checkTime(name: string, ms: number): void {
  if (!(ms > 0)) throw new RangeError(`${name} is ${ms}. Give milliseconds above 0.`)
}

/** Returns the function that closes the connection for good. */
export function keepConnected<Cause>(
  { reconnect = {}, timeout = OPENING_TIMEOUT, heartbeat }: ConnectionOptions,
  { wait, now, random, isScripted }: Means,
  protocol: Protocol<Cause>,
): () => void {
  const patience = heartbeat?.timeout ?? HEARTBEAT_TIMEOUT
  checkTime('timeout', timeout)
  checkTime('heartbeat.timeout', patience)
  if (heartbeat) checkTime('heartbeat.every', heartbeat.every)

  let current: Try | undefined
  let openedAt = Infinity
  let failures = 0
  /** One thing is waited for at a time: the opening, a sign of life, or the next try. */
  let cancelTimer: (() => void) | undefined
  const setTimer = (ms: number, fire: () => void): void => {
    cancelTimer?.()
    cancelTimer = wait(ms, fire)
  }
  const giveUpAfter = (ms: number): void => void (isScripted || setTimer(ms, () => ended({})))

  const network = isScripted || !reconnect ? undefined : (globalThis as Partial<EventTarget>)
  const closeCurrent = (): void => {
    current?.close()
    current = undefined
  }
  const stop = (): void => {
    network?.removeEventListener?.('online', onOnline)
    cancelTimer?.()
    closeCurrent()
  }

  function ended({ cause, isFinal, atLeast = 0 }: Ending<Cause>): void {
    closeCurrent()
    if (now() - openedAt > STABLE) failures = 0
    const retryIn =
      reconnect && !isFinal ? Math.max(atLeast, backoff(failures++, reconnect, random)) : null
    // The app hears last, so that an action which ends the subscription clears the timer.
    if (retryIn === null) stop()
    else setTimer(retryIn, open)
    protocol.closed(retryIn, cause)
  }

  function heard(): void {
    if (!heartbeat || isScripted) return cancelTimer?.()
    setTimer(heartbeat.every, () => {
      giveUpAfter(patience)
      current!.ping?.()
    })
  }

  function open(): void {
    openedAt = Infinity
    current = protocol.open({
      opened() {
        openedAt = now()
        heard()
      },
      heard,
      reopening: () => giveUpAfter(timeout),
      ended,
    })
    giveUpAfter(timeout)
  }

  /** A connection from before the network changed may look open for many minutes, and be dead. */
  function onOnline(): void {
    const wasTrying = !!current
    closeCurrent()
    failures = 0
    setTimer(0, open)
    if (wasTrying) protocol.closed(0, undefined)
  }

  open()
  network?.addEventListener?.('online', onOnline)
  return stop
}

import { checkSynchronous, explainUnheard } from './checks'
import type { Call, Dispatch, EffectContext } from './effect'
import type { Source } from './subscription'
import { wait } from './timer'

/** Takes the requests of `ulmus/http` in place of the network. Relative URLs start from `base`. */
export interface Transport {
  readonly base: string
  /** A retry does not wait. */
  readonly isInstant?: boolean
  readonly fetch: (request: Request) => Response | PromiseLike<Response>
}

export interface Extras extends Pick<EffectContext, 'progress'> {
  readonly transport?: Transport | undefined
}

/**
 * Everything a program can do outside itself. Each method returns the function that cancels it.
 * The test kit and the server run the same store in a world of their own.
 */
export interface World {
  /** Settles with what the function gave: for a Result strategy, the Result itself. */
  readonly call: (
    call: Call,
    resolve: (value: unknown) => void,
    reject: (error: unknown) => void,
    /** For the function's second argument. */
    extras: Extras,
  ) => () => void
  /** A test's program is at rest without a timer that is not awaited, such as a deadline. */
  readonly wait: (ms: number, fire: () => void, isAwaited?: boolean) => () => void
  readonly listen: (source: Source, emit: Dispatch<unknown>) => (() => void) | void
  /** Gets a message that no program heard. */
  readonly tell: Dispatch<unknown>
  /** On a server the state may hold the caller's own data, which development must not freeze. */
  readonly borrows?: true
  /** The store's `onError` is the server's or the test kit's own, and the program has none. */
  readonly lacksOnError?: boolean
  /** The time, if it is not the real one. */
  readonly now?: () => number
}

/** A config that the debugger has given a world, to watch the calls of its program. */
export interface InWorld {
  readonly ulmusWorld?: World
}

export const realWorld: World = {
  // `run` is taken out of its object because `fetch` refuses a foreign `this`.
  call({ type, run, input, reader, context }, resolve, reject, extras) {
    const controller = new AbortController()
    try {
      let value = run(
        input as never,
        { ...extras, context, signal: controller.signal } as EffectContext,
      )
      if (reader) value = reader.open(value)
      if (type === 'promise' || (reader && (value as PromiseLike<unknown> | undefined)?.then)) {
        Promise.resolve(value).then(resolve, reject)
      } else {
        if (process.env.NODE_ENV !== 'production') checkSynchronous(run, value)
        resolve(value)
      }
    } catch (error) {
      reject(error)
    }
    return () => controller.abort()
  },

  wait,

  listen: ({ start, input }, emit) => start(emit, input as never),

  tell(message) {
    throw new Error(
      process.env.NODE_ENV !== 'production' ? explainUnheard(message) : 'Unheard message',
    )
  },
}

const idle = (): (() => void) => () => {}

/** Starts nothing, so only `action` effects have an outcome. */
export const idleWorld: World = { call: idle, wait: idle, listen: idle, tell: idle }

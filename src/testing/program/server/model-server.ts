import { type EffectFunction, functionName } from '../../../history/describe-effect'
import { printBriefly } from '../../../history/print-value'
import type { Call } from '../../../program/effect'
import { isProgrammingError } from '../../../program/programming-error'
import { realWorld, type Transport } from '../../../program/world'
import type { Coroutine } from '../coroutine'
import { type Caller, exchange } from './exchange'
import { errorFor, type RequestFault, responseFor } from './faults'
import { createSandbox } from './sandbox'
import { type Clients, createHub, type Hub, ModelError, type Pushing } from './hub'

/** What an effect function gives in the end: its promise or TaskEither is opened. */
export type Outcome<Run extends EffectFunction> =
  ReturnType<Run> extends () => infer Inner
    ? Awaited<Inner> extends { readonly _tag: 'Left' | 'Right' }
      ? Awaited<Inner>
      : ReturnType<Run>
    : Awaited<ReturnType<Run>>

type ContextOf<Run extends EffectFunction> = Parameters<Run>[1] extends {
  readonly context: infer Context
}
  ? Context
  : unknown

/** A stand-in for the server, with a state of its own. */
export interface ModelServer<
  State,
  Runs extends readonly EffectFunction[] = [],
> extends Pushing<State> {
  /** Makes the first state, anew for each story. */
  readonly init: () => State
  /**
   * For each effect function, what the server does: its next state, and the reply. An `Error`
   * rejects. A third member gives the function's outcome when the network fails, which a Result
   * strategy needs.
   */
  readonly calls?: {
    readonly [Index in keyof Runs]: readonly [
      run: Runs[Index],
      handle: NoInfer<
        (
          state: State,
          input: Parameters<Runs[Index]>[0],
          context: ContextOf<Runs[Index]>,
          clients: Clients,
        ) => readonly [State, Outcome<Runs[Index]> | Error]
      >,
      offline?: NoInfer<() => Outcome<Runs[Index]> | Error>,
    ]
  }
  /** With it, every other asynchronous function is really called, and this answers its requests. It may change the state in place. */
  readonly fetch?: (
    request: Request,
    state: State,
    clients: Clients,
  ) => Response | PromiseLike<Response>
  /** By name, what may happen to the state by itself. Each returns the next state, or changes it in place. */
  readonly changes?: Readonly<
    Record<string, (state: State, clients: Clients) => NoInfer<State> | void>
  >
}

/** How a call ends. */
export interface Reply {
  readonly ok: boolean
  readonly value: unknown
  readonly cookies?: Caller['received']
  /** The responses that the function got, if the last of them may yet be lost. */
  readonly responses?: readonly Response[]
  /** It is there if the function still waits for a request that hangs, and then there is no outcome yet. */
  readonly hung?: {
    /** The milliseconds until the function's own next timer, if it has one. */
    readonly timeout: number | undefined
    /** Fires that timer. */
    readonly resume: () => Coroutine<Reply>
  }
}

/** What the network does to the requests of one call. */
export interface NetworkConditions {
  /** Responses that the function has had before, which it gets again. */
  readonly replayed?: readonly Response[] | undefined
  /** How many requests after those are lost. */
  readonly lost?: number
  /** What those requests meet, if they are not simply lost. */
  readonly fault?: RequestFault | undefined
  /** Whether the reply will stay on its way. */
  readonly isHeld?: boolean
  /** Is told of each request as it leaves. A row of `calls` has none. */
  readonly onRequest?: (request: Request | undefined, isLost: boolean) => OnAnswer | undefined
}

/** Is told when the model has answered. */
export type OnAnswer = (status?: number) => void

type Row = readonly [
  EffectFunction,
  (state: unknown, input: unknown, context: unknown, clients: Clients) => unknown,
  (() => unknown)?,
]

/** A model server in one story. */
export interface Server {
  state: unknown
  /** The functions that it has handled, and whether each has been seen to write. */
  readonly handled: Map<EffectFunction, boolean>
  /** The requests other than GETs. They tell two states apart when those cannot be compared. */
  readonly log: string[]
  /** How many of those it has answered with a 4xx or a 5xx. */
  refusals: number
  /** The programming errors, such as a TypeError, of the functions that really ran. */
  readonly codeErrors: unknown[]
  readonly serves: (call: Call) => boolean
  readonly canFail: (call: Call) => boolean
  readonly hub: Hub
  /** Runs a call against the model, and gives what the caller gets. */
  readonly handle: (call: Call, caller: Caller, conditions?: NetworkConditions) => Coroutine<Reply>
  readonly change: (name: string) => void
}

/** A function that tries more often than this, while every try fails, never stops. */
const MAX_LOST = 100

const replyOf = (value: unknown): Reply => ({ ok: !(value instanceof Error), value })

/** The global `fetch` for code that calls it itself, so that nothing leaves the test. */
export const fetchFor =
  ({ base, fetch }: Transport): typeof globalThis.fetch =>
  async (input, init) =>
    fetch(new Request(input instanceof Request ? input : new URL(input, base), init))

/** Ends only if the request is aborted. */
const neverAnswered = ({ signal }: Request): Promise<never> =>
  new Promise((_, reject) => {
    signal.throwIfAborted()
    signal.addEventListener('abort', () => reject(signal.reason))
  })

/** Runs a function until it ends, or until only a timer of its own can make it go on. */
function runUntilHung(
  start: () => void,
  ended: Promise<Reply>,
  transport: Transport,
  isHanging: () => boolean,
): Coroutine<Reply> {
  const sandbox = createSandbox({ fetch: fetchFor(transport) })
  let hasEnded = false
  const end = (): void => void (hasEnded = true)
  ended.then(end, end)
  function* step(work: () => void): Coroutine<Reply> {
    yield* sandbox.run(work, () => hasEnded || isHanging())
    if (hasEnded) return (yield ended) as Reply
    const hung = { timeout: sandbox.dueIn(), resume: () => step(sandbox.fireNext) }
    return { ok: false, value: undefined, hung }
  }
  return step(start)
}

export function createServer(model: ModelServer<unknown, EffectFunction[]>): Server {
  if (typeof model.init !== 'function' || !(model.calls ?? model.fetch ?? model.connect)) {
    throw new TypeError('A model server needs init, and either calls or fetch.')
  }
  const rows = new Map((model.calls as readonly Row[] | undefined)?.map((row) => [row[0], row]))
  const wrapError = (call: Call, cause: unknown): ModelError =>
    new ModelError(`The model server threw on ${functionName(call.run)}: ${cause}`, { cause })

  const hub = createHub(model, () => server.state)

  function* run(
    call: Call,
    caller: Caller,
    { replayed = [], lost = 0, fault, isHeld, onRequest }: NetworkConditions,
  ): Coroutine<Reply> {
    const responses: Response[] = []
    let count = 0
    let giveUp!: (error: ModelError) => void
    /** The request that hangs, until the function sends another. */
    let hanging: Request | undefined

    const send = async (request: Request): Promise<Response> => {
      const index = count++ - replayed.length
      if (index < 0) return replayed.at(index)!
      if (index >= MAX_LOST && index < lost) {
        giveUp(
          new ModelError(
            `${functionName(call.run)} has tried ${MAX_LOST} times while offline, and a test cannot pause it. Let it fail, and try again with Effect.delay.`,
          ),
        )
        return new Promise(() => {})
      }
      const onAnswer = onRequest?.(request, index < lost)
      hanging = index < lost && fault === 'hang' ? request : undefined
      if (index < lost) {
        if (!fault) throw new TypeError('The network failed.')
        return fault === 'hang' ? neverAnswered(request) : responseFor(fault)
      }
      if (request.method !== 'GET') {
        server.handled.set(call.run, true)
        server.log.push(`${request.method} ${request.url} ${printBriefly(call.input, Infinity)}`)
      }
      try {
        const response = await model.fetch!(request, server.state, hub.clients)
        if (request.method !== 'GET' && response.status >= 400) server.refusals++
        onAnswer?.(response.status)
        if (isHeld) responses.push(response.clone())
        return response
      } catch (cause) {
        giveUp(wrapError(call, cause))
        return new Promise(() => {})
      }
    }

    const fetch = (request: Request): Promise<Response> => exchange(request, caller, send)
    const transport: Transport = { base: caller.origin, fetch, isInstant: true }
    let start!: () => void
    const ended = new Promise<Reply>((resolve, reject) => {
      giveUp = reject
      const settle = (ok: boolean) => (value: unknown) =>
        resolve({ ok, value, cookies: caller.received, responses })
      start = () => void realWorld.call(call, settle(true), settle(false), { transport })
    })
    if (fault === 'hang')
      return yield* runUntilHung(start, ended, transport, () => hanging?.signal.aborted === false)
    const { fetch: real } = globalThis
    globalThis.fetch = fetchFor(transport)
    try {
      start()
      return (yield ended) as Reply
    } finally {
      globalThis.fetch = real
    }
  }

  const server: Server = {
    state: model.init(),
    handled: new Map(),
    hub,
    log: [],
    refusals: 0,
    codeErrors: [],
    serves: (call) =>
      rows.has(call.run) || (!!model.fetch && call.type !== 'func' && !call.loadsCode),
    canFail: (call) =>
      call.type !== 'func' && (!call.reader || !rows.has(call.run) || !!rows.get(call.run)![2]),

    *handle(call, caller, conditions = {}) {
      const row = rows.get(call.run)
      const onAnswer = row && conditions.onRequest?.(undefined, !!conditions.lost)
      if (row && conditions.lost) {
        const reply = replyOf(row[2]?.() ?? errorFor(conditions.fault))
        if (conditions.fault !== 'hang') return reply
        const resume = (): Coroutine<Reply> => server.handle(call, caller, { lost: 1 })
        return { ...reply, hung: { timeout: undefined, resume } }
      }
      if (!conditions.lost && !server.handled.has(call.run)) server.handled.set(call.run, false)
      if (row) {
        let result: unknown
        try {
          result = row[1](server.state, call.input, call.context, hub.clients)
        } catch (cause) {
          throw wrapError(call, cause)
        }
        if (!Array.isArray(result) || result.length !== 2) {
          throw wrapError(call, `it returned ${printBriefly(result)}, and not [state, reply].`)
        }
        if (result[0] !== server.state) server.handled.set(call.run, true)
        server.state = result[0]
        onAnswer?.()
        return replyOf(result[1])
      }
      const reply = yield* run(call, caller, conditions)
      if (!reply.ok && !conditions.lost && isProgrammingError(reply.value))
        server.codeErrors.push(reply.value)
      return reply
    },

    change(name) {
      const change = model.changes?.[name]
      if (!change) {
        const names = Object.keys(model.changes ?? {}).join(', ') || 'none'
        throw new ModelError(`The server has no change named "${name}". It has: ${names}.`)
      }
      server.state = change(server.state, hub.clients) ?? server.state
    },
  }
  return server
}

import { httpError } from '../../../effects/http/error'
import { type EffectFunction, functionName } from '../../history/describe-effect'
import { printBriefly } from '../../history/print-value'
import type { Call } from '../../program/effect'
import { isSlip } from '../../program/slip'
import { realWorld, type Transport } from '../../program/world'
import type { Run } from './run'
import type { WaitingCall } from './virtual-world'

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
export interface ModelServer<State, Runs extends readonly EffectFunction[] = []> {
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
        ) => readonly [State, Outcome<Runs[Index]> | Error]
      >,
      offline?: NoInfer<() => Outcome<Runs[Index]> | Error>,
    ]
  }
  /** With it, every other asynchronous function is really called, and this answers its requests. It may change the state in place. */
  readonly fetch?: (request: Request, state: State) => Response | PromiseLike<Response>
  /** By name, what may happen to the state by itself. Each returns the next state, or changes it in place. */
  readonly changes?: Readonly<Record<string, (state: State) => NoInfer<State> | void>>
}

type Reply = NonNullable<WaitingCall['reply']>
type Row = readonly [
  EffectFunction,
  (state: unknown, input: unknown, context: unknown) => unknown,
  (() => unknown)?,
]

/** A model server in one story. */
export interface Server {
  state: unknown
  /** The functions that it has handled, and whether each has been seen to write. */
  readonly handled: Map<EffectFunction, boolean>
  /** The requests that were not GETs, which tell two states apart where those are functions. */
  readonly log: string[]
  /** The mistakes in the code of the functions that really ran. */
  readonly slips: unknown[]
  readonly serves: (call: Call) => boolean
  readonly canFail: (call: Call) => boolean
  readonly handle: (call: Call) => Run<Reply>
  /** What the caller gets when the request, or its reply, is lost. */
  readonly lose: (call: Call) => Run<Reply>
  readonly change: (name: string) => void
}

/** An error of the model itself, which is not the program's to handle. */
export class ModelError extends Error {}

const replyOf = (value: unknown): Reply => ({ ok: !(value instanceof Error), value })

export function createServer(model: ModelServer<unknown, EffectFunction[]>, base: string): Server {
  if (typeof model.init !== 'function' || !(model.calls ?? model.fetch)) {
    throw new TypeError('A model server needs init, and either calls or fetch.')
  }
  const rows = new Map((model.calls as readonly Row[] | undefined)?.map((row) => [row[0], row]))
  const blame = (call: Call, cause: unknown): ModelError =>
    new ModelError(`The model server threw on ${functionName(call.run)}: ${cause}`, { cause })

  function* callWith(call: Call, fetch: Transport['fetch']): Run<Reply> {
    const transport: Transport = { base, fetch, isInstant: true }
    // A function that calls `fetch` itself gets the model too, so nothing leaves the test.
    const { fetch: real } = globalThis
    globalThis.fetch = async (input, init) =>
      fetch(new Request(input instanceof Request ? input : new URL(input, base), init))
    try {
      return (yield new Promise<Reply>((resolve) => {
        const settle = (ok: boolean) => (value: unknown) => resolve({ ok, value })
        realWorld.call(call, settle(true), settle(false), { transport })
      })) as Reply
    } finally {
      globalThis.fetch = real
    }
  }

  const server: Server = {
    state: model.init(),
    handled: new Map(),
    log: [],
    slips: [],
    serves: (call) =>
      rows.has(call.run) || (!!model.fetch && call.type !== 'func' && !call.loadsCode),
    canFail: (call) =>
      call.type !== 'func' && (!call.reader || !rows.has(call.run) || !!rows.get(call.run)![2]),

    *handle(call) {
      if (!server.handled.has(call.run)) server.handled.set(call.run, false)
      const row = rows.get(call.run)
      if (row) {
        let result: unknown
        try {
          result = row[1](server.state, call.input, call.context)
        } catch (cause) {
          throw blame(call, cause)
        }
        if (!Array.isArray(result) || result.length !== 2) {
          throw blame(call, `it returned ${printBriefly(result)}, and not [state, reply].`)
        }
        if (result[0] !== server.state) server.handled.set(call.run, true)
        server.state = result[0]
        return replyOf(result[1])
      }
      const faults: unknown[] = []
      const reply = yield* callWith(call, async (request) => {
        if (request.method !== 'GET') {
          server.handled.set(call.run, true)
          server.log.push(`${request.method} ${request.url} ${printBriefly(call.input, Infinity)}`)
        }
        try {
          return await model.fetch!(request, server.state)
        } catch (cause) {
          faults.push(cause)
          throw cause
        }
      })
      if (faults.length) throw blame(call, faults[0])
      if (!reply.ok && isSlip(reply.value)) server.slips.push(reply.value)
      return reply
    },

    *lose(call) {
      const row = rows.get(call.run)
      if (row) return replyOf(row[2]?.() ?? httpError('The network failed.', { kind: 'network' }))
      return yield* callWith(call, () => Promise.reject(new TypeError('The network failed.')))
    },

    change(name) {
      const change = model.changes?.[name]
      if (!change) {
        const names = Object.keys(model.changes ?? {}).join(', ') || 'none'
        throw new ModelError(`The server has no change named "${name}". It has: ${names}.`)
      }
      server.state = change(server.state) ?? server.state
    },
  }
  return server
}

// Runs the iterator of an `onIterable` against the model server, a value at a time.
import type { Iterating, IterableEvent } from '../../../../effects/browser/iterable'
import type { Transport } from '../../../program/world'
import type { Coroutine } from '../coroutine'
import { exchange } from '../server/exchange'
import { ModelError } from '../server/hub'
import { fetchFor } from '../server/model-server'
import { createSandbox } from '../server/sandbox'
import type { Tab } from '../state'
import type { Listener } from '../virtual-world'
import { callerFor, keepCookies, noteExchange } from './requests'

/** What is known of one run of an iterator. A `foreign` one has sent no request, so it is not the kit's to run. */
type Phase = 'flowing' | 'idle' | 'ended' | 'foreign'

interface Stream {
  phase: Phase
  /** Gives the next event, unless none comes. With `fails`, the connection breaks first. */
  readonly next: (fails: boolean) => Coroutine<IterableEvent<unknown> | undefined>
  readonly stop: () => void
}

/** A stream with more values than this is taken to be endless. */
const MAX_VALUES = 200

/** By the function that a subscription emits with, which is new each time that it starts. */
const streams = /* @__PURE__ */ new WeakMap<Listener['emit'], Stream>()

/** The subscriptions of `onIterable`, if the model server can answer their requests. */
export const iterablesIn = ({ world, simulation }: Tab): Listener[] =>
  simulation.subject.server?.fetch
    ? world.listeners.filter(({ source }) => 'iterate' in source.start)
    : []

/** It has no phase until a story has begun to run it. */
export const phaseOf = ({ emit }: Listener): Phase | undefined => streams.get(emit)?.phase

export const stopStream = (emit: Listener['emit']): void => streams.get(emit)?.stop()

/** The same response, with a body that fails once `isBroken`. */
function breakable(response: Response, isBroken: () => boolean): Response {
  const reader = response.body?.getReader()
  if (!reader) return response
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller) {
      const piece = isBroken() ? undefined : await reader.read()
      if (!piece || isBroken()) controller.error(new TypeError('The network failed.'))
      else if (piece.done) controller.close()
      else controller.enqueue(piece.value)
    },
    cancel: (reason) => reader.cancel(reason),
  }
  return new Response(new ReadableStream(source, { highWaterMark: 0 }), response)
}

function createStream(tab: Tab, { source }: Listener): Stream {
  const { simulation, device } = tab
  const { iterate } = source.start as unknown as Iterating
  const controller = new AbortController()
  const caller = callerFor(tab, device.jar)
  const call = { type: 'promise', run: iterate, input: source.input } as never
  const waiting = {
    call,
    settle() {},
    progress: undefined,
    origin: undefined,
    jar: device.jar,
    isCut: false,
  }
  let hasRequested = false
  let isBroken = false
  let modelError: ModelError | undefined

  async function send(request: Request): Promise<Response> {
    hasRequested = true
    const onAnswer = noteExchange(tab, waiting, request, isBroken)
    if (isBroken) throw new TypeError('The network failed.')
    const server = simulation.server!
    if (request.method !== 'GET') server.log.push(`${request.method} ${request.url}`)
    try {
      const response = await simulation.subject.server!.fetch!(
        request,
        server.state,
        server.hub.clients,
      )
      onAnswer?.(response.status)
      return breakable(response, () => isBroken)
    } catch (cause) {
      throw (modelError = new ModelError(`The model server threw on ${request.url}: ${cause}`, {
        cause,
      }))
    }
  }

  const transport: Transport = {
    base: caller.origin,
    isInstant: true,
    fetch: (request) => exchange(request, caller, send),
  }
  // An iterator over a connection of its own must not open a real one.
  const sandbox = createSandbox({
    fetch: fetchFor(transport),
    WebSocket: undefined,
    EventSource: undefined,
    XMLHttpRequest: undefined,
  })
  let iterator: AsyncIterator<unknown> | undefined
  let isPulling = false
  let arrived: IterableEvent<unknown> | undefined

  async function pull(): Promise<void> {
    isPulling = true
    try {
      const context = { signal: controller.signal, transport }
      iterator ??= iterate(source.input as never, context)[Symbol.asyncIterator]()
      const { done, value } = await iterator.next()
      arrived = done ? { type: 'done' } : { type: 'value', value }
    } catch (error) {
      arrived = { type: 'error', error }
    }
    isPulling = false
  }

  const stream: Stream = {
    phase: 'flowing',
    stop() {
      controller.abort()
      Promise.resolve(iterator?.return?.()).catch(() => {})
    },
    *next(fails) {
      isBroken ||= fails || !device.isOnline
      yield* sandbox.run(
        () => void (isPulling || arrived || pull()),
        () => !!arrived,
      )
      if (modelError) throw modelError
      keepCookies(tab, caller.received.splice(0))
      const event = hasRequested ? arrived : undefined
      arrived = undefined
      if (!hasRequested) stream.stop()
      stream.phase = !hasRequested
        ? 'foreign'
        : !event
          ? 'idle'
          : event.type === 'value'
            ? 'flowing'
            : 'ended'
      return event
    },
  }
  return stream
}

/** Delivers so many values, or all of them. With `fails` the connection then breaks, and the iterator runs to its end. */
export function* runStream(
  tab: Tab,
  listener: Listener,
  {
    values,
    fails = false,
  }: { readonly values?: number | undefined; readonly fails?: boolean | undefined },
): Coroutine {
  const stream = streams.get(listener.emit) ?? createStream(tab, listener)
  streams.set(listener.emit, stream)
  const wanted = values ?? (fails ? 0 : Infinity)
  for (let count = 0; fails || count < wanted; count++) {
    if (count === MAX_VALUES + (values ?? 0)) return void (stream.phase = 'idle')
    const event = yield* stream.next(count >= wanted)
    if (!event) return
    tab.perform(() => listener.emit(event))
    if (event.type !== 'value' || !tab.world.listeners.includes(listener)) return
  }
}

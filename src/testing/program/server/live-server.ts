import { type Connection, createHub, type Hub } from './hub'
import type { ModelServer } from './model-server'

/** A model server that answers real requests. */
export interface LiveServer<State> {
  readonly state: State
  /** Answers a request. One that accepts only `text/event-stream` goes to the model's `connect`. */
  readonly fetch: (request: Request) => Promise<Response>
  /** Offers it a WebSocket, by the request that opened it. It gives nothing if the model refuses. */
  readonly connect: Hub['connect']
}

const printEvent = (data: string, event: string | undefined): string =>
  `${event ? `event: ${event.replace(/[\r\n]/g, '')}\n` : ''}data: ${data.replace(/\r\n?|\n/g, '\ndata: ')}\n\n`

function streamFor(hub: Hub, request: Request): Response {
  let connection: Connection | undefined
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      const write = (text: string): void => controller.enqueue(new TextEncoder().encode(text))
      // Some servers hold the headers back until there is a byte of the body.
      write(':\n\n')
      connection = hub.connect(request, {
        send: (data, event) => write(printEvent(data, event)),
        close: () => controller.close(),
      })
    },
    cancel: () => connection?.closed(),
  })
  const headers = { 'content-type': 'text/event-stream', 'cache-control': 'no-store' }
  return connection ? new Response(body, { headers }) : new Response(null, { status: 403 })
}

/**
 * Starts a model server for use outside a test, with any HTTP and WebSocket library.
 *
 * @example
 * const live = liveServer(model)
 * serve({ fetch: live.fetch })
 */
export function liveServer<State>(model: ModelServer<State>): LiveServer<State> {
  if (typeof model?.init !== 'function' || !model.fetch)
    throw new TypeError('liveServer needs a model server with init and fetch.')
  const state = model.init()
  const hub = createHub(model, () => state)
  return {
    state,
    connect: hub.connect,
    fetch: async (request) =>
      model.connect && request.headers.get('accept') === 'text/event-stream'
        ? streamFor(hub, request)
        : model.fetch!(request, state, hub.clients),
  }
}

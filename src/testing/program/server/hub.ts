/** The open WebSockets and event streams of a model server, by the topics that they have joined. */
export interface Clients {
  /** Sends text to each connection of the topic. `event` names a server-sent event. */
  readonly push: (topic: string, data: string, event?: string) => void
  /** Closes each connection of the topic: by default with 1000, after which `onSocket` stays closed. */
  readonly close: (topic: string, code?: number) => void
}

/** The part of a model server that holds connections. */
export interface Pushing<State> {
  /** Takes a WebSocket or an event stream, and returns the topics that it joins, or nothing to refuse it. */
  readonly connect?: (
    request: Request,
    state: State,
    clients: Clients & Sender,
  ) => readonly string[] | undefined
  /** Takes what a page has sent on a WebSocket. It may change the state in place. */
  readonly receive?: (data: string, state: State, clients: Clients & Sender) => void
}

interface Sender {
  /** The request that opened this connection. */
  readonly request: Request
  /** Sends text to this connection alone. */
  readonly reply: (data: string, event?: string) => void
}

/** The page's end of one connection. */
export interface Peer {
  readonly send: (data: string, event?: string) => void
  readonly close: (code: number) => void
}

/** What to tell the server of a connection that it has taken. */
export interface Connection {
  readonly receive: (data: { toString(): string }) => void
  readonly closed: () => void
}

export interface Hub {
  readonly clients: Clients
  readonly connect: (request: Request, peer: Peer) => Connection | undefined
}

/** An error of the model itself, which is not the program's to handle. */
export class ModelError extends Error {}

function wrappingErrors<Value>(name: string, work: () => Value): Value {
  try {
    return work()
  } catch (cause) {
    throw new ModelError(`The model server threw in ${name}: ${cause}`, { cause })
  }
}

function checkText(data: unknown): void {
  if (typeof data !== 'string')
    throw new TypeError('A model server pushes text. Use JSON.stringify for other data.')
}

/** Connections are kept here, so that the model's state stays plain data. */
export function createHub<State>(model: Pushing<State>, stateOf: () => State): Hub {
  const topics = new Map<Peer, readonly string[]>()
  const peersOf = (topic: string): Peer[] =>
    [...topics].filter(([, joined]) => joined.includes(topic)).map(([peer]) => peer)

  const clients: Clients = {
    push(topic, data, event) {
      checkText(data)
      for (const peer of peersOf(topic)) peer.send(data, ...(event ? [event] : []))
    },
    close(topic, code = 1000) {
      for (const peer of peersOf(topic)) {
        topics.delete(peer)
        peer.close(code)
      }
    },
  }

  return {
    clients,
    connect(request, peer) {
      const reply: Sender['reply'] = (data, event) => {
        checkText(data)
        peer.send(data, ...(event ? [event] : []))
      }
      const sender = { ...clients, request, reply }
      const joined = wrappingErrors('connect', () => model.connect?.(request, stateOf(), sender))
      if (!joined) return
      if (!Array.isArray(joined))
        throw new ModelError(
          'connect must return a list of topics, or nothing. It cannot be async.',
        )
      topics.set(peer, joined)
      return {
        receive(data) {
          const text = typeof data === 'string' ? data : textOf(data)
          if (topics.has(peer))
            wrappingErrors('receive', () => model.receive?.(text, stateOf(), sender))
        },
        closed: () => void topics.delete(peer),
      }
    },
  }
}

const textOf = (data: object): string =>
  ArrayBuffer.isView(data) || data instanceof ArrayBuffer
    ? new TextDecoder().decode(data as ArrayBuffer)
    : String(data)

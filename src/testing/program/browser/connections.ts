import {
  type ConnectionOptions,
  HEARTBEAT_TIMEOUT,
  type Means,
} from '../../../../effects/browser/connection'
import { watchEventSource } from '../../../../effects/browser/event-source'
import { connect } from '../../../../effects/browser/socket'
import type { Connection } from '../server/hub'
import type { Tab } from '../state'
import { remove } from '../virtual-world'
import type { ClientConnection, ConnectionEvent, Connections, Packet } from './connection-types'
import { cookiesFor, printCookies } from './cookies'
import { ORIGIN } from './device'

interface Handlers {
  readonly open: () => void
  readonly message: (data: string, event?: string) => void
  readonly close: (code: number, wasRefused: boolean) => void
}

/** The code of a connection that ended without a closing handshake. */
const ABNORMAL = 1006

/** How long Chromium waits before it opens a broken event stream again. */
const STREAM_RETRY = 3000

export function createConnections(tab: Tab): Connections {
  const traffic: Packet[] = []
  const all: ClientConnection[] = []

  function openConnection(
    url: string,
    headers: Record<string, string>,
    { heartbeat }: ConnectionOptions,
    handlers: Handlers,
  ): ClientConnection {
    const { device, world, profile, simulation } = tab
    const address = new URL(url.replace(/^ws/, 'http'), profile!.address ?? ORIGIN)
    const cookie = printCookies(cookiesFor(device.jar, address, simulation.now()))
    const request = new Request(address, { headers: { ...headers, ...(cookie && { cookie }) } })
    let connection: Connection | undefined
    let cancelHeartbeat: (() => void) | undefined

    const notify = (kind: ConnectionEvent['kind'], code?: number): void =>
      simulation.recorder?.client(tab, { client, request, kind, code })
    const queue = (kind: Packet['kind'], data: unknown, arrive: () => void): void =>
      void (client.isSilent || traffic.push({ client, kind, data, arrive }))
    const leaveServer = (): void => {
      connection?.closed()
      for (const packet of traffic.filter((one) => one.client === client)) remove(traffic, packet)
    }
    const end = (code: number, wasRefused = false): void => {
      client.cut()
      notify(wasRefused ? 'refused' : 'close', code)
      handlers.close(code, wasRefused)
    }
    const client: ClientConnection = {
      url,
      isOpen: false,
      isSilent: false,
      silence() {
        client.isSilent = true
        leaveServer()
        // A scripted connection runs no heartbeat, whose timer would keep every story from resting.
        // This one ends it when the heartbeat would have.
        if (!heartbeat) return
        const ms = heartbeat.every + (heartbeat.timeout ?? HEARTBEAT_TIMEOUT)
        cancelHeartbeat = world.wait(ms, () => client.cut(ABNORMAL))
      },
      send: (data) =>
        queue('sent', data, () => {
          notify('sent')
          connection!.receive(data as string)
        }),
      cut(code) {
        leaveServer()
        cancelHeartbeat?.()
        client.isOpen = false
        remove(all, client)
        notify('cut')
        if (code) notify('close', code)
        if (code) tab.later(() => handlers.close(code, false))
      },
    }
    all.push(client)
    const wasOnline = device.isOnline
    queue('connect', url, () => {
      world.origin = undefined
      if (!wasOnline) return end(ABNORMAL)
      connection = simulation.server!.hub.connect(request, {
        send: (data, event) =>
          queue('message', data, () => {
            notify('message')
            handlers.message(data, event)
          }),
        close: (code) => queue('close', code, () => end(code)),
      })
      if (!connection) return end(ABNORMAL, true)
      client.isOpen = true
      notify('open')
      handlers.open()
    })
    return client
  }

  const means: Means = {
    wait: (ms, fire) => tab.world.wait(ms, fire),
    now: () => tab.simulation.now(),
    random: () => 0,
    isScripted: true,
  }

  function socketsFor(
    options: ConnectionOptions,
  ): [Means, (url: string, protocols: string[]) => WebSocket] {
    // A server that refuses may do so for ever, so no story waits for the next try.
    let wasRefused = false
    return [
      { ...means, wait: (ms, fire) => tab.world.wait(ms, fire, !wasRefused) },
      (url, protocols) => {
        const offered = protocols.length && { 'sec-websocket-protocol': protocols.join(', ') }
        const client = openConnection(url, { upgrade: 'websocket', ...offered }, options, {
          open: () => socket.onopen!({} as Event),
          message: (data) => socket.onmessage!({ data } as MessageEvent),
          close(code, refused) {
            wasRefused = refused
            socket.onclose?.({ code, reason: '' } as CloseEvent)
          },
        })
        const close = (): void => {
          // A browser sends what it has buffered before it closes.
          for (const packet of [...traffic])
            if (packet.client === client && packet.kind === 'sent') packet.arrive()
          client.cut()
        }
        const socket = { close } as WebSocket
        return socket
      },
    ]
  }

  /** As much of an `EventSource` as `onEventSource` uses. */
  function openStream(url: string, options: ConnectionOptions): EventSource {
    let client: ClientConnection
    let cancelRetry: (() => void) | undefined
    // Not an `EventTarget`, since that and `Event` may be jsdom's at one time and Node's at another.
    const listeners = new Map<string, (event: object) => void>()
    const source = {
      readyState: 0,
      addEventListener: (type: string, listener: (event: object) => void) =>
        void listeners.set(type, listener),
      close() {
        source.readyState = 2
        cancelRetry?.()
        if (all.includes(client)) client.cut()
      },
    }
    const dispatch = (readyState: number, type: string, fields?: object): void => {
      source.readyState = readyState
      listeners.get(type)?.({ type, ...fields })
    }
    const handlers: Handlers = {
      open: () => dispatch(1, 'open'),
      message: (data, event = 'message') => dispatch(1, event, { data }),
      close(_, wasRefused) {
        if (source.readyState === 2) return
        if (!wasRefused) cancelRetry = tab.world.wait(STREAM_RETRY, open)
        dispatch(wasRefused ? 2 : 0, 'error')
      },
    }
    const open = (): void =>
      void (client = openConnection(url, { accept: 'text/event-stream' }, options, handlers))
    open()
    return source as unknown as EventSource
  }

  return {
    traffic,
    all,
    listen({ start, input }, emit) {
      const options = input as ConnectionOptions
      if (start === connect) return connect(emit, options, ...socketsFor(options))
      if (start === watchEventSource)
        return watchEventSource(emit, options, means, (url) => openStream(url, options))
    },
    send({ url, data }) {
      const client = all.find((one) => one.url === url && one.isOpen)
      if (!client)
        throw new Error(`No socket to ${url.split('?')[0]} is open, so nothing was sent.`)
      client.send(data)
    },
    drop: () => [...all].forEach((client) => client.cut(ABNORMAL)),
  }
}

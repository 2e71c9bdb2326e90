import type { Means } from '../../../../effects/browser/connection'
import { watchEventSource } from '../../../../effects/browser/event-source'
import { connect } from '../../../../effects/browser/socket'
import type { Dispatch } from '../../../program/effect'
import type { Source } from '../../../program/subscription'
import type { Connection } from '../server/hub'
import type { Simulation } from '../simulation'
import { remove } from '../virtual-world'
import { cookiesFor, printCookies } from './cookies'
import { ORIGIN } from './device'

/** Something on its way along a socket or an event stream, in either direction. */
export interface Packet {
  readonly line: Line
  readonly kind: 'connect' | 'message' | 'sent' | 'close'
  readonly data?: unknown
  readonly arrive: () => void
}

/** Something that happens to a line. It is `cut` when the server's side of it ends. */
export interface LineEvent {
  readonly line: object
  readonly request: Request
  readonly kind: 'open' | 'message' | 'sent' | 'close' | 'refused' | 'cut'
  readonly code?: number | undefined
}

interface Line {
  /** As the subscription spells it. */
  readonly url: string
  readonly send: (data: unknown) => void
  /** Ends it at once. With a code, the page will hear of that. */
  readonly cut: (code?: number) => void
  isOpen: boolean
}

interface Ears {
  readonly open: () => void
  readonly message: (data: string, event?: string) => void
  readonly close: (code: number, wasRefused: boolean) => void
}

/** A tab's WebSockets and event streams. */
export interface Lines {
  /** Oldest first. */
  readonly traffic: readonly Packet[]
  readonly all: readonly Line[]
  /** Starts `onSocket` or `onEventSource` against the model server. Any other source is left alone. */
  readonly listen: (source: Source, emit: Dispatch<unknown>) => (() => void) | undefined
  readonly send: (message: { readonly url: string; readonly data: unknown }) => void
  readonly drop: () => void
}

/** The code of a connection that ended without a closing handshake. */
const ABNORMAL = 1006

/** How long Chromium waits before it opens a broken event stream again. */
const STREAM_RETRY = 3000

export function createLines(tab: Simulation): Lines {
  const traffic: Packet[] = []
  const all: Line[] = []

  function openLine(url: string, headers: Record<string, string>, ears: Ears): Line {
    const { device, world, profile, scene } = tab
    const address = new URL(url.replace(/^ws/, 'http'), profile!.address ?? ORIGIN)
    const cookie = printCookies(cookiesFor(device.jar, address, scene.now()))
    const request = new Request(address, { headers: { ...headers, ...(cookie && { cookie }) } })
    let connection: Connection | undefined

    const note = (kind: LineEvent['kind'], code?: number): void =>
      scene.witness?.line(tab, { line, request, kind, code })
    const queue = (kind: Packet['kind'], data: unknown, arrive: () => void): void =>
      void traffic.push({ line, kind, data, arrive })
    const end = (code: number, wasRefused = false): void => {
      line.cut()
      note(wasRefused ? 'refused' : 'close', code)
      ears.close(code, wasRefused)
    }
    const line: Line = {
      url,
      isOpen: false,
      send: (data) =>
        queue('sent', data, () => {
          note('sent')
          connection!.receive(data as string)
        }),
      cut(code) {
        connection?.closed()
        line.isOpen = false
        remove(all, line)
        for (const packet of traffic.filter((one) => one.line === line)) remove(traffic, packet)
        note('cut')
        if (code) note('close', code)
        if (code) tab.later(() => ears.close(code, false))
      },
    }
    all.push(line)
    const wasOnline = device.isOnline
    queue('connect', url, () => {
      world.origin = undefined
      if (!wasOnline) return end(ABNORMAL)
      connection = scene.server!.hub.connect(request, {
        send: (data, event) =>
          queue('message', data, () => {
            note('message')
            ears.message(data, event)
          }),
        close: (code) => queue('close', code, () => end(code)),
      })
      if (!connection) return end(ABNORMAL, true)
      line.isOpen = true
      note('open')
      ears.open()
    })
    return line
  }

  const means: Means = {
    wait: (ms, fire) => tab.world.wait(ms, fire),
    now: () => tab.scene.now(),
    random: () => 0,
    isScripted: true,
  }

  function socketsFor(): [Means, (url: string, protocols: string[]) => WebSocket] {
    // A server that refuses may do so for ever, so no story waits for the next try.
    let wasRefused = false
    return [
      { ...means, wait: (ms, fire) => tab.world.wait(ms, fire, !wasRefused) },
      (url, protocols) => {
        const offered = protocols.length && { 'sec-websocket-protocol': protocols.join(', ') }
        const line = openLine(
          url,
          { upgrade: 'websocket', ...offered },
          {
            open: () => socket.onopen!({} as Event),
            message: (data) => socket.onmessage!({ data } as MessageEvent),
            close(code, refused) {
              wasRefused = refused
              socket.onclose?.({ code, reason: '' } as CloseEvent)
            },
          },
        )
        const close = (): void => {
          // A browser sends what it has buffered before it closes.
          for (const packet of [...traffic])
            if (packet.line === line && packet.kind === 'sent') packet.arrive()
          line.cut()
        }
        const socket = { close } as WebSocket
        return socket
      },
    ]
  }

  /** As much of an `EventSource` as `onEventSource` uses. */
  function openStream(url: string): EventSource {
    let line: Line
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
        if (all.includes(line)) line.cut()
      },
    }
    const tell = (readyState: number, type: string, fields?: object): void => {
      source.readyState = readyState
      listeners.get(type)?.({ type, ...fields })
    }
    const ears: Ears = {
      open: () => tell(1, 'open'),
      message: (data, event = 'message') => tell(1, event, { data }),
      close(_, wasRefused) {
        if (source.readyState === 2) return
        if (!wasRefused) cancelRetry = tab.world.wait(STREAM_RETRY, open)
        tell(wasRefused ? 2 : 0, 'error')
      },
    }
    const open = (): void => void (line = openLine(url, { accept: 'text/event-stream' }, ears))
    open()
    return source as unknown as EventSource
  }

  return {
    traffic,
    all,
    listen({ start, input }, emit) {
      if (start === connect) return connect(emit, input as never, ...socketsFor())
      if (start === watchEventSource)
        return watchEventSource(emit, input as never, means, openStream)
    },
    send({ url, data }) {
      const line = all.find((one) => one.url === url && one.isOpen)
      if (!line) throw new Error(`No socket to ${url.split('?')[0]} is open, so nothing was sent.`)
      line.send(data)
    },
    drop: () => [...all].forEach((line) => line.cut(ABNORMAL)),
  }
}

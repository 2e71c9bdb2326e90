// Reads server-sent events with `fetch`, by HTML's rules. Unlike `EventSource`, that shows the
// reply's status and its comments, and can resume from an event that another connection brought.
import type { Ending } from './connection'

/** What outlasts a connection. */
export interface StreamPlace {
  lastId: string
  /** The wait that the server's `retry` field asks for. */
  retry?: number
}

export interface StreamListener {
  readonly opened: () => void
  /** Anything has arrived, if only a comment. */
  readonly heard: () => void
  readonly message: (event: string, data: string) => void
}

/** Returns the function that takes each piece of the stream's text. */
export function createEventParser(
  place: StreamPlace,
  message: StreamListener['message'],
): (text: string) => void {
  let unfinished = ''
  let endedInReturn = false
  let id = place.lastId
  let event = ''
  let data: string[] = []

  const readLine = (line: string): void => {
    if (!line) {
      place.lastId = id
      if (data.length) message(event || 'message', data.join('\n'))
      event = ''
      data = []
      return
    }
    const [, field, value] = /^([^:]*):? ?(.*)$/s.exec(line)!
    if (field === 'data') data.push(value)
    else if (field === 'event') event = value
    else if (field === 'id' && !value.includes('\0')) id = value
    else if (field === 'retry' && /^\d+$/.test(value)) place.retry = +value
  }

  return (text) => {
    if (!text) return
    // A piece may end between the two characters of one line break.
    const lines = text.slice(+(endedInReturn && text[0] === '\n')).split(/\r\n?|\n/)
    endedInReturn = text.endsWith('\r')
    lines[0] = unfinished + lines[0]
    unfinished = lines.pop()!
    lines.forEach(readLine)
  }
}

/** The client's errors that may pass. Some proxies answer 404 while the server restarts. */
const PASSING = [404, 408, 409, 425, 429]

function refusalOf({ status, headers }: Response): Ending<never> {
  const asked = headers.get('retry-after') ?? ''
  return {
    isFinal: status === 204 || (status >= 400 && status < 500 && !PASSING.includes(status)),
    atLeast: (/^\d+$/.test(asked) ? +asked * 1000 : Date.parse(asked) - Date.now()) || 0,
  }
}

/** A header's value is bytes, and the id is sent as UTF-8. */
const asBytes = (text: string): string => String.fromCharCode(...new TextEncoder().encode(text))

/** Resolves when the server refuses or ends the stream, and rejects when the network fails. */
export async function readEventStream(
  url: string,
  init: Pick<RequestInit, 'credentials' | 'signal'>,
  place: StreamPlace,
  listener: StreamListener,
): Promise<Ending<never>> {
  const headers = {
    accept: 'text/event-stream',
    ...(place.lastId && { 'last-event-id': asBytes(place.lastId) }),
  }
  const response = await fetch(url, { ...init, headers, cache: 'no-store' })
  const type = response.headers.get('content-type') ?? ''
  if (response.status !== 200 || !/^text\/event-stream\s*(;|$)/i.test(type))
    return refusalOf(response)

  listener.opened()
  const parse = createEventParser(place, listener.message)
  const decoder = new TextDecoder()
  for (const reader = response.body!.getReader(); ;) {
    const { done, value } = await reader.read()
    if (done) return {}
    listener.heard()
    parse(decoder.decode(value, { stream: true }))
  }
}

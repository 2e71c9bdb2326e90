// A request's body as a web stream. Node's `Readable.toWeb` destroys the connection when its stream
// is cancelled, throws if a chunk comes after that, and stalls the connection if nobody reads it.
import type { IncomingMessage, ServerResponse } from 'node:http'
import { finished } from 'node:stream'

/** How many bytes are received ahead of the reader. They can still be read after the answer. */
const READ_AHEAD = 1024 * 1024
/** After the answer, a reader that takes nothing for this many milliseconds has given up. */
const READER_PATIENCE = 1000
/** Past this many unwanted bytes, a new connection is cheaper than receiving the rest. */
const MAX_DISCARDED = 64 * 1024 * 1024

/** What the app does not read is discarded, so that the connection can serve its next request. */
export function bodyOf(incoming: IncomingMessage, outgoing: ServerResponse): ReadableStream {
  const { socket } = incoming
  let queue: ReadableStreamDefaultController<Uint8Array>
  let isWanted = true
  let isAnswered = false
  let discarded = 0
  let patience: NodeJS.Timeout | undefined

  function flow(): void {
    clearTimeout(patience)
    incoming.resume()
  }

  function end(error?: Error | null): void {
    if (isWanted && error) queue.error(error)
    else if (isWanted) queue.close()
    isWanted = false
    flow()
  }

  function holdIfFull(): void {
    if (!isWanted || queue.desiredSize! > 0) return
    incoming.pause()
    if (!isAnswered) return
    const giveUp = (): void =>
      end(new Error('The request was answered, and the rest of its body was discarded.'))
    clearTimeout(patience)
    patience = setTimeout(giveUp, body.locked ? READER_PATIENCE : 0)
  }

  const body = new ReadableStream<Uint8Array>(
    {
      start: (controller) => void (queue = controller),
      pull: flow,
      cancel() {
        isWanted = false
        flow()
      },
    },
    { highWaterMark: READ_AHEAD, size: (chunk) => chunk.byteLength },
  )

  incoming.on('data', (chunk: Buffer) => {
    // A copy, because a Buffer may be a view of memory that holds other data.
    if (isWanted) queue.enqueue(new Uint8Array(chunk))
    else discarded += chunk.length
    if (isAnswered && discarded > MAX_DISCARDED) incoming.destroy()
    holdIfFull()
  })
  // Node stops telling a request about its connection once the request is answered.
  const onClose = (): void => {
    if (!incoming.complete) end(new Error('The client left before it had sent the whole body.'))
  }
  socket.once('close', onClose)
  finished(incoming, { writable: false }, (error) => {
    socket.off('close', onClose)
    end(error)
  })
  outgoing.once('finish', () => {
    isAnswered = true
    holdIfFull()
  })
  return body
}

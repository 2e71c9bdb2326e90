// `fetch` decodes a body, and keeps the headers that describe the encoded one.
import { brotliDecompressSync, constants, gunzipSync, inflateRawSync, inflateSync } from 'node:zlib'

/** A trial stops after this many bytes of output. */
const maxOutputLength = 64 * 1024
// These let the input end anywhere.
const ZLIB = { maxOutputLength, finishFlush: constants.Z_SYNC_FLUSH }
const BROTLI = { maxOutputLength, finishFlush: constants.BROTLI_OPERATION_FLUSH }

function decodes(decode: () => unknown): boolean {
  try {
    decode()
    return true
  } catch (error) {
    return Object(error).code === 'ERR_BUFFER_TOO_LARGE'
  }
}

/** Whether a body that starts with these bytes can be in the coding. */
function canBeIn(coding: string, start: Uint8Array): boolean {
  switch (coding) {
    case 'gzip':
    case 'x-gzip':
      return decodes(() => gunzipSync(start, ZLIB))
    case 'deflate':
      return decodes(() => inflateSync(start, ZLIB)) || decodes(() => inflateRawSync(start, ZLIB))
    case 'br':
      return decodes(() => brotliDecompressSync(start, BROTLI))
    case 'zstd':
      // The last byte of the magic number of a frame, or of a skippable frame (RFC 8878).
      return start.length < 4 || start[3] === 0xfd || start[3] === 0x18
    default:
      return true
  }
}

export const isFetched = ({ type }: Response): boolean => type !== 'default'

/**
 * Whether the body is no longer in its `Content-Encoding`. A copy of a fetched response, as in
 * `new Response(reply.body, reply)`, shows that only by its first bytes.
 */
export function isDecoded(response: Response, start: Uint8Array | undefined): boolean {
  const codings = response.headers
    .get('content-encoding')
    ?.toLowerCase()
    .split(/\s*,\s*/)
  if (!codings) return false
  if (isFetched(response) && codings.every((one) => /^((x-)?gzip|deflate|br)$/.test(one)))
    return true
  return !!start && !canBeIn(codings.at(-1)!, start)
}

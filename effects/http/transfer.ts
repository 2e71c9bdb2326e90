import type { Progress } from '../../src/program/effect'
import type { Extras } from '../../src/program/world'

/** A response, and all the bytes of its body. It can be read again only if that was asked for. */
export type Received = readonly [response: Response, bytes: Uint8Array]

type Report = (progress: Progress) => void

/** The least milliseconds between two reports of a download, as with XMLHttpRequest. */
const PAUSE = 50
/** A body of fewer characters is sent within seconds on any link. */
const SHORT = 16_000

/**
 * The bytes that a body will give, or 0. The length of a compressed body says nothing of them, and
 * another origin hides its encoding unless it exposes that header.
 */
function lengthOf(headers: Headers, isHidden: boolean): number {
  const encoding = headers.get('content-encoding') ?? (isHidden ? 'unknown' : 'identity')
  return encoding === 'identity' ? Number(headers.get('content-length')) : 0
}

const isForeign = (url: string): boolean => new URL(url).origin !== location.origin

async function download(response: Response, report: Report | undefined): Promise<Uint8Array> {
  if (!report || !response.body) return new Uint8Array(await response.arrayBuffer())
  const length = lengthOf(response.headers, response.type === 'cors')
  const reader = response.body.getReader()
  const chunks: BlobPart[] = []
  let loaded = 0
  let reported = 0
  let reportedAt = -Infinity
  for (let isDone = false; !isDone;) {
    const { done, value } = await reader.read()
    isDone = done
    if (value) chunks.push(value)
    loaded += value?.length ?? 0
    if (loaded === reported || (!done && performance.now() - reportedAt < PAUSE)) continue
    reported = loaded
    reportedAt = performance.now()
    report({ direction: 'download', loaded, total: length >= loaded ? length : null })
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer())
}

function headersOf(xhr: XMLHttpRequest): Headers {
  const headers = new Headers()
  for (const [, name, value] of xhr.getAllResponseHeaders().matchAll(/^([^:\r\n]+): ?(.*)$/gm)) {
    // Headers holds bytes, and some engines have decoded these as UTF-8.
    headers.append(name, value.replace(/[^\0-\xff]+/g, encodeURIComponent))
  }
  return headers
}

function responseOf(xhr: XMLHttpRequest, asked: string): Response {
  const headers = headersOf(xhr)
  const { status, statusText, responseURL: url, response: body } = xhr
  // The constructor refuses some of these and has no place for the others.
  return Object.defineProperties(new Response(body?.byteLength ? body : null, { headers }), {
    status: { value: status },
    statusText: { value: statusText },
    ok: { value: status >= 200 && status < 300 },
    url: { value: url },
    redirected: { value: url !== asked.split('#')[0] },
    type: { value: isForeign(url) ? 'cors' : 'basic' },
    clone: { value: () => responseOf(xhr, asked) },
  })
}

/** `fetch` tells nothing of an upload. */
async function sendByXhr(request: Request, init: RequestInit, report: Report): Promise<Received> {
  const xhr = new XMLHttpRequest()
  await new Promise<void>((resolve, reject) => {
    const reporter = (direction: Progress['direction']) => {
      let reported = 0
      return ({ loaded, total }: ProgressEvent): void => {
        if (direction === 'download') total = lengthOf(headersOf(xhr), isForeign(xhr.responseURL))
        if (loaded > reported) report({ direction, loaded, total: total >= loaded ? total : null })
        reported = loaded
      }
    }
    const downloaded = reporter('download')
    xhr.open(request.method, request.url)
    xhr.responseType = 'arraybuffer'
    xhr.withCredentials = request.credentials === 'include'
    // Not the request's headers: they name the boundary of another encoding of a form.
    new Headers(init.headers).forEach((value, name) => xhr.setRequestHeader(name, value))
    xhr.upload.onprogress = xhr.upload.onload = reporter('upload')
    xhr.onprogress = downloaded
    xhr.onload = (event) => {
      downloaded(event)
      resolve()
    }
    xhr.onerror = xhr.onabort = () => reject(new TypeError('The connection failed.'))
    init.signal!.addEventListener('abort', () => xhr.abort())
    xhr.send(init.body as XMLHttpRequestBodyInit)
  })
  return [responseOf(xhr, request.url), new Uint8Array(xhr.response)]
}

/** Whether XMLHttpRequest can do all that is asked. Progress never changes what a request means. */
const suitsXhr = (init: RequestInit): boolean =>
  typeof XMLHttpRequest !== 'undefined' &&
  !(init.integrity || init.keepalive || init.referrerPolicy) &&
  init.credentials !== 'omit' &&
  (init.cache ?? 'default') === 'default' &&
  (init.mode ?? 'cors') === 'cors' &&
  (init.redirect ?? 'follow') === 'follow'

/** Sends a request that was made from `init`, and receives its reply whole. */
export async function transfer(
  request: Request,
  init: RequestInit,
  { transport, progress }: Extras,
  { isDurable, isReadAgain }: { readonly isDurable: boolean; readonly isReadAgain: boolean },
): Promise<Received> {
  const { body, signal } = init
  const report: Report | undefined =
    progress && ((value) => void (signal!.aborted || progress(value)))
  const send = transport?.fetch ?? fetch
  let total = 0
  if (report && body != null) {
    // The outbox watches the progress of every try, which is no reason to leave `fetch` for a short text.
    const isShort = isDurable && typeof body === 'string' && body.length < SHORT
    if (!transport && !isShort && suitsXhr(init)) return sendByXhr(request, init, report)
    total = (body instanceof Blob ? body : await request.clone().blob()).size
  }
  if (total) report!({ direction: 'upload', loaded: 0, total })
  const response = await send(request)
  if (total) report!({ direction: 'upload', loaded: total, total })
  return [response, await download(isReadAgain ? response.clone() : response, report)]
}

// What a request does differently when it is a try of a durable write.
import { httpError } from './error'
import type { Received } from './transfer'

/** The outbox sets this in the context of each try. */
export const DURABLE = /* @__PURE__ */ Symbol('durable')

export const isDurable = (context: unknown): boolean => DURABLE in Object(context)

/** Besides a success, these are what portals, proxies and sign-in pages answer to a stray request. */
const STRAY = [403, 404, 405]

/** Throws if the reply is a page from elsewhere, which says nothing of the write. */
export function checkAnswered([response, bytes]: Received, label: string): void {
  const { ok, status, redirected, headers } = response
  if (!ok && !STRAY.includes(status)) return
  const isHtml = /html/i.test(headers.get('content-type') ?? '')
  const start = new TextDecoder().decode(bytes.subarray(0, 200))
  // Some servers call any text HTML, so the markup must be there too.
  const isPage = isHtml && (redirected || /^\s*</.test(start))
  if (isPage || (redirected && !ok))
    throw httpError(`${label} was answered by another page, such as a portal or a sign-in page.`, {
      kind: 'body',
      body: new TextDecoder().decode(bytes),
      issues: [],
    })
}

// What a request does differently when it is a try of a durable write.
import { httpError } from './error'
import type { Received } from './transfer'

const DURABLE = /* @__PURE__ */ Symbol('durable')

/** What the outbox adds to the context of each try. It brings the check, so other apps do not ship that. */
export const durableContext = (): object => ({ [DURABLE]: checkAnswered })

/** The check of a reply, if the call is a try of a durable write. */
export const durableCheckIn = (context: unknown): typeof checkAnswered | undefined =>
  Object(context)[DURABLE]

/** Besides a success, these are what portals, proxies and sign-in pages answer to a stray request. */
const STRAY = [403, 404, 405]

const isHtml = ({ headers }: Response): boolean => /html/i.test(headers.get('content-type') ?? '')

/** Whether a failure may come from somewhere else than the API. */
export const isStray = (response: Response): boolean =>
  STRAY.includes(response.status) && (response.redirected || isHtml(response))

/** Whether a redirect has led to the same thing: to one of its members or parents, or to a new prefix. */
function isRelated(from: string, to: string): boolean {
  const [a, b] = [from, to].map((url) => new URL(url).pathname.split('/').filter(Boolean))
  const isWithin = a.length && b.length && a.every((name, at) => name === (b[at] ?? name))
  return !!isWithin || a.at(-1) === b.at(-1)
}

/** Throws if the reply is from elsewhere, and so says nothing of the write. */
function checkAnswered(
  [response, bytes]: Received,
  request: Request,
  redirect: RequestRedirect | undefined,
  label: string,
): void {
  const { ok, redirected, url } = response
  if (!ok && !isStray(response)) return
  const text = isHtml(response) || redirected ? new TextDecoder().decode(bytes) : ''
  const takesPages = request.headers.get('accept')?.includes('html')
  // Some servers call any text HTML, so the markup must be there too.
  const isPage = isHtml(response) && /^\s*</.test(text) && !takesPages
  const isElsewhere = redirected && redirect !== 'follow' && !isRelated(request.url, url)
  if (isPage || isElsewhere)
    throw httpError(`${label} was answered from elsewhere, as by a portal or a sign-in page.`, {
      kind: 'body',
      body: text,
      issues: [],
    })
}

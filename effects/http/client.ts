import type { Abortable } from './deadline'
import type { Format } from './reply'
import { type Answer, request, type RequestOptions } from './request'
import { type Either, requestEither, requestResult, type Result } from './results'

type Headers = RequestOptions['headers']

/** What the requests of a client share. A request's own options win, header by header. */
interface ClientOptions<Context> extends Omit<
  RequestOptions,
  'url' | 'params' | 'headers' | 'json' | 'form' | 'body' | 'read' | 'schema' | 'method'
> {
  /** What each request's `url` is added to. */
  readonly baseUrl: string
  /** A function gets the `context` of the call, and so takes a token from the state. */
  readonly headers?: Headers | ((context: Context) => Headers)
}

type CallArgument<Context> = unknown extends Context
  ? [call?: Abortable]
  : [call: Abortable & { readonly context: Context }]

/** The request functions of one API, made by `createClient`. */
export interface Client<Context = unknown> {
  readonly request: <Value = unknown, Read extends Format = Format>(
    options: RequestOptions<Value, Read>,
    ...call: CallArgument<Context>
  ) => Promise<Answer<Value, Read>>
  readonly requestResult: <Value = unknown, Read extends Format = Format>(
    options: RequestOptions<Value, Read>,
    ...call: CallArgument<Context>
  ) => Promise<Result<Answer<Value, Read>>>
  readonly requestEither: <Value = unknown, Read extends Format = Format>(
    options: RequestOptions<Value, Read>,
    ...call: CallArgument<Context>
  ) => Promise<Either<Answer<Value, Read>>>
}

const lowered = (headers: Headers = {}): Headers =>
  Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]))

function under(baseUrl: string, url: string): string {
  // The shared headers would go along to wherever the URL leads.
  const path = url.replace(/[\t\n\r]/g, '').split(/[?#]/)[0]
  if (/^\s*([a-z][a-z\d+.-]*:)?[/\\]{2}|^\s*\\|(^|[/\\])(\.|%2e){2}([/\\]|\s*$)/i.test(path)) {
    throw new TypeError(`"${path}" leads out of ${baseUrl}. Give a path, or use request itself.`)
  }
  return path ? `${baseUrl.replace(/\/+$/, '')}/${url.replace(/^[/\t\n\r]+/, '')}` : baseUrl + url
}

/**
 * Makes request functions with a base URL and shared options.
 *
 * @example
 * const api = createClient({
 *   baseUrl: '/api',
 *   headers: ({ token }: Session) => ({ authorization: `Bearer ${token}` }),
 * })
 */
export function createClient<Context = unknown>({
  baseUrl,
  headers,
  ...shared
}: ClientOptions<Context>): Client<Context> {
  if (typeof baseUrl !== 'string' || /[?#]/.test(baseUrl)) {
    throw new TypeError(
      "A client needs a baseUrl without ? or #, such as '/api'. Share a query as query.",
    )
  }
  const headersFor = (context: Context): Headers => {
    try {
      return typeof headers === 'function' ? headers(context) : headers
    } catch (cause) {
      if (context !== undefined) throw cause
      throw new TypeError(
        `The headers for ${baseUrl} need a context, and the call has none. Pass on the second argument of a resource's or a write's function, or give { signal, context } yourself.`,
        { cause },
      )
    }
  }
  const through =
    (send: (options: RequestOptions, call?: Abortable) => Promise<unknown>) =>
    async (options: RequestOptions, call?: Abortable & { readonly context?: Context }) =>
      send(
        {
          ...shared,
          ...options,
          url: typeof options.url === 'string' ? under(baseUrl, options.url) : options.url,
          query: { ...shared.query, ...options.query },
          headers: {
            ...lowered(headersFor(call?.context as Context)),
            ...lowered(options.headers),
          },
        },
        call,
      )
  return {
    request: through(request),
    requestResult: through(requestResult),
    requestEither: through(requestEither),
  } as Client<Context>
}

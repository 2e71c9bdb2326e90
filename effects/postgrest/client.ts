import type { Abortable } from '../http/deadline'
import { isHttpError } from '../http/error'
import { request, type RequestOptions } from '../http/request'
import { type Anonymous, createModel, type Model, type ModelOptions, type Send } from './model'
import { keepToken, type TokenOptions } from './token'

/** Describes an API. `headers`, `timeout`, `retry` and `credentials` apply to every request. */
export interface PostgrestOptions
  extends TokenOptions, Pick<RequestOptions, 'headers' | 'timeout' | 'retry' | 'credentials'> {
  /** The API's root, such as `https://example.com/v1` or `/api`. */
  readonly url: string
}

/** Made by `createPostgrest`. `request`, `token` and `setToken` are effect functions. */
export interface Postgrest {
  /** `request` of `ulmus/http`, with `url` under the API's root, and with the token unless `anonymous`. */
  readonly request: Send
  /** The effect functions of a table or a view. */
  readonly model: <Row = Record<string, unknown>>(
    table: string,
    options?: ModelOptions<Row>,
  ) => Model<Row>
  /** The token in use, or `null`. */
  readonly token: () => string | null
  /** Sets the token, as after signing in, or drops it with `null`. */
  readonly setToken: (token: string | null) => void
}

const lowerCased = (headers: RequestOptions['headers'] = {}): RequestOptions['headers'] =>
  Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]))

/** A server takes the first of two values for one preference (RFC 7240), so only one is sent. */
function mergePreferences(shared = '', own = ''): string | undefined {
  const split = (header: string): string[] =>
    (header.match(/(?:"(?:\\.|[^"\\])*"|[^,])+/g) ?? []).map((part) => part.trim()).filter(Boolean)
  const nameOf = (preference: string): string => preference.split(/[\s=;]/)[0].toLowerCase()
  const taken = split(own).map(nameOf)
  const kept = split(shared).filter((preference) => !taken.includes(nameOf(preference)))
  return [...kept, ...split(own)].join() || undefined
}

/**
 * Makes a client of a PostgREST API. Nothing is sent until one of its functions runs.
 *
 * @example
 * const films = createPostgrest({ url: '/api' }).model<Film>('films')
 * Effect.from({ promise: films.getPage, input: { filter: { year: { gte: 2000 } } }, then })
 */
export function createPostgrest({
  url: root,
  getToken,
  isExpired,
  ...defaults
}: PostgrestOptions): Postgrest {
  const tokens = keepToken({ getToken, isExpired })

  const send: Send = async (options: RequestOptions & Anonymous, context?: Abortable) => {
    const shared = lowerCased(defaults.headers)
    const own = lowerCased(options.headers)
    // Both may state preferences, as a model does for its count.
    const prefer = mergePreferences(shared?.prefer, own?.prefer)
    // With exactly one slash between them, no url can take the token to another host.
    const url = `${root.replace(/\/$/, '')}/${options.url.replace(/^[\s/\\]+/, '')}`
    const sendWith = (token: string | null): Promise<unknown> => {
      const headers = {
        ...shared,
        ...(token && { authorization: `Bearer ${token}` }),
        ...own,
        prefer,
      }
      return request({ ...defaults, ...options, url, headers }, context)
    }

    const token = options.anonymous ? null : await tokens.obtain(context?.signal)
    try {
      return await sendWith(token)
    } catch (error) {
      if (!token || !isHttpError(error) || error.kind !== 'status' || error.status !== 401)
        throw error
      // A refused request has changed nothing, so it can be sent again whatever its method.
      const fresh = await tokens.obtain(context?.signal, token)
      if (!fresh || fresh === token) throw error
      return sendWith(fresh)
    }
  }

  return {
    request: Object.defineProperty(send, 'name', { value: 'postgrest.request' }),
    model(table, options = {}) {
      const model = createModel(send, table, options)
      // The debugger and the test kit show an effect by its function's name.
      for (const [name, call] of Object.entries(model)) {
        Object.defineProperty(call, 'name', { value: `${table}.${name}` })
      }
      return model
    },
    token: () => tokens.get(),
    setToken: (token) => tokens.set(token),
  }
}

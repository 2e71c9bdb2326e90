import type { Extras } from '../../src/program/world'
import { type Address, labelOf, urlOf } from './address'
import { bodyOf, type Content } from './body'
import { type Abortable, withDeadline } from './deadline'
import { durableCheckIn } from './durable'
import { checkBody } from './error'
import { exchange, type Format, type Reader } from './reply'
import { type Retry, withRetries } from './retry'
import type { Schema } from './schema'
import { transfer } from './transfer'

type FetchOptions = Pick<
  RequestInit,
  | 'cache'
  | 'credentials'
  | 'integrity'
  | 'keepalive'
  | 'mode'
  | 'priority'
  | 'redirect'
  | 'referrerPolicy'
>

/** Describes a request. The other options of `fetch`, such as `credentials`, are passed on. */
export interface RequestOptions<Value = unknown, Read extends Format = Format>
  extends Address, Content, FetchOptions {
  /** GET by default, or POST if there is a body. */
  readonly method?: string | undefined
  /** A header whose value is `undefined` is left out. */
  readonly headers?: Readonly<Record<string, string | undefined>> | undefined
  /** How to read the reply: `json` by default, where an empty body is `null`. A function gets the whole response. */
  readonly read?: Read | Reader<Value> | undefined
  /** Checks what was read, and gives it its type. */
  readonly schema?: Schema<Value> | undefined
  /** The milliseconds that each try may take, body included. No limit by default. */
  readonly timeout?: number | undefined
  /** How many times to try again after a temporary failure. None by default. */
  readonly retry?: number | Retry | undefined
}

/** The type that a schema or a reader gives, or else the type of the format. */
export type Answer<Value, Read extends Format> = unknown extends Value
  ? Read extends 'text'
    ? string
    : Read extends 'blob'
      ? Blob
      : unknown
  : Value

/**
 * Sends an HTTP request and resolves to its body. It rejects with an `HttpError`, with the signal's
 * reason when aborted, or with a TypeError if the options cannot be sent.
 *
 * @example
 * const loadUser = (id: number, context: EffectContext) =>
 *   request({ url: '/users/:id', params: { id }, schema: User }, context)
 */
export function request<Value = unknown, Read extends Format = Format>(
  options: RequestOptions<Value, Read>,
  context?: Abortable,
): Promise<Answer<Value, Read>>
// `Effect.from` cannot infer its input from a generic function, and takes the last signature.
export function request(options: RequestOptions, context?: Abortable): Promise<unknown>
export async function request(
  options: RequestOptions,
  {
    signal,
    transport,
    progress,
    context,
  }: Abortable & Extras & { readonly context?: unknown } = {},
): Promise<unknown> {
  const url = urlOf(options)
  const [body, type] = bodyOf(options)
  const { read = 'json', schema, timeout, retry = 0 } = options
  const method = options.method?.toUpperCase() ?? (body === undefined ? 'GET' : 'POST')
  const label = labelOf(method, url)

  const headers = new Headers()
  if (type) headers.set('content-type', type)
  if (read === 'json') headers.set('accept', 'application/json')
  for (const [name, value] of Object.entries(options.headers ?? {})) {
    if (value !== undefined) headers.set(name, value)
  }

  const checkDurable = durableCheckIn(context)
  const isDurable = !!checkDurable
  const isReadAgain = read !== 'json' && read !== 'text'

  const address = transport ? new URL(url, transport.base) : url
  const send = (inner: AbortSignal): Promise<unknown> => {
    const init = { ...options, method, headers, body, signal: inner }
    const outgoing = new Request(address, init)
    const { redirect } = options
    return exchange(
      () => transfer(outgoing, init, { transport, progress }, { isDurable, isReadAgain }),
      { read, redirect, check: (received) => checkDurable?.(received, outgoing, redirect, label) },
      label,
    )
  }
  const attempt = (): Promise<unknown> => withDeadline(send, { signal, timeout, label })
  const value = await withRetries(attempt, retry, method, signal, transport?.isInstant)
  return checkBody(value, schema, label)
}

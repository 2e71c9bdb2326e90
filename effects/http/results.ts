import type { Abortable } from './deadline'
import { type HttpError, isHttpError } from './error'
import type { Format } from './reply'
import { type Answer, request, type RequestOptions } from './request'

// Spelled out, so that this entry needs neither ts-railway nor fp-ts, even for its types.
export type Result<Value> =
  | { readonly tag: 'success'; readonly success: Value }
  | { readonly tag: 'failure'; readonly failure: HttpError }
export type Either<Value> =
  | { readonly _tag: 'Right'; readonly right: Value }
  | { readonly _tag: 'Left'; readonly left: HttpError }

/** `request` for `ulmus/railway`: resolves to a Result whose failure is an `HttpError`. */
export function requestResult<Value = unknown, Read extends Format = Format>(
  options: RequestOptions<Value, Read>,
  context?: Abortable,
): Promise<Result<Answer<Value, Read>>>
export function requestResult(
  options: RequestOptions,
  context?: Abortable,
): Promise<Result<unknown>>
export async function requestResult(
  options: RequestOptions,
  context?: Abortable,
): Promise<Result<unknown>> {
  try {
    return { tag: 'success', success: await request(options, context) }
  } catch (error) {
    if (isHttpError(error)) return { tag: 'failure', failure: error }
    throw error
  }
}

/** `request` for `ulmus/fp-ts`: resolves to an Either whose left is an `HttpError`. */
export function requestEither<Value = unknown, Read extends Format = Format>(
  options: RequestOptions<Value, Read>,
  context?: Abortable,
): Promise<Either<Answer<Value, Read>>>
export function requestEither(
  options: RequestOptions,
  context?: Abortable,
): Promise<Either<unknown>>
export async function requestEither(
  options: RequestOptions,
  context?: Abortable,
): Promise<Either<unknown>> {
  const result = await requestResult(options, context)
  return result.tag === 'success'
    ? { _tag: 'Right', right: result.success }
    : { _tag: 'Left', left: result.failure }
}

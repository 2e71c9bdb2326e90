import { flatten } from '../url/build-query'
import { decode as decodeRun, encode } from '../url/escaping'
import { nestPairs, readPairs } from '../url/parse-query'
import { joinUrl, splitUrl } from '../url/parts'
import { type Token, tokensOf } from '../url/template'
import { isPlain } from '../program/same-value'
import type { Params } from './types'

const CHARACTER =
  /%[0-7][\da-f]|%[cd][\da-f]%[89ab][\da-f]|%e[\da-f](%[89ab][\da-f]){2}|%f[0-4](%[89ab][\da-f]){3}/gi

/** Decodes one character at a time, so that a bad escape does not keep its neighbours escaped. */
export const decode = (text: string): string => text.replace(CHARACTER, decodeRun)

/** Writes a query string, with bracketed keys for lists and objects. */
export const buildQueryString = (params: object | null | undefined): string =>
  flatten(isPlain(params) && !Array.isArray(params) ? params : {}, true)
    .map(
      ([key, value]) =>
        encode(key) + (value == null || value === '' ? '' : `=${encode(String(value))}`),
    )
    .join('&')

/** Reads a query string. `true` and `false` become booleans, and `+` stays a plus. */
export const parseQueryString = (query: string | null | undefined): Record<string, unknown> =>
  nestPairs(
    readPairs(query ?? '', decode).map(([key, text]) => [
      key,
      text === 'true' || (text !== 'false' && text),
    ]),
    false,
  )

/** A path's tokens. As in Mithril, two parameters may not touch. `label` names it in the error. */
export function separateTokensOf(path: string, label: string): Token[] {
  const tokens = tokensOf(path)
  if (
    tokens.some(
      (token, index) => typeof token === 'object' && typeof tokens[index + 1] === 'object',
    )
  ) {
    throw new SyntaxError(`The parameters in ${label} touch. Put "/", "-" or "." between them.`)
  }
  return tokens
}

/** Fills `:name` (escaped) and `:name...` (as it is). The params left over go in the query. */
export function buildPathname(template: string, params?: object | null): string {
  if (params == null) return template
  const { path, query, hash } = splitUrl(template)
  const unused: Record<string, unknown> = { ...params }
  const filled = separateTokensOf(path, `"${template}"`).map((token) => {
    if (typeof token === 'string') return token
    const value = (params as Params)[token.name]
    delete unused[token.name]
    if (value == null) return `:${token.name}${token.rest ? '...' : ''}`
    return token.rest ? String(value) : encode(String(value))
  })
  // A `:name...` may bring a query or a hash of its own.
  const inner = splitUrl(filled.join(''))
  return joinUrl({
    path: inner.path,
    query: [query, inner.query, buildQueryString(unused)].filter(Boolean).join('&'),
    hash: hash + inner.hash,
  })
}

/** Cuts a URL into its path, which gets one leading slash and no doubled ones, and its query. */
export function parsePathname(url: string): { path: string; params: Record<string, unknown> } {
  const { path, query } = splitUrl(url)
  return { path: `/${path}`.replace(/\/{2,}/g, '/'), params: parseQueryString(query) }
}

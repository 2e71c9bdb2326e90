import { decode } from './escaping'
import { type Token, tokensOf } from './template'

type Params = Record<string, string>

/**
 * Matches text exactly and returns each parameter's part of it. An earlier parameter takes as much
 * as it can. A regular expression would need cubic time to refuse a long path for `/:a-:b-:c`.
 */
function matchTokens(tokens: readonly Token[], path: string): Params | undefined {
  if (typeof tokens[0] === 'string' && !path.startsWith(tokens[0])) return
  // fits[index][at] says whether the tokens from `index` on match the path from `at` on.
  const fits = [...tokens, ''].map(() => new Uint8Array(path.length + 2))
  fits[tokens.length][path.length] = 1
  for (let index = tokens.length - 1; index >= 0; index--) {
    const [token, here, next] = [tokens[index], fits[index], fits[index + 1]]
    for (let at = path.length; at >= 0; at--) {
      if (typeof token === 'string')
        here[at] = +path.startsWith(token, at) & next[at + token.length]
      else if (token.rest) here[at] = next[at] | here[at + 1]
      else if (path[at] !== '/') here[at] = next[at + 1] | here[at + 1]
    }
  }
  if (!fits[0][0]) return

  const found: [string, string][] = []
  let at = 0
  tokens.forEach((token, index) => {
    if (typeof token === 'string') return void (at += token.length)
    const slash = token.rest ? -1 : path.indexOf('/', at)
    const end = fits[index + 1].lastIndexOf(1, slash < 0 ? path.length : slash)
    found.push([token.name, path.slice(at, end)])
    at = end
  })
  return Object.fromEntries(found)
}

/** One spelling for each path: only `%` and a slash inside a segment stay escaped. */
export const normalizePath = (path: string): string =>
  path.replace(/[^/]+/g, (segment) => decode(segment).replace(/[%/]/g, encodeURIComponent))

/**
 * Returns the decoded parameters if a path from `normalizePath` fits the template, with or without a
 * trailing slash.
 */
export function matchPath(template: string, text: string): Params | undefined {
  const tokens = tokensOf(template).map((token) =>
    typeof token === 'string' ? normalizePath(token) : token,
  )
  const params =
    matchTokens(tokens, text) ??
    matchTokens(tokens, text.endsWith('/') ? text.slice(0, -1) : `${text}/`)
  return (
    params && Object.fromEntries(Object.entries(params).map(([name, raw]) => [name, decode(raw)]))
  )
}

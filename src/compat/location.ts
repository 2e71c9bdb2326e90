import { decode } from './urls'

/** The route in the address bar. A prefix begins in the hash (`#!`), the query (`?`) or the path. */
export function readRoute(prefix: string): string {
  const { pathname, search, hash } = window.location
  const address =
    prefix[0] === '#' ? hash : prefix[0] === '?' ? search + hash : pathname + search + hash
  // The browser has escaped the prefix too, so its length is counted in decoded characters.
  const escapedPrefix = address.startsWith(prefix) ? prefix : encodeURI(prefix)
  return address.slice(escapedPrefix.length)
}

/** Decodes all but the signs that give a URL its structure, so that a value cannot add to that. */
export const decodeText = (url: string): string =>
  url
    .split(/(%(?:2[356Ff]|3[DdFf]))/)
    .map((part, index) => (index % 2 ? part : decode(part)))
    .join('')

import { decode } from '../url/escaping'
import { splitUrl } from '../url/parts'

type Address = Pick<URL, 'pathname' | 'search' | 'hash'>

/** How the app's URLs are spelled in the address bar. */
export interface AddressBar {
  /** The app's URL at this address of the page's origin, or undefined if the address is outside the app. */
  readonly read: (address: Address, here: Address) => string | undefined
  readonly write: (url: string) => string
  readonly usesHash: boolean
}

/** A router's address bar, with what it knows of the routes. */
export interface Spelling extends AddressBar {
  /** The app's URL for a link, if that leads to one of the routes. */
  readonly readLink: AddressBar['read']
  /** The path of the page at a URL, and then that of each dialog which is open over it. */
  readonly layersOf: (url: string) => readonly string[]
  /** In memory mode, the first URL. */
  readonly first: string | undefined
}

/** `/users/7` is `<base>/users/7`. */
export function inPath(base: string): AddressBar {
  const prefix = base.split('/').filter(Boolean).map(decode)
  return {
    read({ pathname, search, hash }) {
      const segments = pathname.split('/').slice(1)
      if (prefix.some((segment, index) => segment !== decode(segments[index] ?? ''))) return
      return `/${segments.slice(prefix.length).join('/').replace(/^\/+/, '')}${search}${hash}`
    },
    write: (url) => prefix.map((segment) => `/${encodeURI(segment)}`).join('') + url,
    usesHash: false,
  }
}

/** `/users/7` is `#/users/7`. */
export function inHash(): AddressBar {
  const routeIn = (hash: string): string =>
    hash.startsWith('#/') ? hash.replace(/^#\/+/, '/') : '/'
  return {
    read({ pathname, search, hash }, here) {
      if (pathname !== here.pathname || search !== here.search) return
      if (!hash || hash.startsWith('#/')) return routeIn(hash)
      // A plain #section, as in a skip link, is a place on the current page.
      const { path, query } = splitUrl(routeIn(here.hash))
      return path + (query && `?${query}`) + hash
    },
    // Under a <base> element, a bare fragment would lead to the base's address.
    write: (url) =>
      `${globalThis.document?.querySelector('base[href]') ? location.href.split('#')[0] : ''}#${url}`,
    usesHash: true,
  }
}

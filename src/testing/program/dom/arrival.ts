import { findMarked, findOpener, type Mark, markFocused } from '../../../router/focus'
import type { Arrival } from '../../../server/host'
import { modalIn } from './live-tags'

/** Finds what is to get the focus, once the page has drawn it. */
export type FocusFinder = () => HTMLElement | null | undefined

/**
 * Returns the function that moves the focus after a navigation, as the router does in a browser.
 */
export function createArrivals(): (arrival: Arrival) => FocusFinder | undefined {
  const marks = new Map<number, Mark | undefined>()
  const openers: (Mark | undefined)[] = []
  // Behind a modal dialog the body is inert, and cannot take the focus.
  const blur = (): unknown => modalIn(document) ?? (document.activeElement as HTMLElement).blur()

  return ({ spelling, from, to, move }) => {
    const [before, layers] = [from, to].map(({ url }) => spelling.layersOf(url))
    const focused = markFocused()
    if (from.index !== to.index) marks.set(from.index, focused)
    if (move) marks.delete(to.index)
    if (layers[0] === before[0] && (layers[1] ?? before[1])) {
      if (layers.length > before.length) openers[before.length - 1] = focused
      if (layers.length >= before.length) return
      const [opener] = openers.splice(layers.length - 1)
      const { href } = new URL(spelling.write(before[layers.length]), document.URL)
      blur()
      return () => findOpener(opener, href)
    }
    if (move === 'replace' || move === 'keep') return
    blur()
    const mark = marks.get(to.index)
    return () => (mark ? findMarked(mark) : document.querySelector<HTMLElement>('[autofocus]'))
  }
}

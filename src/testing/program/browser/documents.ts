import type { Move } from '../moves'
import { required } from '../pending'
import type { Tab } from '../state'
import { ORIGIN } from './device'

/** What the tab's address bar shows. */
export function addressOf({ host, profile }: Tab): string | undefined {
  const { address, stack } = profile!
  if (!host!.router || !stack) return address?.href
  return new URL(host!.router.spelling.write(stack.entries[stack.index].url), address ?? ORIGIN)
    .href
}

/**
 * Drops the documents whose entries the current one has replaced, and returns the starts of the
 * others.
 */
function startsIn({ documents, profile }: Tab): number[] {
  const { entries, index } = profile!.stack!
  const isKept = (start: number): boolean =>
    start <= documents.current || (start > index && start < entries.length)
  return (documents.starts = documents.starts.filter(isKept))
}

/** Makes the entry for an address that is about to be loaded. */
export function enterAddress(tab: Tab, href: string): void {
  const { stack } = tab.profile!
  if (!stack) return
  const here = addressOf(tab) ?? ORIGIN
  const address = new URL(href, here)
  const url = tab.host!.router!.spelling.read(address, address) ?? address.href
  const starts = startsIn(tab)
  // The address that is shown already is loaded in place.
  if (address.href === here) return
  stack.entries.length = ++stack.index
  stack.entries.push({ url, state: null })
  // With a hash router every entry is of one document.
  if (tab.host!.router!.spelling.usesHash) return
  tab.documents.starts = [...starts.filter((start) => start < stack.index), stack.index]
  tab.documents.current = stack.index
}

export function traverse(tab: Tab, move: Move, steps: number): void {
  const { navigation } = required(tab.host!.router, move, 'a program that uses a router')
  const stack = tab.profile!.stack!
  const index = stack.index + steps
  required(stack.entries[index], move, 'an entry of the history to go to')
  const start = startsIn(tab).findLast((one) => one <= index)!
  if (start === tab.documents.current) return navigation.go(steps)
  stack.index = index
  tab.documents.current = start
  tab.reload()
}

// The address is the one part of the present that lives outside the state, so it must follow when
// an import or an edit of the history gives the program another present.
import { addressAt, type History } from '../src/history/history'
import { sourcesAt } from '../src/history/step-work'
import { isPlain } from '../src/program/same-value'
import type { Source } from '../src/program/subscription'

/** The address that a subscription tells of: a router's URL, or else the page's, if it may have read that. */
export function addressOf(source: Source, value: unknown, isStarting: boolean): string | undefined {
  if (source.restore) return (value as { url: string }).url
  if (typeof location === 'undefined') return
  const hasMoved = /^(hashchange|popstate)$/.test(globalThis.window?.event?.type ?? '')
  if (isStarting || hasMoved) return location.pathname + location.search + location.hash
}

/** How deep a router's visit is looked for in an action. */
const MAX_DEPTH = 6

/** A file without addresses still has the visits that the program's actions carry. */
function visitIn(value: unknown, depth = 0): string | undefined {
  if (!isPlain(value) || depth > MAX_DEPTH) return
  if (typeof value.url === 'string' && isPlain(value.route) && 'state' in value) return value.url
  for (const member of Object.values(value)) {
    const url = visitIn(member, depth + 1)
    if (url) return url
  }
}

/** The address that the history has come to, if it knows. */
export const lastAddress = (history: History): string | undefined =>
  addressAt(history, history.steps.length)

/** The address that an imported history ends at, if that can be told. */
export const importedAddress = (history: History): string | undefined =>
  lastAddress(history) ??
  visitIn(history.steps.findLast(({ cause }) => visitIn(cause?.action))?.cause!.action)

/** Replaces the current entry of the browser's history. A router tells its program of that at once. */
export function goTo(address: string, past: History, state: unknown): void {
  // The address may come from a file, and must not lead to another origin.
  if (!/^\/(?![/\\])/.test(address) || /[\t\n\r]/.test(address)) return
  const router = sourcesAt(past, state).find(({ restore }) => restore)
  if (router) router.restore!(address)
  else if (typeof location !== 'undefined') {
    history.replaceState(history.state, '', new URL(address, location.href))
  }
}

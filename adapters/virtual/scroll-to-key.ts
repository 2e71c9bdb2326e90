import { host, hosted } from '../../src/program/host'
import { flush } from '../../src/view/schedule'
import type { Align, RowKey, Viewport } from './viewport'

/** The lists that are in a page, and the id of each. */
export const listIds = new Map<Viewport, string | undefined>()

/**
 * An effect function that scrolls the windowed list with the id `list` to a row, after the redraw
 * that the same action causes. It resolves when the scrolling ends, and rejects if there is no such
 * list or row. The default `align`, 'auto', scrolls as little as it can.
 *
 * @example
 * Effect.from({ promise: scrollToKey, input: { list: 'trees', key: 7, align: 'start' } })
 */
export const scrollToKey = /* @__PURE__ */ hosted(async function scrollToKey(
  {
    list,
    key,
    align = 'auto',
  }: { readonly list: string; readonly key: RowKey; readonly align?: Align },
  { signal }: { readonly signal?: AbortSignal | undefined } = {},
): Promise<void> {
  if (host) return
  await undefined
  signal?.throwIfAborted()
  flush()
  const matches = [...listIds].filter(([, id]) => id === list)
  if (matches.length !== 1) {
    throw new Error(
      `${matches.length || 'No'} windowed lists have the id "${list}". Give that id to exactly one, among its options.`,
    )
  }
  const [viewport] = matches[0]
  signal?.addEventListener('abort', viewport.cancelScroll)
  await new Promise<void>((resolve, reject) => {
    if (!viewport.scrollTo(key, align, resolve))
      reject(new Error(`The list "${list}" has no row whose key is the ${typeof key} ${key}.`))
  }).finally(() => signal?.removeEventListener('abort', viewport.cancelScroll))
  signal?.throwIfAborted()
})

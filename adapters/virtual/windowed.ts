import { isolate, type Isolated } from '../../src/view/isolate'
import { each } from '../../src/view/patch/lists/each'
import { flush } from '../../src/view/schedule'
import type { ViewEvent } from '../../src/view/vnode/element-types'
import { m } from '../../src/view/vnode/hyperscript'
import type { Children, Component, Vnode } from '../../src/view/vnode/types'
import { watchEnd } from './end-near'
import { listIds } from './scroll-to-key'
import { createViewport, type Layout, type RowKey, type Rows, type Viewport } from './viewport'

interface Options<Item> {
  /** A typical row's height in pixels. Rows are measured as they are drawn. */
  readonly estimate: number
  /** As in `each`: whatever else a row reads. */
  readonly dependsOn?: ((item: Item) => unknown) | undefined
  /** The element's id, by which `scrollToKey` finds the list. */
  readonly id?: string | undefined
  /** The list's accessible name. */
  readonly label?: string | undefined
  /** Called when the last rows are drawn, once until the list has a new end or is scrolled away. */
  readonly onEndNear?: (() => void) | undefined
  /** The same for the first rows. */
  readonly onStartNear?: (() => void) | undefined
  /** Starts at the bottom, and while the reader is there, stays there as rows come or grow. */
  readonly followsEnd?: boolean | undefined
}

interface Attrs {
  readonly items: readonly unknown[]
  readonly keyOf: (item: unknown) => RowKey
  readonly draw: (item: unknown) => Children
  readonly options: Options<unknown>
}

interface Running {
  items: readonly unknown[]
  rows: Rows
  viewport: Viewport
  isStartNews: ReturnType<typeof watchEnd>
  isEndNews: ReturnType<typeof watchEnd>
  isolated?: Isolated
  appearance?: IntersectionObserver | undefined
  /** From the view to the end of measuring. */
  drawing: boolean
  /** The draw that is under way has made another one necessary. */
  isStale: boolean
  /** How many draws in a row have done so. */
  rounds: number
}

/** Rows far below their estimate, or empty ones, take many draws to fill the screen. The rest wait a frame. */
const ROUNDS_IN_A_FRAME = 20

function redraw(own: Running): void {
  if (own.drawing) return void (own.isStale = true)
  own.isolated?.invalidate()
  // virtual-core expects new rows before its ResizeObserver returns. Those that came in a microtask
  // would make the browser report a resize loop.
  flush()
}

function drawAgain(own: Running): void {
  own.rounds = own.isStale ? (own.rounds + 1) % ROUNDS_IN_A_FRAME : 0
  if (own.rounds) own.isolated!.invalidate()
  else if (own.isStale) requestAnimationFrame(own.isolated!.invalidate)
  own.isStale = false
}

function viewRow(own: Running, attrs: Attrs, { index, top }: Layout['places'][number]): Vnode {
  const key = own.rows.keyAt(index)
  if (Object(key) === key || key == null) {
    throw new TypeError(
      `The key of row ${index} in a windowed list is not a string or a number. Use the item's id.`,
    )
  }
  return m(
    'div',
    {
      key,
      role: 'listitem',
      'aria-setsize': own.rows.count,
      'aria-posinset': index + 1,
      'data-index': index,
      // Not a transform, which would capture the fixed popovers inside the row.
      style: top === undefined ? 'display:flow-root' : `position:absolute;inset:${top}px 0 auto`,
      onfocusin(event: ViewEvent) {
        event.redraw = false
        own.viewport.keep(index)
      },
    },
    each([attrs.items[index]], attrs.keyOf, attrs.draw, attrs.options.dependsOn),
  )
}

function afterDraw(own: Running, list: HTMLElement | undefined, options: Attrs['options']): void {
  const { viewport, rows } = own
  listIds.set(viewport, options.id)
  try {
    if (list) viewport.measure(list)
  } finally {
    own.drawing = false
    drawAgain(own)
  }
  if (!rows.count) return
  const { onStartNear, onEndNear } = options
  if (onStartNear && own.isStartNews(own.items, rows.keyAt(0), viewport.isNearStart()))
    onStartNear()
  if (onEndNear && own.isEndNews(own.items, rows.keyAt(rows.count - 1), viewport.isNearEnd()))
    onEndNear()
}

const Windowed: Component<Attrs, Running> = {
  oninit() {
    this.viewport = createViewport(() => redraw(this))
    this.rounds = 0
    this.isStartNews = watchEnd()
    this.isEndNews = watchEnd()
  },
  view({ attrs }) {
    const { items, keyOf, options } = attrs
    const { estimate, id, label } = options
    this.drawing = true
    if (items !== this.items || estimate !== this.rows.estimate) {
      this.items = items
      this.rows = { count: items.length, keyAt: (index) => keyOf(items[index]), estimate }
    }
    const { height, places } = this.viewport.layOut(this.rows, !!options.followsEnd)
    // The browser's own scroll anchoring would correct the position a second time.
    const style = `position:relative;flex:none;overflow-anchor:none;min-height:${height}px`
    return m(
      'div',
      { id, role: 'list', 'aria-label': label, style },
      places.map((place) => viewRow(this, attrs, place)),
    )
  },
  oncreate(vnode) {
    const isolated = (this.isolated = isolate(vnode, undefined))
    const list = vnode.dom as HTMLElement | undefined
    if (list) {
      // A row of the server's HTML may have the focus already.
      const { activeElement } = list.getRootNode() as Document
      const focused = [...list.children].findIndex((row) => row.contains(activeElement ?? null))
      if (focused >= 0) this.viewport.keep(focused)
      // A list that starts hidden, as in a closed tab, is measured when it shows.
      const Observer = list.ownerDocument.defaultView?.IntersectionObserver
      this.appearance = Observer && new Observer(isolated.invalidate)
      this.appearance?.observe(list)
    }
    afterDraw(this, list, vnode.attrs.options)
  },
  onupdate({ dom, attrs }) {
    afterDraw(this, dom as HTMLElement | undefined, attrs.options)
  },
  onremove() {
    listIds.delete(this.viewport)
    this.appearance?.disconnect()
    this.isolated?.release()
    this.viewport.stop()
  },
}

/**
 * `each` for a very long list: it draws only the rows near the screen. It scrolls with the nearest
 * ancestor that scrolls, or else with the window.
 *
 * @example
 * windowed(trees, (tree) => tree.id, viewTree, { estimate: 48 })
 */
export function windowed<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => RowKey,
  view: (item: Item) => Children,
  options: Options<Item>,
): Vnode {
  if (!Array.isArray(items))
    throw new TypeError('windowed needs an array of items. While there are none, pass [].')
  if (!(Number.isFinite(options?.estimate) && options.estimate >= 1)) {
    throw new RangeError(
      `windowed needs a row's typical height in pixels, such as { estimate: 40 }, and got ${options?.estimate}.`,
    )
  }
  return m(Windowed, { items, keyOf, draw: view, options } as Attrs)
}

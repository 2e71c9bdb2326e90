import {
  defaultRangeExtractor,
  elementScroll,
  measureElement,
  observeElementOffset,
  observeElementRect,
  observeWindowOffset,
  observeWindowRect,
  type Range,
  Virtualizer,
  type VirtualizerOptions,
} from '@tanstack/virtual-core'
import { createPlaceKeeper } from './keep-place'
import { offsetOf } from './places'
import { isLaidOut, isWindow, marginOf, paddingOf, type Scroller, scrollerOf } from './scroller'

export type RowKey = string | number | bigint
export type Align = 'start' | 'center' | 'end' | 'auto'

/** The items as virtual-core sees them. It places every row again when `keyAt` is a new function. */
export interface Rows {
  readonly count: number
  readonly keyAt: (index: number) => RowKey
  readonly estimate: number
}

export interface Layout {
  readonly height: number
  /** The rows to draw. Those with no `top` follow one another. */
  readonly places: readonly { readonly index: number; readonly top?: number }[]
}

/** Decides which rows of one list are drawn, and where. */
export interface Viewport {
  /** Before a draw. */
  readonly layOut: (rows: Rows, followsEnd: boolean) => Layout
  /** After a draw: finds what scrolls, measures the rows and corrects the scroll position. */
  readonly measure: (list: HTMLElement) => void
  /** Keeps a row drawn wherever the list is scrolled to. */
  readonly keep: (index: number) => void
  readonly isNearStart: () => boolean
  readonly isNearEnd: () => boolean
  /** Returns false if no row has the key. */
  readonly scrollTo: (key: RowKey, align: Align, done: () => void) => boolean
  readonly cancelScroll: () => void
  readonly stop: () => void
}

type Options = VirtualizerOptions<HTMLElement, HTMLElement>

/** Rows drawn beyond each edge of the screen. */
const OVERSCAN = 5
/** The pixels to fill where nothing can be measured, as on the server. */
const FIRST_SCREEN = 1000
/**
 * virtual-core takes about 8 ms to place 100,000 rows. So it first gets this many, with padding for
 * the rest, and all of them once the reader goes further or the items change.
 */
const FIRST_PLACED = 500

/** A list that follows its end counts as there within this many pixels, since zoom leaves fractions. */
const END_SLACK = 8

function indexOf({ count, keyAt }: Rows, key: RowKey): number {
  for (let index = 0; index < count; index++) if (keyAt(index) === key) return index
  return -1
}

/** The sizes of this many rows that have gone are kept, since a filter may bring them back. */
const SPARE_SIZES = 1000

/** virtual-core keeps the size of every row that it has measured, and a feed has no end of them. */
function forgetSizes(sizes: Map<RowKey, number>, { count, keyAt }: Rows): void {
  if (sizes.size <= 2 * (count + SPARE_SIZES)) return
  const present = new Set(Array.from({ length: count }, (_, index) => keyAt(index)))
  const gone = [...sizes.keys()].filter((key) => !present.has(key))
  for (const key of gone.slice(0, -SPARE_SIZES)) sizes.delete(key)
}

export function createViewport(onChange: () => void): Viewport {
  let rows: Rows
  let core: Virtualizer<HTMLElement, HTMLElement> | undefined
  let scroller: Scroller
  let margin = 0
  let padding = 0
  let placed = FIRST_PLACED
  let followsEnd = false
  /** Such a list is on its way to the end at which it starts. */
  let isLanding = false
  let kept: { key: RowKey; index: number } | undefined

  let lastShown: readonly number[] = []
  let element: HTMLElement
  /** A hidden element's offset reads as 0, and no event tells of the true one when it is shown again. */
  let correctOffset: (() => void) | undefined

  /** `above` is the room to leave above a row that is aligned with the start. */
  function scrollToIndex(index: number, align: Align, above: number, done: () => void): void {
    placed = Infinity
    padding = above
    core!.setOptions(options())
    core!.scrollToIndex(index, { align, onSettled: done })
  }

  function land(): void {
    placed = Infinity
    isLanding = true
    core!.setOptions(options())
    core!.scrollToEnd({
      onSettled() {
        isLanding = false
        onChange()
      },
    })
  }

  const keeper = createPlaceKeeper(({ key, top }, done) => {
    const index = indexOf({ ...rows, keyAt: (at) => `${rows.keyAt(at)}` }, key)
    if (index >= 0) scrollToIndex(index, 'start', top, done)
    return index >= 0
  }, onChange)

  // A hidden list has no size and no offset. virtual-core is not told, or it would drop the rows.
  const observeOffset: Options['observeElementOffset'] = (instance, report) => {
    const observe = isWindow(scroller) ? observeWindowOffset : observeElementOffset
    return observe(instance as never, (offset, isScrolling) => {
      correctOffset = isLaidOut(element) ? undefined : () => report(offsetOf(scroller), false)
      if (!correctOffset) report(offset, isScrolling)
      keeper.check(element, scroller, rows)
    })
  }

  const observeRect: Options['observeElementRect'] = (instance, report) => {
    const observe = isWindow(scroller) ? observeWindowRect : observeElementRect
    return observe(instance as never, (rect) =>
      rect.height || isLaidOut(element) ? report(rect) : keeper.noteHidden(),
    )
  }

  /**
   * With the kept row come its neighbours, so that Tab goes on from it. The rows of a list that was
   * hidden stay until it has scrolled back to them.
   */
  function withKept(range: Range): number[] {
    const shown = defaultRangeExtractor(range)
    if (!keeper.isAway()) lastShown = shown
    if (!kept && lastShown === shown) return shown
    const around = kept ? [kept.index - 1, kept.index, kept.index + 1] : []
    const others = [...lastShown, ...around].filter((at) => at >= 0 && at < range.count)
    return [...new Set([...shown, ...others])].sort((a, b) => a - b)
  }

  /**
   * virtual-core makes up for wrong estimates above the screen only. When the list starts below a
   * header, prepended rows arrive on the screen, and would push what was the first row.
   */
  function holdFirstRow(first: RowKey): void {
    const held = core!
    const offset = held.scrollOffset ?? 0
    if (offset >= margin || held.options.anchorTo !== 'end') return
    const index = indexOf(rows, first)
    if (index <= 0) return
    const isAbove = (row: { index: number }): boolean => row.index < index
    held.shouldAdjustScrollPositionOnItemSizeChange = isAbove
    const nextFrame = (then: () => void): unknown => held.targetWindow?.requestAnimationFrame(then)
    nextFrame(() =>
      nextFrame(() => {
        if (held.shouldAdjustScrollPositionOnItemSizeChange === isAbove)
          held.shouldAdjustScrollPositionOnItemSizeChange = undefined
      }),
    )
  }

  function options(): Options {
    const { keyAt, estimate } = rows
    const count = Math.min(rows.count, placed)
    const isReached = core && margin < (core.scrollOffset ?? 0) + (core.scrollRect?.height ?? 0)
    return {
      count,
      paddingEnd: (rows.count - count) * estimate,
      getItemKey: keyAt,
      estimateSize: () => estimate,
      getScrollElement: () => scroller as HTMLElement,
      observeElementRect: observeRect,
      observeElementOffset: observeOffset,
      // Under `scroll-behavior: smooth`, each correction would cut the scroll before it short.
      scrollToFn: (offset, how, instance) =>
        elementScroll(offset, { ...how, behavior: 'instant' }, instance),
      scrollMargin: margin,
      scrollPaddingStart: padding,
      overscan: OVERSCAN,
      // A new function each time, because the result is cached by it and `kept` may have changed.
      rangeExtractor: (range) => withKept(range),
      // 'end' holds the row being read still when rows come before it. A threshold below 0 turns
      // off its other meaning, which is to stick to the bottom.
      anchorTo: isReached ? 'end' : 'start',
      followOnAppend: followsEnd,
      scrollEndThreshold: followsEnd ? END_SLACK : -1,
      // Hidden rows all measure 0, and any number of those would fit the screen.
      measureElement: (row, entry, instance) =>
        isLaidOut(row)
          ? measureElement(row, entry, instance)
          : (instance.measurementsCache[instance.indexFromElement(row)]?.size ?? estimate),
      onChange,
    }
  }

  return {
    layOut(next, follows) {
      followsEnd = follows
      const before = rows
      rows = next
      if (core && before !== next && before.count) {
        placed = Infinity
        holdFirstRow(before.keyAt(0))
        forgetSizes(core.itemSizeCache, rows)
      }
      if (kept && !(kept.index < rows.count && rows.keyAt(kept.index) === kept.key)) {
        kept.index = indexOf(rows, kept.key)
        if (kept.index < 0) kept = undefined
      }
      if (!core) {
        const length = Math.min(rows.count, Math.ceil(FIRST_SCREEN / rows.estimate))
        const places = Array.from({ length }, (_, index) => ({ index }))
        return { height: rows.count * rows.estimate, places }
      }
      core.setOptions(options())
      if ((core.calculateRange()?.endIndex ?? 0) + OVERSCAN >= placed - 1) {
        placed = Infinity
        core.setOptions(options())
      }
      const places = core
        .getVirtualItems()
        .map(({ index, start }) => ({ index, top: start - margin }))
      return { height: Math.max(core.getTotalSize(), keeper.room()), places }
    },

    measure(list) {
      element = list
      if (!isLaidOut(list)) return keeper.noteHidden()
      const found = scrollerOf(list, followsEnd)
      const above = marginOf(list, found)
      const isNewScroller = found !== scroller
      const hasMoved = isNewScroller || above !== margin
      if (hasMoved) {
        scroller = found
        margin = above
        if (core) core.setOptions(options())
        else core = new Virtualizer(options())
        onChange()
      }
      core!._willUpdate()
      if (followsEnd && isNewScroller) land()
      correctOffset?.()
      correctOffset = undefined
      // First, because measuring corrects the offset by which a place is known.
      keeper.check(list, scroller, rows, hasMoved)
      for (const row of list.children) core!.measureElement(row as HTMLElement)
      // This lets go of the rows that have left.
      core!.measureElement(null)
    },

    keep(index) {
      if (kept?.index === index) return
      kept = { key: rows.keyAt(index), index }
      onChange()
    },

    isNearStart: () => !!core?.range && !isLanding && core.range.startIndex <= OVERSCAN,
    isNearEnd: () => !!core?.range && core.range.endIndex + OVERSCAN >= rows.count - 1,

    scrollTo(key, align, done) {
      const index = indexOf(rows, key)
      if (index < 0) return false
      if (core) scrollToIndex(index, align, paddingOf(scroller), done)
      else done()
      return true
    },

    cancelScroll: () => core?.cancelScroll(),
    stop: () => core?._didMount()(),
  }
}

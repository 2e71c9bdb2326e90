// The open panel takes a strip of the window, and the page is made to do without that strip.
import { styleElement } from '../style-element'

type Edge = 'right' | 'bottom'

/** How many elements are looked at for fixed ones. They are near the top of the tree. */
const MAX_ELEMENTS = 3000
/** The milliseconds from a change to that look, which is too slow for every frame. */
const LOOK_AFTER = 100

export interface Room {
  /** Makes room for the panel as it is now. With none, the page gets the whole window back. */
  readonly fit: (panel: Element | null) => void
}

function fixedElements(): Element[] {
  const fixed: Element[] = []
  const queue: Element[] = document.body ? [document.body] : []
  for (const element of queue) {
    const { position, display } = getComputedStyle(element)
    if (position === 'fixed') fixed.push(element)
    else if (display !== 'none' && queue.length < MAX_ELEMENTS)
      queue.push(...[...element.children].slice(0, MAX_ELEMENTS))
  }
  return fixed
}

/** Moves a fixed element out of the strip. An animation does so without a change to the app's DOM. */
function moveAside(element: Element, edge: Edge, strip: DOMRect): Animation[] {
  const box = element.getBoundingClientRect()
  const [from, to] = edge === 'right' ? [box.left, box.right] : [box.top, box.bottom]
  const [start, end] = edge === 'right' ? [strip.left, strip.right] : [strip.top, strip.bottom]
  // A drawer that waits outside the window stays there.
  if (to <= start + 1 || from >= end) return []
  const style =
    edge === 'right'
      ? { marginRight: `${strip.width}px`, maxWidth: `${Math.min(box.width, start)}px` }
      : { marginBottom: `${strip.height}px`, maxHeight: `${Math.min(box.height, start)}px` }
  return [element.animate([style, style], { fill: 'both' })]
}

/** The rules that let the page be scrolled clear of a strip at the bottom. */
function clearOfBottom(size: number): string {
  const { documentElement: root, body } = document
  const isLocked = [root, body].some(
    (box) => box && /hidden|clip/.test(getComputedStyle(box).overflowY),
  )
  // Where the content overflows a root of fixed height, the root's padding does not come after it.
  const end = body ? body.offsetTop + body.scrollHeight : 0
  const overflows = !!body && body.scrollHeight > body.offsetHeight + 1 && !isLocked
  return [
    isLocked && 'html { overflow-y: auto !important }',
    overflows &&
      `html::after { content: ''; position: absolute; top: ${end}px; width: 1px; height: ${size}px }`,
  ]
    .filter(Boolean)
    .join('\n')
}

export function createRoom(): Room {
  const sheet = styleElement()
  let rules = ''
  let moves: Animation[] = []
  let timer: ReturnType<typeof setTimeout> | undefined

  const undoMoves = (): void => {
    clearTimeout(timer)
    timer = undefined
    for (const move of moves.splice(0)) move.cancel()
  }
  const write = (text: string): void => {
    if (sheet.textContent !== text) sheet.textContent = text
  }

  const look = (edge: Edge, strip: DOMRect): void => {
    undoMoves()
    write(edge === 'bottom' ? rules + clearOfBottom(strip.height) : rules)
    moves = fixedElements().flatMap((element) => moveAside(element, edge, strip))
  }

  return {
    fit(panel) {
      const strip = panel?.getBoundingClientRect()
      if (!strip?.width) {
        undoMoves()
        rules = ''
        return sheet.remove()
      }
      const edge = strip.left > 0 ? 'right' : 'bottom'
      const size = `${edge === 'right' ? strip.width : strip.height}px`
      const space =
        edge === 'right'
          ? `width: auto !important; min-width: 0 !important; margin-right: ${size} !important`
          : `box-sizing: border-box !important; padding-bottom: ${size} !important; scroll-padding-bottom: ${size}`
      const wanted = `@media screen { html { --ulmus-dock-${edge}: ${size}; ${space} } }\n`
      if (wanted === rules) return void (timer ??= setTimeout(look, LOOK_AFTER, edge, strip))
      write((rules = wanted))
      document.head.append(sheet)
      look(edge, strip)
    },
  }
}

/** Where the panel is and how large. Every panel of an origin shares it. */
export interface Layout {
  readonly dock: 'right' | 'bottom'
  /** In pixels, when it is docked to the right. */
  readonly width: number
  /** In pixels, when it is docked to the bottom. */
  readonly height: number
  /** Only the slider is shown. */
  readonly folded: boolean
}

export const MIN_SIZE = { width: 300, height: 180 }
/** The share of the window that the panel may take. */
export const MAX_SHARE = 0.7
/** Up to this width of the window, the panel is always at the bottom. */
export const NARROW = 700

const FIRST: Layout = { dock: 'right', width: 420, height: 340, folded: false }
const KEY = 'ulmus-panel'

/** Storage may be forbidden, full or damaged. The panel then only forgets. */
function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}

/** In a short window, such as a frame, the page keeps at least half. */
const firstHeight = (): number =>
  Math.max(Math.min(FIRST.height, Math.floor(innerHeight / 2)), MIN_SIZE.height)

export function loadLayout(): Layout {
  const { dock, width, height, folded } = Object(
    attempt(() => JSON.parse(localStorage.getItem(KEY)!)),
  ) as Layout
  return {
    dock: dock === 'bottom' ? dock : FIRST.dock,
    width: Number.isFinite(width) ? Math.max(width, MIN_SIZE.width) : FIRST.width,
    height: Number.isFinite(height) ? Math.max(height, MIN_SIZE.height) : firstHeight(),
    folded: folded === true,
  }
}

export const saveLayout = (layout: Layout): void =>
  attempt(() => localStorage.setItem(KEY, JSON.stringify(layout)))

/** Whether the panel of this name was left open in this tab. */
export const wasOpen = (name: string): boolean => attempt(() => sessionStorage[KEY]) === name

export const saveOpen = (name: string, isOpen: boolean): void =>
  attempt(() => {
    if (isOpen) sessionStorage.setItem(KEY, name)
    else if (wasOpen(name)) sessionStorage.removeItem(KEY)
  })

/** The edge that the panel is at in this window. */
export const edgeOf = ({ dock, folded }: Layout): Layout['dock'] =>
  folded || innerWidth <= NARROW ? 'bottom' : dock

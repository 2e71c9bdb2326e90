// The wake of a travel is the redraw that it causes, and all that the redraw schedules. A view's
// hooks run there as if the user had brought the page about, so what they do must not count.

/** How many microtasks in a row are followed. A redraw takes one, and a Zag machine up to eight. */
const GENERATIONS = 16
/** For how many milliseconds a wake lasts in the present. A later timer is the present's own. */
export const WAKE_TIME = 500

/** The globals whose first argument is a callback for later. */
const SCHEDULERS = [
  'setTimeout',
  'setInterval',
  'requestAnimationFrame',
  'requestIdleCallback',
  'ResizeObserver',
  'IntersectionObserver',
]

type Callback = (this: unknown, ...args: unknown[]) => unknown
/** Whether the wake still lasts. */
type Wake = () => boolean

let depth = 0
let restore: (() => void) | undefined

export const isInWake = (): boolean => depth > 0

/** The elements of the panels, which are in the page and no part of it. */
export const panels = /* @__PURE__ */ new WeakSet<object>()

export const isPanel = (target: unknown): boolean => panels.has(target as object)

export function focusedElement(): HTMLElement | null {
  let element = document.activeElement
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement
  return element as HTMLElement | null
}

function replace(owner: object, name: string, make: (old: Callback) => unknown): () => void {
  const members = owner as Record<string, unknown>
  const old = members[name] as Callback | undefined
  if (old) members[name] = make(old)
  return () => void (old && (members[name] = old))
}

/** Makes the page keep its focus, and the callbacks that it schedules join the wake, until undone. */
function takeOver(wake: Wake): () => void {
  const carry = ([callback, ...rest]: unknown[]): unknown[] => [
    typeof callback === 'function' && isInWake()
      ? function (this: unknown, ...args: unknown[]) {
          const call = (): unknown => callback.apply(this, args)
          return wake() ? follow(wake, call) : call()
        }
      : callback,
    ...rest,
  ]
  const carrying: ProxyHandler<Callback> = {
    apply: (target, self, args) => Reflect.apply(target, self, carry(args)),
    construct: (target, args, newTarget) => Reflect.construct(target, carry(args), newTarget),
  }
  const focused = focusedElement()
  const undos = [
    ...SCHEDULERS.map((name) => replace(window, name, (old) => new Proxy(old, carrying))),
    replace(
      window.HTMLElement.prototype,
      'focus',
      (focus) =>
        function (this: Element, ...args: unknown[]) {
          const isOwn = isPanel((this.getRootNode() as ShadowRoot).host)
          if (isOwn || !isInWake()) focus.apply(this, args)
        },
    ),
  ]
  return () => {
    for (const undo of undos) undo()
    // `select`, `showModal` and `blur` move the focus too.
    const now = focusedElement()
    if (now === focused || isPanel(document.activeElement)) return
    now?.blur?.()
    focused?.focus?.({ preventScroll: true })
  }
}

function enter(wake: Wake): void {
  if (!depth++ && typeof document !== 'undefined') restore = takeOver(wake)
}

function leave(): void {
  try {
    if (depth === 1) restore?.()
  } finally {
    if (!--depth) restore = undefined
  }
}

// Microtasks run in order. So those that are queued between two marks run between the marks'
// successors, and no other does.
function mark(step: () => void, generations: number): void {
  step()
  if (generations) queueMicrotask(() => mark(step, generations - 1))
}

function follow<Value>(wake: Wake, work: () => Value): Value {
  mark(() => enter(wake), GENERATIONS)
  try {
    return work()
  } finally {
    mark(leave, GENERATIONS)
  }
}

/** Runs the work that shows another step. Its wake lasts `WAKE_TIME`, and for as long as `isPast`. */
export function withWake(isPast: () => boolean, work: () => void): void {
  const end = performance.now() + WAKE_TIME
  const wake: Wake = () => isPast() || performance.now() < end
  // Mithril keeps `requestAnimationFrame` from when it was loaded, so its frame gets marks too.
  let hasEntered = false
  const frame = (callback: () => void): unknown => globalThis.requestAnimationFrame?.(callback)
  frame(() => (hasEntered = wake()) && enter(wake))
  try {
    follow(wake, work)
  } finally {
    frame(() => hasEntered && leave())
  }
}

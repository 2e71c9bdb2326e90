import { watchDocument, watchWindow } from '../../../../effects/browser/events'
import { watchKey } from '../../../../effects/browser/keys'
import { enterHost, withHost } from '../../../program/host'
import { isolate, type Isolated } from '../../../view/isolate'
import { render, rootOf } from '../../../view/render'
import { flush } from '../../../view/schedule'
import { createVnode } from '../../../view/vnode/hyperscript'
import type { Children } from '../../../view/vnode/types'
import { ORIGIN } from '../browser/device'
import type { Run } from '../run'
import { readView } from '../screen/read-view'
import type { Stage } from '../screen/screen'
import type { Drawing } from '../screen/tags'
import { addressOf } from '../browser/documents'
import type { Simulation } from '../simulation'
import type { Listener } from '../virtual-world'
import type { Arrival } from '../../../server/host'
import { createArrivals, type Seeker } from './arrival'
import { canFocus, type DomWindow, modals } from './focus'
import { readDom } from './read-dom'
import type { SharedWindow, Tenant } from './window'

/** One load of a tab, drawn by the real renderer. */
export interface DomPage {
  readonly window: DomWindow
  readonly drawing: () => Drawing
  readonly focused: () => Element | null | undefined
  /** Does what the user does, with the document, and then lets the page come to rest. */
  readonly act: (work?: () => Run) => Run
  /** Does one task of the browser's, such as dispatching an event, and the microtasks after it. */
  readonly task: <Value>(work: () => Value) => Run<Value>
  /** Runs the frames and timers that are due. */
  readonly frames: () => Run
  readonly focus: (selector: string) => void
  readonly arrive: (arrival: Arrival) => void
  readonly remove: () => void
}

/** Enough for a Zag machine to hear an event, and for the redraw that follows to tell another. */
const MICROTASKS = 24

/** A widget may ask for a frame in each frame, for as long as it is open. */
const MAX_FRAMES = 6

async function microtasks(): Promise<void> {
  for (let count = 0; count < MICROTASKS; count++) await undefined
}

const DOM_SOURCES: readonly unknown[] = [watchWindow, watchDocument, watchKey]

/** `onHookError` takes an error that the view does not throw when it is read with no DOM. */
export function createPage(
  tab: Simulation,
  shared: SharedWindow,
  { view }: Stage,
  onHookError: (error: unknown) => void,
): DomPage {
  const { window } = shared
  const { document } = window
  const { scene, store, host } = tab
  const body = document.createElement('body')
  const root = body.appendChild(document.createElement('div'))
  const timers = new Map<number, { readonly due: number; readonly work: () => void }>()
  const listening = new Map<Listener, (() => void) | void>()
  let lastId = 0
  let isolated: Isolated | undefined
  let drawn: readonly [state: unknown, context: unknown] | undefined
  let viewError: { readonly error: unknown } | undefined
  let snapshot: Drawing | undefined
  let wanted: string | undefined
  let sought: Seeker | undefined
  const arrive = createArrivals()
  let hasAutofocused = false
  let isRemoved = false

  // The window's listeners hear every tab's events, and only those of this tab are for its program.
  const hasTurn = (): boolean => !isRemoved && shared.tenant() === tenant
  const isStale = (): boolean => !drawn || drawn[0] !== store.getState() || drawn[1] !== tab.context
  const readAfresh = (): Drawing => withHost(host!, () => readView(view()))

  function onError(error: unknown): void {
    try {
      readAfresh()
    } catch (thrown) {
      viewError = { error: thrown }
      return
    }
    onHookError(error)
  }

  const Root = {
    oninit: (vnode: unknown) => void (isolated = isolate(vnode, onError)),
    view() {
      drawn = [store.getState(), tab.context]
      viewError = undefined
      return view(hasTurn)
    },
  }

  function listen(): void {
    const wanted = isRemoved ? [] : tab.world.listeners
    for (const [listener, stop] of listening)
      if (!wanted.includes(listener) && listening.delete(listener)) stop?.()
    for (const listener of wanted) {
      const { source, emit } = listener
      if (listening.has(listener) || !DOM_SOURCES.includes(source.start)) continue
      const hear = (event: unknown): unknown => hasTurn() && emit(event)
      listening.set(listener, source.start(hear, source.input as never))
    }
  }

  function redraw(): void {
    if (isRemoved) return
    snapshot = undefined
    if (!isolated) render(root, createVnode(Root, {}, undefined) as unknown as Children)
    else if (isStale()) isolated.invalidate()
    flush()
    listen()
  }

  const tenant: Tenant = {
    body,
    schedule(work, ms) {
      timers.set(++lastId, { due: scene.clock.time + (ms || 0), work })
      return lastId
    },
    cancel: (id) => void timers.delete(id),
    report: (error) => void scene.errors.push(error),
    afterListener: redraw,
  }
  const enter = (): (() => void) => shared.enter(tenant, addressOf(tab) ?? `${ORIGIN}/`)
  const dueTimers = (): number[] =>
    [...timers].filter(([, { due }]) => due <= scene.clock.time).map(([id]) => id)

  function* task<Value>(work: () => Value): Run<Value> {
    let value: Value
    tab.perform(() => {
      value = work()
      redraw()
    })
    yield microtasks()
    tab.perform(redraw)
    return value!
  }

  function moveFocus(): void {
    if (wanted) body.querySelector<HTMLElement>(wanted)?.focus()
    wanted = undefined
    const active = document.activeElement as HTMLElement
    if (active !== body && !canFocus(active)) active.blur()
    const found = sought?.()
    if (found && document.activeElement === body) found.focus()
    if (document.activeElement !== body) sought = undefined
    // A document gives way to `autofocus` once.
    const first =
      !hasAutofocused && [...body.querySelectorAll<HTMLElement>('[autofocus]')].find(canFocus)
    if (first && document.activeElement === body) first.focus()
    hasAutofocused ||= !!first
  }

  function* frames(): Run {
    yield* task(() => (redraw(), moveFocus()))
    for (
      let frame = 0;
      frame < MAX_FRAMES && (dueTimers().length || isStale() || wanted);
      frame++
    ) {
      for (const id of dueTimers()) {
        const timer = timers.get(id)
        if (timers.delete(id)) yield* task(timer!.work)
      }
      yield* task(moveFocus)
    }
  }

  /** What a redraw leaves to microtasks needs the globals too. */
  function atOnce(work: () => void): void {
    const leave = enter()
    try {
      withHost(host!, work)
    } finally {
      void microtasks().then(leave)
    }
  }

  return {
    window,
    task,
    frames,
    drawing() {
      if (isStale()) atOnce(() => tab.perform(redraw))
      if (viewError) throw viewError.error
      return (snapshot ??= readDom(body, rootOf(root), () => readAfresh().duplicateKeys))
    },
    focused: () => (hasTurn() ? document.activeElement : tenant.focused),
    *act(work) {
      if (!work && !isStale() && !wanted && !dueTimers().length && snapshot) return
      const leave = enter()
      const leaveHost = enterHost(host!)
      try {
        if (work) {
          // The user's own doing ends the search for what had the focus.
          sought = undefined
          yield* work()
        }
        if (!isRemoved) yield* frames()
      } finally {
        leaveHost()
        leave()
      }
    },
    focus: (selector) => void (wanted = selector),
    arrive: (arrival) => atOnce(() => (sought = arrive(arrival) ?? sought)),
    remove() {
      isRemoved = true
      for (const dialog of modals) if (body.contains(dialog)) modals.delete(dialog)
      const leave = enter()
      try {
        isolated?.release()
        listen()
        withHost(host!, () => render(root, null))
      } finally {
        void microtasks().then(leave)
      }
    },
  }
}

import { watchDocument, watchWindow } from '../../../../effects/browser/events'
import { watchKey } from '../../../../effects/browser/keys'
import { enterHost, withHost } from '../../../program/host'
import type { Arrival } from '../../../server/host'
import { isolate, type Isolated } from '../../../view/isolate'
import { render, rootOf } from '../../../view/render'
import { flush } from '../../../view/schedule'
import { createVnode } from '../../../view/vnode/hyperscript'
import type { Children } from '../../../view/vnode/types'
import { ORIGIN } from '../browser/device'
import { addressOf } from '../browser/documents'
import type { Coroutine } from '../coroutine'
import type { ScreenHost } from '../screen/driver'
import { readView } from '../screen/read-view'
import type { Snapshot } from '../screen/tags'
import type { Tab } from '../state'
import type { Listener } from '../virtual-world'
import { createArrivals, type FocusFinder } from './arrival'
import { canFocus, type DomWindow, modals } from './focus'
import { readDom } from './read-dom'
import type { SharedWindow, WindowClient } from './window'

/** One load of a tab, drawn by the real renderer. */
export interface DomPage {
  readonly window: DomWindow
  readonly snapshot: () => Snapshot
  readonly focused: () => Element | null | undefined
  /** Does what the user does, with the document, and then lets the page come to rest. */
  readonly act: (work?: () => Coroutine) => Coroutine
  /** Does one task of the browser's, such as dispatching an event, and the microtasks after it. */
  readonly task: <Value>(work: () => Value) => Coroutine<Value>
  /** Runs the frames and timers that are due. */
  readonly frames: () => Coroutine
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
  tab: Tab,
  shared: SharedWindow,
  { view }: ScreenHost,
  onHookError: (error: unknown) => void,
): DomPage {
  const { window } = shared
  const { document } = window
  const { simulation, store, host } = tab
  const body = document.createElement('body')
  const root = body.appendChild(document.createElement('div'))
  const timers = new Map<number, { readonly due: number; readonly work: () => void }>()
  const listening = new Map<Listener, (() => void) | void>()
  let lastId = 0
  let isolated: Isolated | undefined
  let drawn: readonly [state: unknown, context: unknown] | undefined
  let viewError: { readonly error: unknown } | undefined
  let cached: Snapshot | undefined
  let wanted: string | undefined
  let findFocus: FocusFinder | undefined
  const arrive = createArrivals()
  let hasAutofocused = false
  let isRemoved = false

  // The window's listeners hear every tab's events, and only those of this tab are for its program.
  const isActive = (): boolean => !isRemoved && shared.client() === client
  const isStale = (): boolean => !drawn || drawn[0] !== store.getState() || drawn[1] !== tab.context
  const readAfresh = (): Snapshot => withHost(host!, () => readView(view()))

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
      return view(isActive)
    },
  }

  function listen(): void {
    const wanted = isRemoved ? [] : tab.world.listeners
    for (const [listener, stop] of listening)
      if (!wanted.includes(listener) && listening.delete(listener)) stop?.()
    for (const listener of wanted) {
      const { source, emit } = listener
      if (listening.has(listener) || !DOM_SOURCES.includes(source.start)) continue
      const onEvent = (event: unknown): unknown => isActive() && emit(event)
      listening.set(listener, source.start(onEvent, source.input as never))
    }
  }

  function redraw(): void {
    if (isRemoved) return
    cached = undefined
    if (!isolated) render(root, createVnode(Root, {}, undefined) as unknown as Children)
    else if (isStale()) isolated.invalidate()
    flush()
    listen()
  }

  const client: WindowClient = {
    body,
    schedule(work, ms) {
      timers.set(++lastId, { due: simulation.clock.time + (ms || 0), work })
      return lastId
    },
    cancel: (id) => void timers.delete(id),
    report: (error) => void simulation.errors.push(error),
    afterListener: redraw,
  }
  const enter = (): (() => void) => shared.enter(client, addressOf(tab) ?? `${ORIGIN}/`)
  const dueTimers = (): number[] =>
    [...timers].filter(([, { due }]) => due <= simulation.clock.time).map(([id]) => id)

  function* task<Value>(work: () => Value): Coroutine<Value> {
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
    const found = findFocus?.()
    if (found && document.activeElement === body) found.focus()
    if (document.activeElement !== body) findFocus = undefined
    // A document obeys `autofocus` only once.
    const first =
      !hasAutofocused && [...body.querySelectorAll<HTMLElement>('[autofocus]')].find(canFocus)
    if (first && document.activeElement === body) first.focus()
    hasAutofocused ||= !!first
  }

  function* frames(): Coroutine {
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
    snapshot() {
      if (isStale()) atOnce(() => tab.perform(redraw))
      if (viewError) throw viewError.error
      return (cached ??= readDom(body, rootOf(root), () => readAfresh().duplicateKeys))
    },
    focused: () => (isActive() ? document.activeElement : client.focused),
    *act(work) {
      if (!work && !isStale() && !wanted && !dueTimers().length && cached) return
      const leave = enter()
      const leaveHost = enterHost(host!)
      try {
        if (work) {
          // Once the user acts, the router no longer tries to restore the focus.
          findFocus = undefined
          yield* work()
        }
        if (!isRemoved) yield* frames()
      } finally {
        leaveHost()
        leave()
      }
    },
    focus: (selector) => void (wanted = selector),
    arrive: (arrival) => atOnce(() => (findFocus = arrive(arrival) ?? findFocus)),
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

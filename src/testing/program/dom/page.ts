import { watchDocument, watchWindow } from '../../../../effects/browser/events'
import { watchKey } from '../../../../effects/browser/keys'
import { enterHost, withHost } from '../../../program/host'
import type { Arrival } from '../../../server/host'
import { ORIGIN } from '../browser/device'
import { addressOf } from '../browser/documents'
import type { Coroutine } from '../coroutine'
import type { Snapshot } from '../screen/tags'
import type { Tab } from '../state'
import type { Listener } from '../virtual-world'
import { createArrivals, type FocusFinder } from './arrival'
import { canFocus, type DomWindow } from './focus'
import { modals } from './live-tags'
import type { RendererKind } from './renderer'
import { createTimers } from './timers'
import type { WindowClient } from './window'

/** One load of a tab, drawn on jsdom. */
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
  /** Draws the current state at once. */
  readonly draw: () => void
  readonly focus: (selector: string) => void
  readonly arrive: (arrival: Arrival) => void
  readonly remove: () => void
}

/** Enough for a Zag machine to hear an event, and for the redraw that follows to tell another. */
const MICROTASKS = 24

/** A component may dispatch after each redraw. This many are awaited after one task. */
const MAX_REDRAWS = 20

async function microtasks(): Promise<void> {
  for (let count = 0; count < MICROTASKS; count++) await undefined
}

export const DOM_SOURCES: readonly unknown[] = [watchWindow, watchDocument, watchKey]

/** The microtasks of the synchronous redraws of frameworks. They must end before a step begins. */
const unfinished = /* @__PURE__ */ new Set<Promise<void>>()

export function createPage(
  tab: Tab,
  { window: windowOf, create, isFramework }: RendererKind,
): DomPage {
  const shared = windowOf()
  const { window } = shared
  const { document } = window
  const { simulation, host } = tab
  const body = document.createElement('body')
  const root = body.appendChild(document.createElement('div'))
  const timers = createTimers(simulation.clock, isFramework)
  const listening = new Map<Listener, (() => void) | void>()
  let cached: Snapshot | undefined
  let wanted: string | undefined
  let findFocus: FocusFinder | undefined
  const arrive = createArrivals()
  let hasAutofocused = false
  let isRemoved = false
  /** Whether its frames have run since it last drew outside a step. */
  let hasRested = false

  // The window's listeners hear every tab's events, and only those of this tab are for its program.
  const isActive = (): boolean => !isRemoved && shared.client() === client
  const renderer = create({ window, body, root, timers, isActive })
  const { isStale } = renderer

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

  function redraw(work = (): void => {}): void {
    if (isRemoved) return work()
    try {
      renderer.update(work)
    } finally {
      cached = undefined
    }
    listen()
  }

  const client: WindowClient = {
    body,
    timers,
    overrides: renderer.overrides ?? [],
    url: () => addressOf(tab) ?? `${ORIGIN}/`,
    report: (error) => void simulation.errors.push(error),
    afterListener: () => void (isFramework || redraw()),
    // A listener that outlives its page belongs to a library, which adds it only once.
    isMuted: () => isFramework && !isRemoved && !isActive(),
  }
  const enter = (): (() => void) => shared.enter(client)

  function* task<Value>(work: () => Value): Coroutine<Value> {
    let value: Value
    tab.perform(() => redraw(() => void (value = work())))
    for (let count = 0, isDone = false; !isDone; count++) {
      yield microtasks()
      // A framework may draw what it is told now in further microtasks.
      isDone = !isFramework || !isStale() || isRemoved || count === MAX_REDRAWS
      tab.perform(redraw)
    }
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
    yield* task(() => (isFramework || redraw(), moveFocus()))
    const hasWork = (): boolean =>
      !isRemoved && (renderer.hasChanged?.() || timers.hasDue() || isStale() || !!wanted)
    for (let round = 0; round < timers.maxRounds && hasWork(); round++) {
      for (const work of timers.takeDue()) yield* task(work)
      yield* task(moveFocus)
    }
  }

  /** What a redraw leaves to microtasks needs the globals too. */
  function atOnce(work: () => void): void {
    const leave = enter()
    try {
      withHost(host!, work)
    } finally {
      if (isFramework) leave()
      else void microtasks().then(leave)
    }
  }

  /** Keeps the document through a framework's microtasks. The test's own code goes on without it. */
  async function finishDrawing(): Promise<void> {
    await undefined
    const leave = enter()
    try {
      await microtasks()
      withHost(host!, redraw)
    } catch (error) {
      simulation.errors.push(error)
    } finally {
      leave()
    }
  }

  function draw(): void {
    if (!isStale()) return
    if (isFramework) {
      hasRested = false
      // It is begun first, so that it has the document before the framework's microtasks run.
      const finished: Promise<void> = finishDrawing().then(() => void unfinished.delete(finished))
      unfinished.add(finished)
    }
    atOnce(() => tab.perform(redraw))
  }

  return {
    window,
    task,
    frames,
    draw,
    snapshot() {
      draw()
      return unfinished.size ? renderer.read() : (cached ??= renderer.read())
    },
    focused: () => (isActive() ? document.activeElement : client.focused),
    *act(work) {
      if (unfinished.size) yield Promise.all(unfinished)
      const isDrawn = isFramework ? hasRested : cached
      if (!work && !isStale() && !wanted && !timers.hasDue() && isDrawn) return
      const leave = enter()
      const leaveHost = enterHost(host!)
      try {
        if (work) {
          // Once the user acts, the router no longer tries to restore the focus.
          findFocus = undefined
          yield* work()
        }
        // The focus can move only to what has been drawn.
        if (isFramework && isStale()) yield* task(() => {})
        if (!isRemoved) yield* frames()
        hasRested = true
      } finally {
        leaveHost()
        leave()
      }
    },
    focus: (selector) => void (wanted = selector),
    arrive(arrival) {
      shared.updateUrl()
      if (!renderer.navigated?.(arrival)) atOnce(() => (findFocus = arrive(arrival) ?? findFocus))
    },
    remove() {
      isRemoved = true
      for (const dialog of modals) if (body.contains(dialog)) modals.delete(dialog)
      atOnce(() => {
        listen()
        renderer.remove()
      })
    },
  }
}

// Draws a page with the view layer that a screen mounts.
import { notePassword } from '../../../history/passwords'
import type { Jsdom } from '../dom/load-jsdom'
import { readDom } from '../dom/read-dom'
import type { Renderer, RendererKind, Surface } from '../dom/renderer'
import type { Tab } from '../state'
import { createAddressBar } from './address-bar'
import { pageGlobals } from './globals'
import { overlaysIn } from './overlays'
import type { Screen } from './screen'
import { programFor, viewStoreOf } from './view-store'
import { frameworkWindow } from './window'

function createRenderer(tab: Tab, screen: Screen<unknown>, surface: Surface): Renderer {
  const { window, body, root, timers } = surface
  const { simulation } = tab
  const ids = new Map<string, string>()
  let unmount: (() => void) | undefined
  let hasMounted = false
  let isRemoved = false
  let depth = 0
  const viewStore = viewStoreOf(
    tab,
    () => isRemoved,
    () => depth > 0,
  )
  const addressBar = createAddressBar(tab, timers)

  let hasChanged = false
  const observer = new window.MutationObserver(() => (hasChanged = true))
  observer.observe(body, { subtree: true, childList: true })

  function act(work: () => void): void {
    // A view layer's `act` may leave its updates undone if the work throws.
    const thrown: unknown[] = []
    const guarded = (): void => {
      try {
        work()
      } catch (error) {
        thrown.push(error)
      }
    }
    depth++
    try {
      if (screen.act) screen.act(guarded)
      else guarded()
    } finally {
      depth--
    }
    if (thrown.length) throw thrown[0]
  }

  function mount(): void {
    hasMounted = true
    unmount = screen.mount({
      root,
      store: viewStore.store,
      program: programFor(tab, viewStore.store),
      attrs: Object(simulation.args[0]),
      onError: (error) => void simulation.errors.push(error),
      onCrash: (error) => void tab.crashes.push(error),
    })
  }

  const renumber = (id: string): string => ids.get(id) ?? ids.set(id, `id${ids.size + 1}`).get(id)!

  return {
    overrides: pageGlobals(tab, window, timers, addressBar.history),
    navigated: addressBar.navigated,
    isStale: () => !hasMounted || viewStore.isStale() || addressBar.hasEvents(),
    hasChanged() {
      const answer = observer.takeRecords().length > 0 || hasChanged
      hasChanged = false
      return answer
    },
    update(work) {
      act(() => {
        work()
        if (isRemoved) return
        if (!hasMounted) mount()
        viewStore.notify()
        addressBar.dispatchEvents(window)
      })
      // An exported history masks what these have held.
      Array.from(body.getElementsByTagName('input')).forEach((input, at) =>
        notePassword(tab.passwords, input, at),
      )
    },
    read() {
      const snapshot = readDom(
        body,
        (element) =>
          Object.fromEntries((screen.eventsOf?.(element) ?? []).map((type) => [`on${type}`, true])),
        () => [],
      )
      const { generatedIds } = screen
      for (const { attrs } of generatedIds ? snapshot.tags : [])
        for (const [name, value] of Object.entries(attrs))
          if (typeof value === 'string') attrs[name] = value.replace(generatedIds!, renumber)
      return { ...snapshot, ...overlaysIn(snapshot, root) }
    },
    remove() {
      isRemoved = true
      observer.disconnect()
      act(() => unmount?.())
    },
  }
}

export const screenRenderer = (
  tab: Tab,
  screen: Screen<unknown>,
  load: () => Jsdom,
): RendererKind => ({
  isFramework: true,
  window: () => frameworkWindow(load),
  create: (surface) => createRenderer(tab, screen, surface),
})

import { flushSync, mount, unmount } from 'svelte'
import { createElmishRootComponent } from '../../../adapters/svelte/index'
import type { Screen, ScreenStore } from '../program/mount/screen'
import { Unsupported } from '../program/screen/driver'
import { handlersUnder } from './handlers'

/** Node gets Svelte's server build, whose `mount` throws. */
function checkBuild(target: HTMLElement): void {
  try {
    void unmount(mount(() => ({}), { target }))
  } catch (cause) {
    throw new Unsupported(
      "Svelte was built for a server. In Vitest, set test.environment to 'jsdom', and resolve.conditions to ['browser'].",
      { cause },
    )
  }
}

/**
 * A screen that draws with Svelte 5. `start` mounts the app for a tab's store, and returns what `mount`
 * gave. Without it, the program's own view is drawn.
 *
 * @example
 * const screen = svelteScreen((store, target) => mount(App, { target, props: { store } }))
 */
export function svelteScreen<State = never, Action = unknown>(
  start?: (store: ScreenStore<State, Action>, target: HTMLElement) => object,
): Screen<State, Action> {
  return {
    eventsOf: (element) => handlersUnder(element, 'events'),
    mount({ root, store, program, attrs }) {
      checkBuild(root)
      const app =
        start?.(store, root) ??
        mount(createElmishRootComponent(program), { target: root, props: attrs })
      return () => void unmount(app)
    },
    act(work) {
      work()
      flushSync()
    },
  }
}

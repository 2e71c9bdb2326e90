import { type App, createApp, createCommentVNode, render as renderVnode } from 'vue'
import { createElmishRootComponent } from '../../../adapters/vue'
import type { Screen, ScreenStore } from '../program/mount/screen'
import { Unsupported } from '../program/screen/driver'
import { handlersUnder } from './handlers'

/** Vue makes its nodes with the `document` that it found when it was imported. */
function checkDocument(root: HTMLElement): void {
  try {
    renderVnode(createCommentVNode(), root)
    renderVnode(null, root)
  } catch (cause) {
    throw new Unsupported(
      "Vue was imported while there was no document. In Vitest, set test.environment to 'jsdom'.",
      { cause },
    )
  }
}

/**
 * A screen that draws with Vue. `create` returns the app for a tab's store, and the screen mounts it.
 * Without it, the program's own view is drawn.
 *
 * @example
 * testProgram({ ...program, screen: vueScreen((store) => createApp(App, { store })) })
 */
export function vueScreen<State = never, Action = unknown>(
  create?: (store: ScreenStore<State, Action>) => App,
): Screen<State, Action> {
  return {
    eventsOf: (element) =>
      handlersUnder(element, '_vei').map((name) =>
        name.replace(/^on:?|(Once|Passive|Capture)+$/g, '').toLowerCase(),
      ),
    mount({ root, store, program, attrs, onError }) {
      checkDocument(root)
      const app = create?.(store) ?? createApp(createElmishRootComponent(program), { ...attrs })
      app.config.errorHandler ??= onError
      app.mount(root)
      return () => app.unmount()
    },
    act(work) {
      // Vue skips a handler that was added in the same millisecond as the event began, by this time
      // stamp. The kit's clock stands still between steps, so every event is marked as later.
      const { prototype } = document.createEvent('Event').constructor
      prototype._vts = Infinity
      try {
        work()
      } finally {
        delete prototype._vts
      }
    },
  }
}

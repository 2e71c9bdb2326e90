import { type App, createApp, createCommentVNode, render as renderVnode } from 'vue'
import { createElmishRootComponent } from '../../../adapters/vue/index'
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

function checkApp(app: App | undefined): void {
  // `mount` returns the root component, which warns when it is asked for a member that it lacks.
  if (app && 'mount' in app && 'config' in app) return
  throw new TypeError(
    'The function of vueScreen must return the app, as in (store) => createApp(App, { store }). Do not call mount: the screen does that.',
  )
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
      const app = create
        ? create(store)
        : createApp(createElmishRootComponent(program), { ...attrs })
      checkApp(app)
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

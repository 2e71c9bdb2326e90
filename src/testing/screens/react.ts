import * as React from 'react'
import { createRoot } from 'react-dom/client'
import { createElmishRootComponent } from '../../../adapters/react/root'
import type { Screen, ScreenStore } from '../program/mount/screen'

const ID_PREFIX = 'ulmus-'

/** React 18 and 19 write an id as `:ulmus-r1:`, `«ulmus-r1»` or `_ulmus-r_1_`. */
const IDS = /ulmus-r_?[\da-v]+/g

/**
 * If `react-dom` was imported while there was no `window`, it takes the browser for Internet Explorer
 * 9, and learns of typed text only through `attachEvent`.
 */
function addAttachEvent({ HTMLInputElement, HTMLTextAreaElement }: typeof globalThis): void {
  const wrappers = new WeakMap<object, EventListener>()
  for (const { prototype } of [HTMLInputElement, HTMLTextAreaElement]) {
    if ('attachEvent' in prototype) continue
    Object.assign(prototype, {
      attachEvent(this: Element, _type: string, listener: EventListener) {
        wrappers.set(this, (event) => listener(Object.assign(event, { propertyName: 'value' })))
        this.addEventListener('input', wrappers.get(this)!)
      },
      detachEvent(this: Element) {
        this.removeEventListener('input', wrappers.get(this)!)
      },
    })
  }
}

/** React listens at the root, and keeps each element's props under a key with a random end. */
function eventsOf(element: Element): string[] {
  const key = Object.keys(element).find((name) => name.startsWith('__reactProps$'))
  const props: Record<string, unknown> = key ? Reflect.get(element, key) : {}
  return Object.keys(props)
    .filter((name) => /^on[A-Z]/.test(name) && props[name])
    .map((name) => name.slice(2).toLowerCase())
}

/**
 * A screen that draws with React. `render` returns the app for a tab's store. Without it, the
 * program's own view is drawn.
 *
 * @example
 * testProgram({ ...program, screen: reactScreen((store) => <App store={store} />) })
 */
export function reactScreen<State = never, Action = unknown>(
  render?: (store: ScreenStore<State, Action>) => React.ReactNode,
): Screen<State, Action> {
  /** For each mounted root, the function that renders its element again. */
  const roots = new Map<HTMLElement, () => void>()

  return {
    eventsOf,
    generatedIds: IDS,
    mount({ root, store, program, attrs, onCrash }) {
      addAttachEvent(globalThis)
      const element = render
        ? render(store)
        : React.createElement(createElmishRootComponent(program), attrs)
      const reactRoot = createRoot(root, { identifierPrefix: ID_PREFIX, onCaughtError: onCrash })
      roots.set(root, () => reactRoot.render(element))
      return () => {
        roots.delete(root)
        reactRoot.unmount()
      }
    },
    act(work) {
      if (!React.act)
        throw new Error(
          'reactScreen needs React 18.3 or later, with a NODE_ENV other than production.',
        )
      const flags = globalThis as { IS_REACT_ACT_ENVIRONMENT?: boolean | undefined }
      const before = flags.IS_REACT_ACT_ENVIRONMENT
      flags.IS_REACT_ACT_ENVIRONMENT = true
      try {
        React.act(() => {
          work()
          // An update from a promise waits in React's scheduler. Another update of the same root
          // moves it to the queue of `act`. The element is the same, so no component runs for this.
          for (const [root, renderAgain] of roots) if (root.isConnected) renderAgain()
        })
      } finally {
        flags.IS_REACT_ACT_ENVIRONMENT = before
      }
    },
  }
}

import { windowOf } from './native'
import { instanceOf } from './flat'

/** `window.event` leaves out events in shadow trees. Weak, so that it keeps no node alive. */
let inShadow: WeakRef<Event> | undefined

export function noteEvent(event: Event, node: Node): void {
  if (event !== windowOf(node)?.event && !inShadow?.deref()?.eventPhase)
    inShadow = new WeakRef(event)
}

/** The event being dispatched. A browser runs microtasks, and so redraws, between its listeners. */
export function currentEvent(node: Node): Event | undefined {
  const event = inShadow?.deref()
  return event?.eventPhase ? event : windowOf(node)?.event
}

export function handlerOf(
  node: EventTarget,
  event: Event,
): EventListenerOrEventListenerObject | undefined {
  const handler = instanceOf(node)?.attrs?.[`on${event.type}`] as EventListenerObject | undefined
  return typeof handler === 'function' || typeof handler?.handleEvent === 'function'
    ? handler
    : undefined
}

export const callHandler = (handler: unknown, element: Element, event: Event): unknown =>
  typeof handler === 'function'
    ? handler.call(element, event)
    : (handler as EventListenerObject | undefined)?.handleEvent?.(event)

/** Whether what the user just did has yet to reach a handler that may read a control, or to take effect. */
export function moreHandlersFollow(node: Node): boolean {
  const event = currentEvent(node)
  if (!event) return false
  const path = event.composedPath()
  return (
    // A form is reset after its event.
    event.type === 'reset' ||
    // For these, `click` and `input` come ahead of `change`.
    (/^(click|input)$/.test(event.type) &&
      /^(checkbox|radio|select)/.test((path[0] as HTMLInputElement)?.type)) ||
    (event.bubbles &&
      !event.cancelBubble &&
      path.slice(path.indexOf(event.currentTarget!) + 1).some((later) => handlerOf(later, event)))
  )
}

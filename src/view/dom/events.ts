import { domOf, native } from './native'
import { hold, holdControls, noteComposition } from './controls'
import { callHandler, currentEvent, handlerOf, noteEvent } from './current-event'
import { failLate } from './errors'
import { instanceOf, tagElement } from './flat'
import { Flag, type Instance } from './instance'
import { refocusing } from './move-node'

type AfterHandler = (listener: Instance, target: Instance | undefined) => void

let redrawAround: AfterHandler

/** Whoever starts passes says what follows a handler. */
export function setAfterHandler(callback: AfterHandler): void {
  redrawAround = callback
}

/** For an event on its way, the elements that got their handler after it began. */
const latecomers = new WeakMap<Event, Node[]>()

/** The one listener of every element. It reads the newest handler, so a new closure costs nothing. */
function onEvent(event: Event & { redraw?: boolean }): void {
  const element = event.currentTarget as Element
  const instance = instanceOf(element)!
  const handler = handlerOf(element, event)
  if (!handler || refocusing || latecomers.get(event)?.includes(element)) return

  const target = event.target as HTMLInputElement
  const redraw = (): unknown => event.redraw === false || redrawAround(instance, instanceOf(target))
  const failed = (error: unknown): void => failLate(instance, error)
  // Checking one radio unchecks another.
  if (target.type === 'radio') holdControls(event, '[type=radio]')
  // A view that hears of a toggle has the last word on `open`.
  if (event.type === 'toggle' && !(instance.flags & (Flag.Custom | Flag.Mithril))) hold(instance)

  noteEvent(event, element)
  try {
    const result = callHandler(handler, element, event)
    if (result === false) {
      event.preventDefault()
      event.stopPropagation()
    } else if ((result as PromiseLike<unknown> | undefined)?.then)
      void Promise.resolve(result).catch(failed).finally(redraw)
  } catch (error) {
    failed(error)
  } finally {
    redraw()
  }
}

/**
 * Lists are full of click handlers that never fire, and `addEventListener` is slow. So a click gets
 * its listeners on its way down. They are real ones: bubbling and `currentTarget` are the browser's.
 */
function listenAlongPath(event: Event): void {
  for (const node of event.composedPath())
    if (instanceOf(node)?.attrs?.onclick) native(node).addEventListener('click', onEvent)
}

/** For a handler that comes or goes. */
export function setHandler(instance: Instance, name: string, handler: unknown): void {
  tagElement(instance)
  if (name !== 'onclick') {
    domOf(instance)[handler ? 'addEventListener' : 'removeEventListener'](name.slice(2), onEvent)
  }
  const event = !(instance.flags & Flag.New) && currentEvent(instance.dom!)
  if (event && name === `on${event.type}`)
    latecomers.set(event, [...(latecomers.get(event) ?? []), instance.dom!])
}

export function listenAtRoot(root: Node, method: 'addEventListener' | 'removeEventListener'): void {
  root[method]('click', listenAlongPath, true)
  root[method]('reset', holdControls, true)
  root[method]('compositionstart', noteComposition, true)
  root[method]('compositionend', noteComposition, true)
}

import type { Coroutine } from '../coroutine'
import { activate } from '../screen/activation'
import { lightDismiss } from '../screen/disclosure'
import type { ScreenHost } from '../screen/driver'
import { canFocus } from './focus'
import { tagOf } from './live-tags'
import type { DomPage } from './page'
import { pointer, Transfer } from './polyfills'
import { userAgentOf } from './user-agent'

/** Dispatches an event of the mouse, and gives whether its default action is to follow. */
function fire(
  page: DomPage,
  target: Element,
  type: string,
  fields: object = {},
): Coroutine<boolean> {
  const { MouseEvent, PointerEvent = MouseEvent, DragEvent } = page.window
  const Kind = /^(drag|drop)/.test(type)
    ? DragEvent
    : type.startsWith('pointer')
      ? PointerEvent
      : MouseEvent
  const bubbles = !/^(mouse|pointer)(enter|leave)$/.test(type)
  const { dataTransfer, ...rest } = fields as { dataTransfer?: Transfer }
  const init = {
    bubbles,
    cancelable: bubbles,
    composed: true,
    pointerType: 'mouse',
    isPrimary: true,
    width: 1,
    height: 1,
    pointerId: 1,
  }
  const event = Object.assign(
    new Kind(type, { ...init, ...rest }),
    dataTransfer && { dataTransfer },
  )
  return page.task(() => target.dispatchEvent(event))
}

function* moveTo(page: DomPage, target: HTMLElement): Coroutine {
  const from = pointer.over?.isConnected ? pointer.over : undefined
  pointer.over = target
  const outside = (inner: Element | undefined, other: Element | undefined): Element[] =>
    inner && !inner.contains(other ?? null)
      ? [inner, ...outside(inner.parentElement ?? undefined, other)]
      : []
  const { dispatchEvent } = page.window.EventTarget.prototype
  const cross = (elements: Element[], type: string): Coroutine<void> =>
    page.task(() =>
      elements.forEach((one) => dispatchEvent.call(one, new page.window.MouseEvent(type))),
    )
  for (const kind of from === target ? [] : ['pointer', 'mouse']) {
    if (from) yield* fire(page, from, `${kind}out`, { relatedTarget: target })
    yield* cross(outside(from, target), `${kind}leave`)
    yield* fire(page, target, `${kind}over`, { relatedTarget: from })
    yield* cross(outside(target, from).reverse(), `${kind}enter`)
  }
  yield* fire(page, target, 'pointermove')
  yield* fire(page, target, 'mousemove')
}

/** Returns whether the mouse events follow, which a prevented `pointerdown` stops. */
function* pressOn(page: DomPage, target: HTMLElement): Coroutine<boolean> {
  yield* moveTo(page, target)
  const hasMouse = yield* fire(page, target, 'pointerdown', { buttons: 1, pressure: 0.5 })
  if (hasMouse && !(yield* fire(page, target, 'mousedown', { buttons: 1, detail: 1 }))) return true
  let focusable: HTMLElement | null = target
  while (focusable && !canFocus(focusable)) focusable = focusable.parentElement
  yield* page.task(() =>
    focusable ? focusable.focus() : (target.ownerDocument.activeElement as HTMLElement).blur(),
  )
  return hasMouse
}

export function* click(page: DomPage, screenHost: ScreenHost, target: HTMLElement): Coroutine {
  const hasMouse = yield* pressOn(page, target)
  // Leaving a field may have disabled or removed what was to be clicked.
  if (!target.isConnected) return
  const agent = userAgentOf(page, screenHost, 1)
  if (target.ownerDocument.querySelector('[popover]'))
    yield* page.task(() => lightDismiss(agent, tagOf(target)))
  yield* fire(page, target, 'pointerup')
  if (target.matches(':disabled')) return
  if (hasMouse) yield* fire(page, target, 'mouseup', { detail: 1 })
  yield* activate(agent, tagOf(target))
}

function draggableAround(element: HTMLElement | null): HTMLElement | null {
  while (element && !element.draggable) element = element.parentElement
  return element
}

/** HTML's drag and drop, onto the top left corner of the target. */
export function* drag(page: DomPage, from: HTMLElement, to: HTMLElement): Coroutine {
  const elements = from.ownerDocument.body.querySelectorAll('*')
  pointer.rows = new Map(Array.from(elements, (element, row) => [element, row]))
  try {
    yield* dragAndDrop(page, from, to)
  } finally {
    pointer.rows = undefined
  }
}

function* dragAndDrop(page: DomPage, from: HTMLElement, to: HTMLElement): Coroutine {
  const source = draggableAround(from)
  const dataTransfer = new Transfer()
  const fireDrag = (target: Element, type: string): Coroutine<boolean> =>
    fire(page, target, type, {
      dataTransfer,
      clientX: 1,
      clientY: target.getBoundingClientRect().top + 1,
    })
  if (source?.localName === 'a') {
    for (const format of ['text/plain', 'text/uri-list'])
      dataTransfer.setData(format, (source as HTMLAnchorElement).href)
  }

  yield* pressOn(page, from)
  if (!source || !(yield* fireDrag(source, 'dragstart'))) return
  yield* fire(page, source, 'pointercancel')
  yield* page.frames()
  yield* fireDrag(source, 'drag')
  pointer.over = to
  dataTransfer.dropEffect = /^(copy|link)/.exec(dataTransfer.effectAllowed)?.[0] ?? 'move'
  yield* fireDrag(to, 'dragenter')
  const isTaken = !(yield* fireDrag(to, 'dragover')) && dataTransfer.dropEffect !== 'none'
  yield* page.frames()
  if (!isTaken) dataTransfer.dropEffect = 'none'
  yield* fireDrag(to, isTaken ? 'drop' : 'dragleave')
  if (source.isConnected) yield* fireDrag(source, 'dragend')
  yield* moveTo(page, to)
}

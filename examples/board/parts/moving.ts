// Functions for the `dom` attr, which let the pointer move cards, and animate every move.
import { draggable, dropTargetForElements } from '@atlaskit/pragmatic-drag-and-drop/element/adapter'
import autoAnimate from '@formkit/auto-animate'

export const dragged = (id: string) => (element: HTMLElement) => {
  const detach = draggable({ element, getInitialData: () => ({ id }) })
  return () => {
    detach()
    // AutoAnimate puts a removed row back while it fades, where it would be a second link.
    element.replaceChildren()
  }
}

/** `drop` gets the card, and the card that it was dropped above. */
export const dropZone = (drop: (id: string, below?: string) => void) => (element: HTMLElement) =>
  dropTargetForElements({
    element,
    onDrop({ source, location }) {
      const below = [...element.querySelectorAll<HTMLElement>('li')].find((row) => {
        const { top, height } = row.getBoundingClientRect()
        return row !== source.element && top + height / 2 > location.current.input.clientY
      })
      drop(source.data.id as string, below?.dataset.id)
    },
  })

/** AutoAnimate measures every row at each change, which is too slow for more than this many. */
const MAX_ANIMATED = 100

/** It does nothing for a user who prefers reduced motion. */
export function animate(list: HTMLElement) {
  const rows = [...list.children]
  if (rows.length > MAX_ANIMATED) return
  const { destroy } = autoAnimate(list, { duration: 160 })
  return () => {
    // Each of the first rows has a timer, which keeps running if the row left before it was measured.
    list.append(...rows.filter((row) => row.parentNode !== list))
    destroy?.()
  }
}

// Hooks that let the pointer move cards, and that animate every move.
import { draggable, dropTargetForElements } from '@atlaskit/pragmatic-drag-and-drop/element/adapter'
import autoAnimate from '@formkit/auto-animate'
import type { HookVnode } from 'ulmus'

/** The hooks that keep a library attached to an element for as long as that is on the page. */
const attached = (attach: (element: HTMLElement) => (() => void) | undefined) => ({
  oncreate: ({ dom, state }: HookVnode) => void (state.detach = attach(dom as HTMLElement)),
  onremove: ({ state }: HookVnode) => (state.detach as (() => void) | undefined)?.(),
})

export const dragged = (id: string) =>
  attached((element) => draggable({ element, getInitialData: () => ({ id }) }))

/** `drop` gets the card, and the card that it was dropped above. */
export const dropZone = (drop: (id: string, below: string | undefined) => void) =>
  attached((element) =>
    dropTargetForElements({
      element,
      onDrop({ source, location }) {
        const below = [...element.querySelectorAll<HTMLElement>('li')].find((row) => {
          const { top, height } = row.getBoundingClientRect()
          return row !== source.element && top + height / 2 > location.current.input.clientY
        })
        drop(source.data.id as string, below?.dataset.id)
      },
    }),
  )

/** AutoAnimate measures every row at each change, which is too slow for more than this many. */
const MAX_ANIMATED = 100

/** It does nothing for a user who prefers reduced motion. */
export const animated = attached((list) =>
  list.children.length > MAX_ANIMATED ? undefined : autoAnimate(list, { duration: 160 }).destroy,
)

import { m } from '../../src/view/vnode/hyperscript'
import type { Children } from '../../src/view/vnode/types'
import { edgeOf, MAX_SHARE, MIN_SIZE } from './layout'
import type { PanelProps } from './props'

/** The pixels that an arrow key adds. */
const GROWTH: Readonly<Record<string, number>> = {
  ArrowLeft: 20,
  ArrowUp: 20,
  ArrowRight: -20,
  ArrowDown: -20,
}

/** The panel's inner edge, which resizes it by a drag or the arrow keys. */
export function viewHandle({ state: { layout }, dispatch }: PanelProps): Children {
  const isRight = edgeOf(layout) === 'right'
  const side = isRight ? 'width' : 'height'
  const most = Math.round((isRight ? innerWidth : innerHeight) * MAX_SHARE)
  const now = Math.min(layout[side], most)
  const resize = (size: number): void =>
    dispatch({
      type: 'laidOut',
      to: { [side]: Math.round(Math.max(MIN_SIZE[side], Math.min(size, most))) },
    })

  return m('.handle[role=separator][tabindex=0][aria-label=Resize]', {
    'aria-orientation': isRight ? 'vertical' : 'horizontal',
    'aria-valuemin': Math.min(MIN_SIZE[side], most),
    'aria-valuemax': most,
    'aria-valuenow': now,
    onpointerdown: ({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId),
    onpointermove({ currentTarget, pointerId, clientX, clientY }) {
      if (!currentTarget.hasPointerCapture(pointerId)) return
      const { right, bottom } = currentTarget.parentElement!.getBoundingClientRect()
      resize(isRight ? right - clientX : bottom - clientY)
    },
    onkeydown(event) {
      if (!Object.hasOwn(GROWTH, event.key)) return
      event.preventDefault()
      resize(now + GROWTH[event.key])
    },
  })
}

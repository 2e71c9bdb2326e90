/** Half the width of a slider's thumb, in pixels. Its middle never reaches the ends of the track. */
const THUMB_RADIUS = 8

export interface SliderDrag {
  /** Goes on with the drag that is under way, if there is one. */
  readonly takeOver: () => void
  readonly stop: () => void
}

/** A browser ends the drag of a slider that is moved in the document, as into a modal dialog. */
export function watchSliderDrag(root: ShadowRoot): SliderDrag {
  const controller = new window.AbortController()
  const options = { capture: true, signal: controller.signal }
  let slider: HTMLInputElement | undefined
  let isTakenOver = false

  const onDown = (event: Event): void => {
    const [target] = event.composedPath() as HTMLInputElement[]
    slider = target.type === 'range' && root.contains(target) ? target : undefined
    isTakenOver = false
  }
  const onMove = ({ buttons, clientX }: PointerEvent): void => {
    if (!buttons) slider = undefined
    if (!slider || !isTakenOver) return
    const { left, width } = slider.getBoundingClientRect()
    const share = (clientX - left - THUMB_RADIUS) / (width - 2 * THUMB_RADIUS)
    const before = slider.value
    slider.valueAsNumber = Math.round(share * +slider.max)
    if (slider.value !== before) slider.dispatchEvent(new Event('input', { bubbles: true }))
  }
  addEventListener('pointerdown', onDown, options)
  addEventListener('pointermove', onMove, options)
  return { takeOver: () => void (isTakenOver = true), stop: () => controller.abort() }
}

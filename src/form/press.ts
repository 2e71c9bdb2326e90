// An error that appeared during a press would move the button from under the pointer, and the click
// would miss. Firefox sets `:active` only after the blur, so the press is followed by its events.

/** What waits for the press that is under way, if there is one. */
let waiting: (() => void)[] | undefined

function onPress({ type }: Event): void {
  const due = waiting
  waiting = type === 'mousedown' ? [] : undefined
  due?.forEach((work) => work())
}

/** It can be called any number of times. A menu or a drag takes the release, so other events end a press too. */
export function watchPresses(): void {
  for (const type of ['mousedown', 'mouseup', 'dragend', 'input', 'keydown'])
    // React Native has a `window`, with no events.
    globalThis.window?.addEventListener?.(type, onPress, true)
}

/** Runs `work` now, or just before the click that ends the press. */
export const afterPress = (work: () => void): unknown => (waiting ? waiting.push(work) : work())

export const isPressed = (): boolean => !!waiting

import { host, hosted } from '../../src/program/host'

/** Looks in the document, and then in its open shadow roots. */
function find(root: ParentNode, selector: string): HTMLElement | null {
  let found = root.querySelector<HTMLElement>(selector)
  for (const { shadowRoot } of found ? [] : root.querySelectorAll('*')) {
    found ??= shadowRoot && find(shadowRoot, selector)
  }
  return found
}

// A hidden tab gets no frames.
const nextFrame = (): Promise<unknown> =>
  new Promise((resolve) => {
    globalThis.requestAnimationFrame?.(resolve)
    setTimeout(resolve, 100)
  })

/**
 * An effect function that focuses the first element matching `selector`, after the redraw that the
 * same action causes. It rejects if there is none, or if that element takes no focus.
 *
 * @example
 * Effect.from({ promise: focus, input: '#name' })
 */
export const focus = /* @__PURE__ */ hosted(async function focus(
  selector: string,
  { signal }: { readonly signal?: AbortSignal | undefined } = {},
): Promise<void> {
  if (host) return host.focus?.(selector)
  let focused: Element | undefined
  const attempt = (): Element | null => {
    signal?.throwIfAborted()
    const element = find(document, selector)
    if (element && element !== focused) {
      element.focus()
      if ((element.getRootNode() as Document).activeElement === element) focused = element
    }
    return element
  }
  // Most redraws are a microtask. Focusing right after it loses no keystroke, and still counts as
  // the user's gesture, which a phone needs to show its keyboard.
  await undefined
  attempt()
  // Other view layers, and redraws after a click on a checkbox, come later.
  await nextFrame()
  const element = attempt()
  if (focused) return
  throw new Error(
    element
      ? `"${selector}" takes no focus. Show and enable it, or give it tabindex="-1".`
      : `Nothing matches "${selector}" after the redraw, so nothing was focused.`,
  )
})

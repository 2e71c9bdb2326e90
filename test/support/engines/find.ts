// Runs in the page.
import { computeAccessibleName, getRole, isInaccessible } from 'dom-accessibility-api'

/**
 * A CSS selector, or a description whose parts must all match. `name` (the accessible name) and
 * `text` match a part of the element's own. The search enters open shadow roots, though one
 * selector cannot span two trees: use `within` for that.
 */
export type Target =
  string | { css?: string; role?: string; name?: string; text?: string; within?: Target }

const descendants = (scope: Element | Document | ShadowRoot): Element[] => [
  ...('shadowRoot' in scope && scope.shadowRoot ? descendants(scope.shadowRoot) : []),
  ...[...scope.querySelectorAll('*')].flatMap((element) =>
    element.shadowRoot ? [element, ...descendants(element.shadowRoot)] : element,
  ),
]

export function findAll(target: Target): Element[] {
  const { css, role, name, text, within } =
    typeof target === 'string' ? ({ css: target } as Exclude<Target, string>) : target
  const found = (within ? findAll(within) : [document])
    .flatMap(descendants)
    .filter(
      (element) =>
        (!css || element.matches(css)) &&
        (!role || (getRole(element) === role && !isInaccessible(element))) &&
        (!name || computeAccessibleName(element).includes(name)) &&
        (!text || (!element.matches('script, style') && element.textContent!.includes(text))),
    )
  // An element's text is also that of its ancestors.
  return text && !css && !role
    ? found.filter((outer) => !found.some((inner) => inner !== outer && outer.contains(inner)))
    : found
}

/** The middle of an element that is ready for a click, or else what is in the way. */
export async function pointOf(element: Element): Promise<[number, number] | string> {
  const middle = () => {
    const box = [...element.getClientRects()].find(({ width, height }) => width && height)
    return box && ([box.x + box.width / 2, box.y + box.height / 2] as [number, number])
  }
  const hit = (point) => (element.getRootNode() as Document).elementFromPoint(point[0], point[1])
  if (!middle()) return 'is not visible'
  if (element.matches(':disabled')) return 'is disabled'
  if (!element.contains(hit(middle())))
    element.scrollIntoView({ block: 'center', inline: 'center', behavior: 'instant' })
  const before = middle()
  await new Promise(requestAnimationFrame)
  const point = middle()
  if (!point || String(point) !== String(before)) return 'is moving'
  return element.contains(hit(point)) ? point : `is under <${hit(point)?.localName}>`
}

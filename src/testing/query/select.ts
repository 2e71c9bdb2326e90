/** A quoted string, which is passed over, or `:contains(…)` with its text quoted or bare. */
const CONTAINS =
  /"[^"]*"|'[^']*'|:contains\((?:\s*"([^"]*)"\s*|\s*'([^']*)'\s*|((?:[^()]|\([^()]*\))*))\)/g

/**
 * `querySelectorAll` with `:contains(text)`. Standing alone, that matches only the innermost
 * elements with the text, so that a click on it reaches the button and not the page.
 */
export function select(root: Element, selector: string): Element[] {
  const marks: [Element, string][] = []
  const css = selector.replace(
    CONTAINS,
    (match: string, double?: string, single?: string, bare?: string, offset = 0) => {
      const text = double ?? single ?? bare
      if (text === undefined) return match
      const mark = `data-contains-${offset}`
      const alone = /(^|[\s>+~,])$/.test(selector.slice(0, offset))
      const hasText = (element: Element): boolean => element.textContent.includes(text)
      for (const element of root.querySelectorAll('*')) {
        if (hasText(element) && !(alone && [...element.children].some(hasText))) {
          marks.push([element, mark])
        }
      }
      return `[${mark}]`
    },
  )

  // The browser's own engine then does the rest, so :contains works inside :not and :has too.
  for (const [element, mark] of marks) element.setAttribute(mark, '')
  try {
    return [...root.querySelectorAll(css)]
  } catch (cause) {
    throw new SyntaxError(`"${selector}" is not a CSS selector.`, { cause })
  } finally {
    for (const [element, mark] of marks) element.removeAttribute(mark)
  }
}

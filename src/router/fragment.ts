import { decode } from '../url/escaping'

/** The element that a fragment names, by HTML's rule: an id or an anchor's name, as it is or decoded. */
export function indicatedBy(fragment: string): HTMLElement | undefined {
  for (const name of fragment ? [fragment, decode(fragment)] : []) {
    const element =
      document.getElementById(name) ??
      [...document.getElementsByName(name)].find(({ localName }) => localName === 'a')
    if (element) return element
  }
}

/** Opens what hides the element, as the browser does before it scrolls to a fragment. */
export function reveal(element: Element): void {
  for (let at: Element | null = element; at; at = at.parentElement) {
    if (at.getAttribute('hidden') === 'until-found') {
      at.dispatchEvent(new Event('beforematch', { bubbles: true }))
      at.removeAttribute('hidden')
    }
    if (at.matches('details > :not(summary)')) at.parentElement!.setAttribute('open', '')
  }
  element.scrollIntoView()
}

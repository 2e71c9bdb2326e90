// The elements that scroll by themselves, and that the app has marked with `data-scroll`.

export const markedPanes = (): HTMLElement[] => [
  ...document.querySelectorAll<HTMLElement>('[data-scroll]'),
]

const MAIN = 'main,[role=main]'

/** Such a pane scrolls the page in the window's place. */
export const holdsMain = (pane: Element): boolean =>
  pane.matches(MAIN) || !!pane.querySelector(MAIN)

/** Enough texts to tell new content from a changed count or mark. */
const SAMPLE = 20

function sampleTexts(pane: Element): (readonly [Node, string | null])[] {
  const walker = document.createTreeWalker(pane, NodeFilter.SHOW_TEXT)
  const nodes: Node[] = []
  while (walker.nextNode()) if (walker.currentNode.nodeValue!.trim()) nodes.push(walker.currentNode)
  const gap = Math.ceil(nodes.length / SAMPLE)
  return nodes.filter((_, index) => index % gap === 0).map((node) => [node, node.nodeValue])
}

/**
 * Returns a function to call on each frame after a navigation. It sends the pane to its top once most
 * of its text has been replaced, since a page is then drawn in it. It returns whether it is done.
 */
export function resettingIfReplaced(pane: Element): () => boolean {
  const texts = sampleTexts(pane)
  const { scrollTop: top } = pane
  return () => {
    const gone = texts.filter(([node, text]) => !node.isConnected || node.nodeValue !== text)
    if (gone.length <= texts.length / 2) return false
    const { scrollTop, scrollHeight, clientHeight } = pane
    // A windowed list replaces its rows when it is scrolled. Shorter content moves the offset too.
    const isScrolled =
      Math.abs(scrollTop - Math.min(top, scrollHeight - clientHeight)) > clientHeight / 2
    if (!isScrolled) pane.scrollTo({ left: 0, top: 0, behavior: 'instant' })
    return true
  }
}

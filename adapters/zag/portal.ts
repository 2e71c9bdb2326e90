import { m } from '../../src/view/vnode/hyperscript'
import type { Children, Vnode } from '../../src/view/vnode/types'

function moveOut(element: HTMLElement): () => void {
  const root = element.getRootNode()
  // Styles and ids end at a shadow root, so the content stays inside it.
  const isShadow = root.nodeType === root.DOCUMENT_FRAGMENT_NODE
  ;(isShadow ? root : element.ownerDocument.body).appendChild(element)
  return () => element.remove()
}

/**
 * Shows its children at the end of the body, or of their shadow root, where no ancestor clips or
 * transforms them. They are still part of the view, and the server renders them in place.
 */
export const portal = (...children: Children[]): Vnode =>
  // The outer element keeps the place among the siblings.
  m('div', { style: { display: 'contents' } }, m('div', { dom: moveOut }, children))

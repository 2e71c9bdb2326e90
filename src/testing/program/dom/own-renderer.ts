import { withHost } from '../../../program/host'
import { watchMismatches } from '../../../view/checks/mismatches'
import { adoptChildren } from '../../../view/hydration/adopt'
import { pass } from '../../../view/patch/pass'
import { isolate, type Isolated } from '../../../view/isolate'
import { render, rootOf } from '../../../view/render'
import { flush } from '../../../view/schedule'
import { createVnode } from '../../../view/vnode/hyperscript'
import type { Children } from '../../../view/vnode/types'
import type { ScreenHost } from '../screen/driver'
import { readView } from '../screen/read-view'
import type { Snapshot } from '../screen/tags'
import type { Tab } from '../state'
import type { Jsdom } from './load-jsdom'
import { givenAttrs, readDom } from './read-dom'
import type { Renderer, RendererKind, Surface } from './renderer'
import { createDom, type SharedWindow, shareWindow } from './window'

/** The members of the window that widgets expect to be globals. */
const GLOBALS =
  /^(window|document|navigator|location|getComputedStyle|getSelection|matchMedia|(request|cancel)AnimationFrame|(set|clear)(Timeout|Interval)|CSS|Node|NodeFilter|Text|Element|Document|DocumentFragment|ShadowRoot|DOMRect|DataTransfer|AbortController|SVGElement|HTML(Input|Select|TextArea|Button|Form|Anchor|Dialog|Div|IFrame)?Element|(Mutation|Resize|Intersection)Observer|(Custom|Mouse|Pointer|Keyboard|Focus|Input|Drag|Submit)?Event)$/

let shared: SharedWindow | undefined

/** Ulmus's renderer. `onHookError` takes an error that the view does not throw when it is read with no DOM. */
export function ownRenderer(
  tab: Tab,
  { view }: ScreenHost,
  load: () => Jsdom,
  onHookError: (error: unknown) => void,
): RendererKind {
  function create({ body, root, isActive }: Surface): Renderer {
    const { store, host } = tab
    let isolated: Isolated | undefined
    let drawn: readonly [state: unknown, context: unknown] | undefined
    let viewError: { readonly error: unknown } | undefined
    let isRemoved = false

    const isStale = (): boolean =>
      !drawn || drawn[0] !== store.getState() || drawn[1] !== tab.context
    const readAfresh = (): Snapshot => withHost(host!, () => readView(view()))

    function onError(error: unknown): void {
      try {
        readAfresh()
      } catch (thrown) {
        viewError = { error: thrown }
        return
      }
      onHookError(error)
    }

    /** Puts the server's HTML in the root, for the first render to take over. A mismatch fails the step. */
    function prepareHydration(html: string): void {
      const instance = rootOf(root)
      const report = (message: string): void => void tab.simulation.errors.push(new Error(message))
      root.innerHTML = html
      instance.adopt = (_, children) => {
        instance.adopt = undefined
        adoptChildren(instance, pass!, children, watchMismatches(root, pass!.after, report))
      }
    }

    const Root = {
      oninit: (vnode: unknown) => void (isolated = isolate(vnode, onError)),
      view() {
        // Here storage answers at once, so the state may have moved on from the server's already.
        const { toHydrate } = tab
        tab.toHydrate = undefined
        drawn = toHydrate ? undefined : [store.getState(), tab.context]
        viewError = undefined
        return toHydrate ? tab.viewAt(toHydrate.state) : view(isActive)
      },
    }

    return {
      isStale,
      update(work) {
        work()
        if (isRemoved) return
        if (tab.toHydrate) prepareHydration(tab.toHydrate.html)
        if (!isolated) render(root, createVnode(Root, {}, undefined) as unknown as Children)
        if (isStale()) isolated?.invalidate()
        flush()
      },
      read() {
        if (viewError) throw viewError.error
        const given = givenAttrs(rootOf(root))
        return readDom(
          body,
          (element) => given.get(element),
          () => readAfresh().duplicateKeys,
        )
      },
      remove() {
        isRemoved = true
        isolated?.release()
        render(root, null)
      },
    }
  }

  return {
    create,
    isFramework: false,
    window: () => (shared ??= shareWindow(createDom(load()), { globals: GLOBALS })),
  }
}

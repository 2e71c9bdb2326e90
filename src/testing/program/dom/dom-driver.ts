import { messageOf } from '../../../history/print-value'
import type { Coroutine } from '../coroutine'
import { screenRenderer } from '../mount/renderer'
import { submit, submitButtonOf } from '../screen/activation'
import type { Control } from '../screen/controls'
import {
  CHOOSE_A_SCREEN,
  type Driver,
  NeedsScreen,
  type ScreenHost,
  Unsupported,
} from '../screen/driver'
import { createFastDriver } from '../screen/fast-driver'
import { isDisabled } from '../screen/fields'
import type { Tag } from '../screen/tags'
import type { Tab } from '../state'
import { type } from './forms'
import { press } from './keyboard'
import { tagOf } from './live-tags'
import { findJsdom, type Jsdom } from './load-jsdom'
import { click, drag } from './mouse'
import { ownRenderer } from './own-renderer'
import { createPage, type DomPage } from './page'
import type { RendererKind } from './renderer'
import { userAgentOf } from './user-agent'

/** Drives a page on jsdom, where hooks run and components keep their state. */
function createDomDriver(tab: Tab, screenHost: ScreenHost, kind: RendererKind): Driver {
  let current: DomPage | undefined
  const page = (): DomPage => (current ??= createPage(tab, kind))

  function use(tag: Tag, work: (page: DomPage, element: HTMLElement) => Coroutine): Coroutine {
    const now = page()
    return now.act(() => work(now, tag.element!))
  }

  const clickOn = (now: DomPage, element: HTMLElement): Coroutine => click(now, screenHost, element)

  function* pressIn(now: DomPage, { name }: Control, element: HTMLElement, key: string): Coroutine {
    if (!element.contains(now.focused() ?? null)) yield* now.task(() => element.focus())
    if (!now.focused()?.isConnected || now.focused()!.localName === 'body')
      throw new TypeError(`"${name}" takes no focus, so no key can be pressed in it.`)
    yield* now.frames()
    yield* press(now, screenHost, key)
  }

  return {
    snapshot: () => page().snapshot(),
    focused: () =>
      page()
        .snapshot()
        .tags.find(({ element }) => element === page().focused()),
    click: ({ tag }) => use(tag, clickOn),
    type: ({ tag }, text) => use(tag, (now) => type(now, tag, text)),
    press: (control, key) =>
      control
        ? use(control.tag, (now, element) => pressIn(now, control, element, key))
        : page().act(() => press(page(), screenHost, key)),
    *submit({ tag }) {
      const button = submitButtonOf(tag, page().snapshot())
      if (!button) yield* use(tag, (now, form) => submit(userAgentOf(now, screenHost), tagOf(form)))
      else if (!isDisabled(button)) yield* use(button, clickOn)
    },
    drag: (from, to) => use(from.tag, (now, element) => drag(now, element, to.tag.element!)),
    flush: () => page().act(),
    draw: () => void (kind.isFramework && page().draw()),
    focus: (selector) => page().focus(selector),
    arrive: (arrival) => current?.arrive(arrival),
    clear() {
      current?.remove()
      current = undefined
    },
  }
}

const NEEDS_JSDOM = 'needs jsdom, and Node 20.16 or later. Run: npm install --save-dev jsdom'

let found: { readonly load: (() => Jsdom) | undefined } | undefined

const jsdom = (): (() => Jsdom) | undefined => (found ??= { load: findJsdom() }).load

/** Whether this tab's view can be drawn on a DOM. */
export function canUseDom(tab: Tab, fast: Driver = tab.driver!): boolean {
  try {
    return !!jsdom() && !fast.snapshot().isForeign
  } catch (error) {
    // Any other view that fails does so on either screen, when it is read.
    return !(error instanceof NeedsScreen)
  }
}

/**
 * The driver that `screen` or `dom` asks for. Without those options, it uses a DOM wherever it can.
 */
export function createDriver(tab: Tab, screenHost: ScreenHost, dom: boolean | undefined): Driver {
  const { screen } = tab.simulation.subject
  if (screen) {
    if (dom === false)
      throw new Unsupported('A screen draws on jsdom. Remove dom: false, or the screen.')
    if (!jsdom()) throw new Unsupported(`A screen ${NEEDS_JSDOM}`)
    return createDomDriver(tab, screenHost, screenRenderer(tab, screen, jsdom()!))
  }
  const fast = createFastDriver(tab, screenHost)
  if (dom === false) return fast
  let chosen: Driver | undefined
  let wanted: string | undefined

  function onHookError(error: unknown): void {
    if (dom) return void tab.simulation.errors.push(error)
    if (chosen !== fast)
      console.warn(
        `Ulmus: A hook of the view failed on jsdom, so this test goes on with no DOM and no hooks. Give the program browser: { dom: true } to make that an error, or dom: false.\n${messageOf(error)}`,
      )
    chosen = fast
  }

  function driver(): Driver {
    if (chosen) return chosen
    const isPossible = canUseDom(tab, fast)
    if (dom && !isPossible) {
      throw new Unsupported(
        jsdom()
          ? `dom: true needs a view of Ulmus, with no root component inside it. This one is of another kind. ${CHOOSE_A_SCREEN}`
          : `dom: true ${NEEDS_JSDOM}`,
      )
    }
    chosen = isPossible
      ? createDomDriver(tab, screenHost, ownRenderer(tab, screenHost, jsdom()!, onHookError))
      : fast
    if (wanted) chosen.focus(wanted)
    return chosen
  }

  return {
    snapshot() {
      // A hook that fails during the first read switches to the fast driver, so the page is read
      // again.
      driver().snapshot()
      return driver().snapshot()
    },
    focused: () => driver().focused(),
    click: (control) => driver().click(control),
    type: (control, text) => driver().type(control, text),
    press: (control, key) => driver().press(control, key),
    submit: (form) => driver().submit(form),
    drag: (from, to) => driver().drag(from, to),
    flush: () => driver().flush(),
    draw() {},
    focus: (selector) => (chosen ? chosen.focus(selector) : void (wanted = selector)),
    arrive: (arrival) => chosen?.arrive(arrival),
    clear: () => chosen?.clear(),
  }
}

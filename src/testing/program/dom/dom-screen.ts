import { messageOf } from '../../../history/print-value'
import type { Run } from '../run'
import { type Control, isFolded, submitButtonOf } from '../screen/controls'
import { createFastScreen } from '../screen/fast-screen'
import { isDisabled } from '../screen/fields'
import { type Screen, type Stage, Unknowable } from '../screen/screen'
import type { Tag } from '../screen/tags'
import type { Simulation } from '../simulation'
import { submit, type } from './forms'
import { press } from './keyboard'
import { findJsdom, type Jsdom } from './load-jsdom'
import { click, drag } from './mouse'
import { createPage, type DomPage } from './page'
import { sharedWindow } from './window'

/** A screen on jsdom, with the real renderer: hooks run, and components keep their state. */
function createDomScreen(
  tab: Simulation,
  stage: Stage,
  load: () => Jsdom,
  onHookError: (error: unknown) => void,
): Screen {
  let current: DomPage | undefined
  const page = (): DomPage => (current ??= createPage(tab, sharedWindow(load), stage, onHookError))

  /** Opens each closed `details` on the way to the element, and then does the work. */
  function use(tag: Tag, work: (page: DomPage, element: HTMLElement) => Run): Run {
    const now = page()
    return now.act(function* () {
      for (let at: Tag | undefined = tag; at; at = at.parent)
        if (isFolded(at)) at.parent!.element!.setAttribute('open', '')
      yield* work(now, tag.element!)
    })
  }

  function* clickOn(now: DomPage, element: HTMLElement): Run {
    if (element.hasAttribute('popovertarget'))
      throw new Unknowable(
        'jsdom has no popovers, so only a browser can tell what this button does.',
      )
    yield* click(now, stage, element)
  }

  function* pressIn(now: DomPage, { name }: Control, element: HTMLElement, key: string): Run {
    if (!element.contains(now.focused() ?? null)) yield* now.task(() => element.focus())
    if (!now.focused()?.isConnected || now.focused()!.localName === 'body')
      throw new TypeError(`"${name}" takes no focus, so no key can be pressed in it.`)
    yield* now.frames()
    yield* press(now, stage, key)
  }

  return {
    drawing: () => page().drawing(),
    focused: () =>
      page()
        .drawing()
        .tags.find(({ element }) => element === page().focused()),
    click: ({ tag }) => use(tag, clickOn),
    type: ({ tag }, text) => use(tag, (now) => type(now, tag, text)),
    press: (control, key) =>
      control
        ? use(control.tag, (now, element) => pressIn(now, control, element, key))
        : page().act(() => press(page(), stage, key)),
    *submit({ tag }) {
      const button = submitButtonOf(tag, page().drawing())
      if (!button) yield* use(tag, (now, form) => submit(now, stage, form as HTMLFormElement))
      else if (!isDisabled(button)) yield* use(button, clickOn)
    },
    drag: (from, to) => use(from.tag, (now, element) => drag(now, element, to.tag.element!)),
    rest: () => page().act(),
    focus: (selector) => page().focus(selector),
    arrive: (arrival) => current?.arrive(arrival),
    clear() {
      current?.remove()
      current = undefined
    },
  }
}

let found: { readonly load: (() => Jsdom) | undefined } | undefined

const jsdom = (): (() => Jsdom) | undefined => (found ??= { load: findJsdom() }).load

/** Whether this tab's view can be drawn on a DOM. */
export function canUseDom(tab: Simulation, fast: Screen = tab.screen!): boolean {
  try {
    return !!jsdom() && !fast.drawing().isForeign
  } catch {
    // A view that fails does so on either screen, when it is read.
    return true
  }
}

/** The screen that the `dom` option asks for. Without that, it is a DOM wherever one can be had. */
export function createScreen(tab: Simulation, stage: Stage, dom: boolean | undefined): Screen {
  const fast = createFastScreen(tab, stage)
  if (dom === false) return fast
  let chosen: Screen | undefined
  let wanted: string | undefined

  function onHookError(error: unknown): void {
    if (dom) return void tab.scene.errors.push(error)
    if (chosen !== fast)
      console.warn(
        `Ulmus: A hook of the view failed on jsdom, so this test goes on with no DOM and no hooks. Give the program browser: { dom: true } to make that an error, or dom: false.\n${messageOf(error)}`,
      )
    chosen = fast
  }

  function screen(): Screen {
    if (chosen) return chosen
    const isPossible = canUseDom(tab, fast)
    if (dom && !isPossible) {
      throw new Unknowable(
        jsdom()
          ? 'dom: true needs a view of Ulmus, with no root component inside it. This one is of another kind.'
          : 'dom: true needs jsdom, and Node 20.16 or later. Run: npm install --save-dev jsdom',
      )
    }
    chosen = isPossible ? createDomScreen(tab, stage, jsdom()!, onHookError) : fast
    if (wanted) chosen.focus(wanted)
    return chosen
  }

  return {
    drawing() {
      // Drawing it may be what shows that the DOM will not do.
      screen().drawing()
      return screen().drawing()
    },
    focused: () => screen().focused(),
    click: (control) => screen().click(control),
    type: (control, text) => screen().type(control, text),
    press: (control, key) => screen().press(control, key),
    submit: (form) => screen().submit(form),
    drag: (from, to) => screen().drag(from, to),
    rest: () => screen().rest(),
    focus: (selector) => (chosen ? chosen.focus(selector) : void (wanted = selector)),
    arrive: (arrival) => chosen?.arrive(arrival),
    clear: () => chosen?.clear(),
  }
}

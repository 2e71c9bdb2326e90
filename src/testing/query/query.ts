import { mount } from '../../view/render'
import { flush, redraw } from '../../view/schedule'
import type { Children, FunctionComponent, HookVnode, NoAttrs } from '../../view/vnode/types'
import type { Attributes } from '../../view/vnode/vnode'
import { type EventFields, fireEvent } from './fire-event'
import { keyFields } from './keys'
import { printHtml } from './print-html'
import { select } from './select'
import { viewOfSubject } from './subject'
import { testDocument } from './test-document'

/** Fires an event at the first match, then redraws unless `silent`. */
type Fire = (selector: string, fields?: EventFields | null, silent?: boolean) => void

/** `key` is a character, a name such as "enter", or a `keyCode`. `value` is set on the element. */
type FireKey = (
  selector: string,
  key: string | number,
  options?: EventFields & { readonly value?: string; readonly silent?: boolean },
) => void

const EVENTS = [
  'click',
  'dblclick',
  'focus',
  'blur',
  'mousedown',
  'mouseup',
  'mouseover',
  'mouseout',
  'mouseenter',
  'mouseleave',
] as const

/** Assertions. One that fails throws an error with the HTML. */
interface Should {
  readonly have: {
    /** There is a match for the selector, or for each of them. */
    (selector: string | readonly string[]): void
    /** There are exactly `count` matches. */
    (count: number, selector: string): void
    readonly at: { readonly least: (count: number, selector: string) => void }
  }
  readonly contain: (text: string) => void
  readonly not: {
    readonly have: (selector: string) => void
    readonly contain: (text: string) => void
  }
}

/** A mounted view. Its selectors are CSS, with `:contains(text)`. */
export interface Query
  extends
    Readonly<Record<(typeof EVENTS)[number], Fire>>,
    Readonly<Record<'keydown' | 'keyup' | 'keypress', FireKey>> {
  /** The element that the view is rendered into. */
  readonly rootEl: HTMLElement
  /** The first match. Throws if there is none. */
  readonly first: <Match extends Element = HTMLElement>(selector: string) => Match
  /** Every match. */
  readonly find: <Match extends Element = HTMLElement>(selector: string) => Match[]
  readonly has: (selector: string) => boolean
  /** Whether the view shows this text. */
  readonly contains: (text: string) => boolean
  readonly should: Should
  /** Hands the matches to `write`. Without it, prints their HTML. */
  readonly log: (selector: string, write?: (matches: HTMLElement[]) => void) => void
  /** Sets a control's value, and fires `input` and `change`. */
  readonly setValue: (selector: string, value: string, silent?: boolean) => void
  /** Fires any event, named with or without "on". */
  readonly trigger: (
    selector: string,
    name: string,
    fields?: EventFields | null,
    silent?: boolean,
  ) => void
  /** Redraws now. */
  readonly redraw: () => void
  /** Removes the view: its hooks run, and a root component's program stops. */
  readonly onremove: () => void
  /** The older name of `onremove`. */
  readonly onunload: () => void
}

function assertions(rootEl: Element, fail: (problem: string) => never): Should {
  const expectCount = (
    selector: string,
    wanted: string,
    fits: (found: number) => boolean,
  ): void => {
    const found = select(rootEl, selector).length
    if (!fits(found)) fail(`Expected ${wanted} of "${selector}", and found ${found}.`)
  }
  const least = (count: number, selector: string): void =>
    expectCount(selector, `at least ${count}`, (found) => found >= count)
  const have = (first: number | string | readonly string[], selector?: string): void => {
    if (typeof first === 'number') expectCount(selector!, String(first), (found) => found === first)
    else for (const each of [first].flat()) least(1, each)
  }
  const expectText = (wanted: boolean) => (text: string) => {
    if (rootEl.textContent.includes(text) === wanted) return
    fail(`Expected ${wanted ? '' : 'not '}to find the text "${text}".`)
  }
  return {
    have: Object.assign(have, { at: { least } }),
    contain: expectText(true),
    not: { have: (selector) => have(0, selector), contain: expectText(false) },
  }
}

/**
 * Mounts a component with its attrs, or a vnode, to query it and fire events at it. It uses the
 * global document, or else a new one from jsdom.
 *
 * @example
 * const counter = query(Counter, { start: 1 })
 * counter.click('button:contains(+)')
 * counter.should.contain('2')
 */
export function query<Attrs = NoAttrs>(
  component:
    | { readonly view: (this: never, vnode: HookVnode<Attrs, never, never>) => Children }
    | FunctionComponent<Attrs>,
  ...attrs: NoAttrs extends Omit<Attrs, 'children'>
    ? [attrs?: NoInfer<Omit<Attrs, 'children'>>]
    : [attrs: NoInfer<Omit<Attrs, 'children'>>]
): Query
export function query(children: Children): Query
export function query(subject: unknown, attrs?: unknown): Query {
  const { body } = testDocument()
  // A tag of its own, so that no selector takes the root for a part of the view.
  const rootEl = body.appendChild(body.ownerDocument.createElement('ulmus-query'))

  const onremove = (): void => {
    try {
      mount(rootEl, null)
    } finally {
      rootEl.remove()
    }
  }
  try {
    mount(rootEl, viewOfSubject(subject, attrs as Attributes | undefined))
  } catch (error) {
    // Left mounted, it would throw again in the redraws of later tests.
    onremove()
    throw error
  }

  const fail = (problem: string): never => {
    throw new Error(`${problem} The HTML is:\n\n${printHtml(rootEl)}`)
  }
  const find = <Match extends Element = HTMLElement>(selector: string): Match[] =>
    select(rootEl, selector) as Match[]
  const first = <Match extends Element = HTMLElement>(selector: string): Match =>
    find<Match>(selector)[0] ?? fail(`Nothing matches "${selector}".`)

  const fire = (
    element: Element,
    type: string,
    fields?: EventFields | null,
    silent?: boolean,
  ): void => {
    fireEvent(element, type, { ...fields, ...(silent && { redraw: false }) })
    if (!silent) flush()
  }
  const fireNamed =
    (type: string): Fire =>
    (selector, fields, silent) =>
      fire(first(selector), type, fields, silent)
  const fireKey =
    (type: string): FireKey =>
    (selector, key, { value, silent, ...fields } = {}) => {
      const typed = value !== undefined && { target: { ...fields.target, value } }
      fire(first(selector), type, { ...keyFields(key), ...fields, ...typed }, silent)
    }

  return {
    ...(Object.fromEntries(EVENTS.map((type) => [type, fireNamed(type)])) as Record<
      (typeof EVENTS)[number],
      Fire
    >),
    keydown: fireKey('keydown'),
    keyup: fireKey('keyup'),
    keypress: fireKey('keypress'),
    rootEl,
    first,
    find,
    has: (selector) => find(selector).length > 0,
    contains: (text) => rootEl.textContent.includes(text),
    should: assertions(rootEl, fail),
    log(
      selector,
      write = (matches) => console.log(matches.map(({ outerHTML }) => outerHTML).join('\n')),
    ) {
      write(find(selector))
    },
    setValue(selector, value, silent) {
      const element = first(selector)
      // A redraw between the two would put the model's value back before `change` is heard.
      fireEvent(element, 'input', { target: { value }, ...(silent && { redraw: false }) })
      fire(element, 'change', null, silent)
    },
    trigger(selector, name, fields, silent) {
      const element = first(selector)
      fire(element, name.replace(/^on(?!line$)/, ''), fields, silent)
    },
    redraw() {
      redraw()
      flush()
    },
    onremove,
    onunload: onremove,
  }
}

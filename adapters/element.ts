import type { AnyAction, Call } from '../src/program/effect'
import type { Program } from '../src/program/program'
import { createVnode } from '../src/view/vnode/hyperscript'
import { render } from '../src/view/render'
import type { Children } from '../src/view/vnode/types'
import { createElmishRootComponent, type RootOptions } from './bundled'
import { checkAttrs, hasAttribute, readAttr, spellingsOf } from './element-attrs'
import { checkOptions, type NoAttrs, type NoOverlap } from './root-program'

type Values = Record<string, unknown>
type ToEvent<State, Action> = (state: State, action: Action) => Event | false | null | undefined

type ElementOptions<State, Action, Attrs> = RootOptions<State, Action, Attrs> & {
  /**
   * The default of each attr. Each becomes a property of the element. A string, a number or a
   * boolean is also read from an attribute: `userId` from `user-id` or `userid`.
   */
  readonly attrs?: Attrs
  /** The event that the element fires for an action, if any. It gets the state after the action. */
  readonly toEvent?: ToEvent<NoInfer<State>, NoInfer<Action>> | undefined
}

/** The element gives `init` and the view only what `attrs` lists. */
type WithDefaults<Attrs> = [keyof Attrs] extends [never] ? unknown : { readonly attrs: object }

/** The class of the element, for `customElements.define`. */
type ElementClass<Attrs> = new () => HTMLElement & { -readonly [Name in keyof Attrs]: Attrs[Name] }

/** Fires each event as an effect, so that replaying a history fires none again. */
function withEvents(
  update: Program<object, unknown>['update'],
  toEvent: ToEvent<object, unknown>,
  target: EventTarget,
): typeof update {
  const fire = (event: Event): boolean => target.dispatchEvent(event)
  return (state, action) => {
    const next = update(state, action)
    // The store explains anything but [state, effect].
    const input = Array.isArray(next?.[1]) && toEvent(next[0], action)
    const call: Call<never> = { type: 'func', run: fire, input }
    return input ? [next[0], [...next[1], call]] : next
  }
}

/**
 * Makes a custom element that runs a program and draws its view in an open shadow root. It starts
 * when it enters a page, restarts when its attrs change, and stops when it has left the page.
 *
 * @example
 * customElements.define('my-counter', createElmishElement({ init, update, view, attrs: { step: 1 } }))
 */
export function createElmishElement<
  State extends object,
  Action extends AnyAction,
  Attrs extends object = NoAttrs,
>(
  options: ElementOptions<State, Action, Attrs> &
    WithDefaults<NoInfer<Attrs>> &
    NoOverlap<NoInfer<State>, NoInfer<Attrs>>,
): ElementClass<Attrs> {
  if (process.env.NODE_ENV !== 'production') {
    checkOptions('createElmishElement', options, 'view')
    checkAttrs(Object.keys(options.attrs ?? {}))
  }
  const {
    attrs: defaults = {},
    toEvent,
    ...program
  } = options as unknown as ElementOptions<object, unknown, Values>
  const names = Object.keys(defaults)
  const written = names.filter((name) => hasAttribute(defaults[name]))

  class ElmishElement extends HTMLElement {
    static observedAttributes = [...new Set(written.flatMap(spellingsOf))]

    static {
      for (const name of names) {
        Object.defineProperty(this.prototype, name, {
          get(this: ElmishElement) {
            return this.#attrs[name]
          },
          set(this: ElmishElement, value: unknown) {
            this.#set(name, value)
          },
        })
      }
    }

    #attrs = defaults
    #root = this.attachShadow({ mode: 'open' })
    #component = createElmishRootComponent<object, AnyAction, Values>({
      ...program,
      update: toEvent ? withEvents(program.update, toEvent, this) : program.update,
    })
    #running = false

    attributeChangedCallback(attribute: string, _old: unknown, text: string | null): void {
      const name =
        written.find((name) => spellingsOf(name)[0] === attribute) ??
        written.find((name) => spellingsOf(name)[1] === attribute)!
      // When one spelling is removed, the other may still be there.
      const [hyphenated, joined] = spellingsOf(name)
      const other = written.includes(joined) ? null : this.getAttribute(joined)
      this.#set(name, text ?? this.getAttribute(hyphenated) ?? other)
    }

    connectedCallback(): void {
      // A property that was set before the element was defined hides the accessor.
      for (const name of names.filter((name) => Object.hasOwn(this, name))) {
        this.#set(name, (this as Values)[name])
        delete (this as Values)[name]
      }
      if (!this.#running) this.#draw()
    }

    disconnectedCallback(): void {
      // A move is a removal and an insertion, so the element waits to see which this was.
      queueMicrotask(() => this.#draw())
    }

    #set(name: string, value: unknown): void {
      this.#attrs = { ...this.#attrs, [name]: readAttr(name, value, defaults[name]) }
      // Changes that are made together cause one restart: the later draws find nothing new.
      if (this.#running) queueMicrotask(() => this.#draw())
    }

    #draw(): void {
      this.#running = this.isConnected
      const vnode = this.#running ? createVnode(this.#component, this.#attrs, undefined) : null
      render(this.#root, vnode as Children)
    }
  }

  return ElmishElement as unknown as ElementClass<Attrs>
}

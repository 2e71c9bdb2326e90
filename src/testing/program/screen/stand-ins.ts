import { needsDom } from './controls'
import { NeedsDom } from './driver'
import { entriesOf, type FormState, isChecked, isInvalid, keyOf, valueOf } from './edits'
import { allOptionsOf, formOf, isDisabled, membersOf, typeOf } from './fields'
import { matches, select } from './page-element'
import { closest, isInside, rawText, type Tag } from './tags'

/** Members of a real element that a stand-in lacks. To read one is an error, and never `undefined`. */
const UNKNOWN =
  /^(classList|style|children|childNodes|(first|last|next|previous)(Element)?(Child|Sibling)|ownerDocument|inner(HTML|Text)|validationMessage|(check|report)Validity|setCustomValidity|requestSubmit|submit|click|close|show(Modal)?|(show|hide|toggle)Popover|selection(Start|End)|setSelectionRange|valueAsDate|(set|remove|toggle)Attribute|getBoundingClientRect|(offset|client|scroll)[A-Z]\w+)$/

const camel = (name: string): string => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase())

const origins = /* @__PURE__ */ new WeakMap<object, readonly [Tag, FormState]>()

const refuseUnknown: ProxyHandler<Record<string | symbol, unknown>> = {
  get(element, name, receiver) {
    if (!(name in element) && typeof name === 'string' && UNKNOWN.test(name))
      throw new NeedsDom(`An element's ${name}`)
    return Reflect.get(element, name, receiver)
  },
}

/** As much of an element as a handler is likely to read. Each tag has one for the whole event. */
function standIns(
  formState: FormState,
  target: Tag,
  overrides: object,
): (tag: Tag | undefined) => object | null {
  const { snapshot, edits } = formState
  const made = new Map<Tag, object>()

  const create = (tag: Tag): Record<string, unknown> => {
    const { name, attrs } = tag
    return {
      localName: name,
      tagName: name.toUpperCase(),
      type: typeOf(tag),
      id: attrs.id ?? '',
      name: attrs.name ?? '',
      className: attrs.class ?? '',
      disabled: isDisabled(tag),
      open: !!attrs.open,
      value: valueOf(tag, formState),
      checked: isChecked(tag, formState),
      get validity() {
        return {
          badInput: !!edits.get(keyOf(tag, formState))?.isBad,
          valid: !isInvalid(tag, formState),
        }
      },
      get valueAsNumber() {
        return parseFloat(this.value as string)
      },
      get selectedOptions() {
        return allOptionsOf(tag).filter(({ value }) => value === this.value)
      },
      get textContent() {
        return rawText(tag)
      },
      get dataset() {
        const pairs = Object.entries(attrs).filter(([key]) => key.startsWith('data-'))
        return Object.fromEntries(pairs.map(([key, value]) => [camel(key.slice(5)), `${value}`]))
      },
      get form() {
        return elementOf(formOf(tag, snapshot))
      },
      get parentElement() {
        return elementOf(tag.parent)
      },
      get elements() {
        const members = membersOf(tag, snapshot)
        const byName = members.map((one) => [one.attrs.name, elementOf(one)])
        const named = Object.fromEntries(byName)
        return Object.assign(members.map(elementOf), named, {
          namedItem: (key: string) => named[key],
        })
      },
      getAttribute: (key: string) => (attrs[key] == null ? null : `${attrs[key]}`),
      matches: (selector: string) =>
        selector === ':popover-open' ? !!tag.shown : matches(tag, selector),
      closest: (selector: string) => elementOf(closest(tag, (at) => matches(at, selector))),
      contains: (other: object) => isInside(origins.get(other)?.[0], tag),
      querySelector: (selector: string) => elementOf(select(tag, selector)[0]),
      querySelectorAll: (selector: string) => select(tag, selector).map(elementOf),
      reset: () => edits.clear(),
      focus() {},
      blur() {},
      select() {},
      ...(tag === target && overrides),
    }
  }

  function elementOf(tag: Tag | undefined): object | null {
    if (tag && !made.has(tag)) {
      const element = new Proxy(create(tag), refuseUnknown)
      made.set(tag, element)
      origins.set(element, [tag, formState])
    }
    return tag ? made.get(tag)! : null
  }
  return elementOf
}

/** Lets `new FormData(form)` take a stand-in, while the work lasts. */
function withFormData<Value>(work: () => Value): Value {
  const real = globalThis.FormData
  globalThis.FormData = new Proxy(real, {
    construct(_, [form, submitter]) {
      const origin = origins.get(form)
      if (!origin) return new real(form, submitter)
      const data = new real()
      for (const [name, value] of entriesOf(...origin, origins.get(submitter)?.[0]))
        data.append(name, value)
      return data
    },
  })
  try {
    return work()
  } finally {
    globalThis.FormData = real
  }
}

export interface EventFields {
  /** Members of the target that differ from what is drawn. */
  readonly target?: object
  readonly submitter?: Tag | undefined
  readonly oldState?: string
  readonly newState?: string
}

/** Calls the handlers from the target outward. Returns whether the default action is to follow. */
export function fire(
  formState: FormState,
  tag: Tag,
  type: string,
  { target: overrides = {}, submitter, ...fields }: EventFields = {},
): boolean {
  const key = `on${type}`
  if (!closest(tag, ({ attrs }) => attrs[key])) return true
  const elementOf = standIns(formState, tag, overrides)
  let isStopped = false
  const event = {
    type,
    target: elementOf(tag),
    currentTarget: elementOf(tag),
    submitter: elementOf(submitter),
    button: 0,
    defaultPrevented: false,
    preventDefault: () => void (event.defaultPrevented = true),
    stopPropagation: () => void (isStopped = true),
    ...fields,
  }
  for (let at: Tag | undefined = tag; at && !isStopped; at = at.parent) {
    const handler = at.attrs[key] as EventListenerObject | EventListener | undefined
    if (handler && !needsDom(handler)) {
      event.currentTarget = elementOf(at)
      const result: unknown = withFormData(() =>
        typeof handler === 'function'
          ? handler.call(event.currentTarget, event as unknown as Event)
          : handler.handleEvent(event as unknown as Event),
      )
      if (result === false) event.defaultPrevented = isStopped = true
    }
    if (/^(blur|focus|invalid|(before)?toggle)$/.test(type)) break
  }
  return !event.defaultPrevented
}

import { needsDom, typeOf } from './controls'
import type { Tag } from './read-view'
import { rawText, select, tagsWithin } from './shown'

/** What the user has put in fields whose value the view does not give, by their name. */
export type Typed = Map<unknown, string>

/** As much of an element as a handler is likely to read. */
function elementOf(tag: Tag, typed: Typed, own: object = {}): object {
  const { name, attrs } = tag
  const all = (tags: Tag[]): object[] => tags.map((other) => elementOf(other, typed))
  const value = `${attrs.value ?? typed.get(attrs.name) ?? attrs.defaultvalue ?? ''}`
  return {
    localName: name,
    tagName: name.toUpperCase(),
    type: typeOf(tag),
    id: attrs.id ?? '',
    name: attrs.name ?? '',
    value,
    checked: !!attrs.checked,
    get valueAsNumber() {
      return parseFloat((this as { value: string }).value)
    },
    get textContent() {
      return rawText(tag)
    },
    get dataset() {
      const pairs = Object.entries(attrs).filter(([key]) => key.startsWith('data-'))
      const camel = (key: string): string =>
        key.slice(5).replace(/-(.)/g, (_, letter) => letter.toUpperCase())
      return Object.fromEntries(pairs.map(([key, member]) => [camel(key), `${member}`]))
    },
    get elements() {
      const fields = tagsWithin(tag).filter((other) => /^(input|select|textarea)$/.test(other.name))
      const named = Object.fromEntries(all(fields).map((one, at) => [fields[at].attrs.name, one]))
      return Object.assign(all(fields), named, { namedItem: (key: string) => named[key] })
    },
    getAttribute: (key: string) => (attrs[key] == null ? null : `${attrs[key]}`),
    querySelector: (selector: string) => all(select(tag, selector))[0] ?? null,
    querySelectorAll: (selector: string) => all(select(tag, selector)),
    reset: () => typed.clear(),
    focus() {},
    blur() {},
    select() {},
    ...own,
  }
}

/** Calls the handlers from the target outward. Returns whether the default action is to follow. */
export function fire(
  tag: Tag,
  type: string,
  typed: Typed,
  { target: own, ...fields }: { readonly target?: object; readonly key?: string } = {},
): boolean {
  const target = elementOf(tag, typed, own)
  let isStopped = false
  const event = {
    type,
    target,
    currentTarget: target,
    button: 0,
    defaultPrevented: false,
    preventDefault: () => void (event.defaultPrevented = true),
    stopPropagation: () => void (isStopped = true),
    ...fields,
  }
  for (let at: Tag | undefined = tag; at && !isStopped; at = at.parent) {
    const handler = at.attrs[`on${type}`] as EventListenerObject | EventListener | undefined
    if (handler && !needsDom(handler)) {
      event.currentTarget = at === tag ? target : elementOf(at, typed)
      const result: unknown =
        typeof handler === 'function'
          ? handler.call(event.currentTarget, event as unknown as Event)
          : handler.handleEvent(event as unknown as Event)
      if (result === false) event.defaultPrevented = isStopped = true
    }
    if (type === 'blur') break
  }
  return !event.defaultPrevented
}

// A page as lines of text, so that two pages can be compared by what a person would see.
import { isChoice, isField, typeOf } from '../../program/screen/fields'
import { nameOf } from '../../program/screen/names'
import { matches } from '../../program/screen/page-element'
import { closest, isHidden, type Snapshot, type Tag, tidy } from '../../program/screen/tags'

export interface Line {
  readonly text: string
  readonly tag: Tag
  /** Whether it is part of an alert, a status or an error message. */
  readonly isMessage: boolean
}

export const isTrue = (attr: unknown): boolean => !!attr && attr !== 'false'

export const hasClass = ({ attrs }: Tag, words: RegExp): boolean =>
  !!attrs.class && `${attrs.class}`.split(/[\s_-]+/).some((word) => words.test(word))

export const isAlert = (tag: Tag): boolean =>
  tag.attrs.role === 'alert' ||
  tag.attrs['aria-live'] === 'assertive' ||
  (tag.name !== 'button' && tag.name !== 'a' && hasClass(tag, /^(errors?|alert)$/))

export const isRow = ({ name }: Tag): boolean => /^(li|tr|article)$/.test(name)

export const isProgress = ({ name, attrs }: Tag): boolean =>
  name === 'progress' || attrs.role === 'progressbar'

const isMessage = (tag: Tag): boolean =>
  isAlert(tag) ||
  tag.attrs.role === 'status' ||
  isTrue(tag.attrs['aria-live']) ||
  hasClass(tag, /^(toast|snackbar|flash|notice)s?$/)

/** Classes are left out, so that a new style changes nothing, except those that name a state. */
const STATE_CLASSES = /(?<=^|[\s_-])(active|selected|current|done|completed|checked)(?=$|[\s_-])/g
const STATE_ATTRS = ['aria-pressed', 'aria-selected', 'aria-current', 'aria-checked']

/** Each mark has a space before it. */
function marksOf({ attrs }: Tag): string {
  let marks = ''
  for (const name of STATE_ATTRS) if (isTrue(attrs[name])) marks += ` ${name.slice(5)}`
  const words = attrs.class ? `${attrs.class}`.match(STATE_CLASSES) : null
  return words ? `${marks} ${words.join(' ')}` : marks
}

function describe(tag: Tag, snapshot: Snapshot): string {
  const { name, attrs } = tag
  if (name === 'a' && attrs.href != null) return `link to ${attrs.href}`
  if (name === 'img') return `image ${attrs.src} ${attrs.alt ?? ''}`
  if (name === 'button') return `button ${attrs['aria-label'] ?? ''}`
  if (isProgress(tag)) return `progress ${attrs['aria-label'] ?? ''}`
  if (!isField(tag) || typeOf(tag) === 'hidden') return ''
  const value = isChoice(tag) ? isTrue(attrs.checked) : JSON.stringify(`${attrs.value ?? ''}`)
  return `field ${nameOf(tag, snapshot, false) || (attrs.name ?? '')} = ${value}`
}

const known = /* @__PURE__ */ new WeakMap<Snapshot, Line[]>()

/** One line for each element that has text of its own, is a control, or is marked with a state. */
export function outlineOf(snapshot: Snapshot): Line[] {
  if (known.has(snapshot)) return known.get(snapshot)!
  const lines: Line[] = []
  const add = (tag: Tag, isWithin: boolean): void => {
    if (isHidden(tag)) return
    const isInMessage = isWithin || isMessage(tag)
    let directText = ''
    if (!isField(tag))
      for (const child of tag.children) if (typeof child === 'string') directText += child
    const about = describe(tag, snapshot) + marksOf(tag)
    const text = about ? tidy(`${directText} [${about.trim()}]`) : directText && tidy(directText)
    if (text) lines.push({ text, tag, isMessage: isInMessage })
    for (const child of tag.children) if (typeof child !== 'string') add(child, isInMessage)
  }
  add(snapshot.root, false)
  known.set(snapshot, lines)
  return lines
}

/** Whether the element, or one around it, matches one of the selectors. Those that are requests match nothing. */
export const isWithin = (tag: Tag, selectors: readonly string[]): boolean =>
  selectors.some(
    (selector) => !/^[A-Z]+ \//.test(selector) && closest(tag, (at) => matches(at, selector)),
  )

export const textsOf = (lines: readonly { text: string }[]): string[] =>
  lines.map(({ text }) => text)

export const sameTexts = (a: readonly Line[], b: readonly Line[]): boolean =>
  a.length === b.length && a.every(({ text }, index) => text === b[index].text)

/** The lines of the first list that the second has fewer of. */
export function surplus<One extends { text: string }>(
  lines: readonly One[],
  others: readonly { text: string }[],
): One[] {
  const counts = new Map<string, number>()
  for (const { text } of others) counts.set(text, (counts.get(text) ?? 0) + 1)
  return lines.filter(({ text }) => counts.set(text, (counts.get(text) ?? 0) - 1).get(text)! < 0)
}

const MAX_PRINTED = 12

/** Where two pages differ, as `-` and `+` lines after one that they share. Empty if they are equal. */
export function printDifference(before: readonly string[], after: readonly string[]): string {
  const start = [...before, undefined].findIndex((text, index) => text !== after[index])
  if (start < 0) return ''
  const [old, now] = [before, after].map((texts) => texts.map((text) => ({ text })))
  let [gone, come] = [surplus(old, now), surplus(now, old)]
  // The same lines are in another order.
  if (!gone.length && !come.length)
    [gone, come] = [old, now].map((all) => all.slice(start, start + 4))
  const print = (sign: string, lines: readonly { text: string }[]): string[] => [
    ...lines.slice(0, MAX_PRINTED).map(({ text }) => `  ${sign} ${text.slice(0, 200)}`),
    ...(lines.length > MAX_PRINTED ? [`  ${sign} and ${lines.length - MAX_PRINTED} more`] : []),
  ]
  const shared = print(' ', old.slice(Math.max(start - 1, 0), start))
  return [...shared, ...print('-', gone), ...print('+', come)].join('\n')
}

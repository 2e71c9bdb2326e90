import type { Move } from '../../program/moves'
import {
  type Control,
  controlsOf,
  isDraggable,
  isWidget,
  placesOf,
} from '../../program/screen/controls'
import { defaultButtonOf, formOf, isSubmit, optionsOf, typeOf } from '../../program/screen/fields'
import { fileFor } from '../../program/screen/files'
import { closest, describeTag, type Snapshot } from '../../program/screen/tags'
import { canEnter, sampleFor } from '../../program/screen/values'
import type { SearchConfig } from '../options'
import type { Candidate } from './candidate'
import { generateTexts, isCreatedBySearch } from './texts'

/** A long list has too many pairs to drag between, and its first rows are as good as any. */
const MAX_DRAGGED = 6

/** What the search would enter in a field. */
export function textsFor(
  config: SearchConfig,
  snapshot: Snapshot,
  { tag, name }: Control,
  count: number,
): string[] {
  const given = [`${tag.attrs.name}`, name].find((key) => Object.hasOwn(config.texts, key))
  if (given)
    return config.texts[given]
      .map((text) => (typeof text === 'string' ? text : text(count)))
      .filter((text) => canEnter(tag, text))
  if (typeOf(tag) === 'file')
    return [(config.generatesTexts ? `a&b${count} ` : '') + fileFor(tag.attrs.accept)]
  if (tag.name === 'select') {
    // A tour tries the first text first, and an option with no value is usually refused.
    const isLast = ({ value }: { value: string }): number => +(config.generatesTexts && !value)
    return optionsOf(tag)
      .toSorted((a, b) => isLast(a) - isLast(b))
      .map(({ text }) => text)
  }
  return config.generatesTexts ? generateTexts(tag, snapshot, count) : [sampleFor(tag)]
}

/** Controls that one piece of code has drawn get the same category, whatever data they show. */
export function categoryOf({ kind, role, name, tag }: Control): string {
  if (kind !== 'click') return `${kind} ${name}`
  const { href } = tag.attrs
  // The words of a label after its first, and every second part of a path, are likely to be data.
  const hint =
    href == null
      ? name.split(' ')[0]
      : `${href}`
          .replace(/^#/, '')
          .replace(/=[^&]*/g, '')
          .replace(/([^/])\/[^/?#]*/g, '$1/')
          .replace(/\/[^/?#]*\d[^/?#]*/g, '/')
  return `${role} ${describeTag(tag)} ${describeTag(tag.parent!)} ${hint.replace(/\d+/g, '')}`
}

/** A control that is named after a text which the search has typed gets a separate category. */
export const categoryOrCreated = (control: Control): string =>
  control.kind === 'click' && isCreatedBySearch(control.name)
    ? `created ${categoryOf({ ...control, name: '' })}`
    : categoryOf(control)

/** With no DOM, a dialog that a script has opened is likely to be modal, so what is behind it is left alone. */
export function withinReach(controls: readonly Control[], { domOnly, tags }: Snapshot): Control[] {
  const dialog = domOnly && tags.findLast(({ name, attrs }) => name === 'dialog' && attrs.open)
  return controls.filter(
    (one) => !isWidget(one) && (!dialog || closest(one.tag, (at) => at === dialog)),
  )
}

/** What a person can do on the page. `count` goes to the texts that are functions. */
export function candidatesOnPage(
  config: SearchConfig,
  snapshot: Snapshot,
  count: number,
): Candidate[] {
  const controls = withinReach(controlsOf(snapshot), snapshot)
  const candidates = new Map<string, Required<Candidate>>()

  for (const [position, control] of controls.entries()) {
    const candidate = (category: string, move: Move): void => {
      const found = candidates.get(category) ?? { category, moves: [], positions: [] }
      candidates.set(category, found)
      found.moves.push(move)
      if (move.type === 'click') found.positions.push(position)
    }
    const { kind, role, name, index, tag } = control
    const category = config.generatesTexts ? categoryOrCreated(control) : categoryOf(control)
    const on = { kind: kind as Exclude<typeof kind, 'place'>, name, index }
    if (kind === 'click') {
      const isAway = tag.attrs.target || /^([a-z][\w+.-]*:|\/\/)/i.test(`${tag.attrs.href}`)
      // The move that submits a form covers its default button.
      const form = isSubmit(tag) && formOf(tag, snapshot)
      const isDefaultButton = form && defaultButtonOf(form, snapshot) === tag
      if (!isAway && !isDefaultButton) candidate(category, { type: 'click', on: { ...on, role } })
    } else if (kind === 'field') {
      const texts = new Set([
        ...textsFor(config, snapshot, control, count),
        ...(tag.name === 'select' || !canEnter(tag, '') ? [] : ['']),
      ])
      for (const text of texts)
        if (text !== `${tag.attrs.value}`) candidate(category, { type: 'type', on, text })
      if (tag.attrs.onkeydown ?? tag.attrs.onkeyup) {
        for (const text of ['Enter', 'Escape'])
          candidate(`press ${name}`, { type: 'press', on: { ...on, kind: 'any' }, text })
      }
    } else {
      const fields = controls
        .filter((field) => field.kind === 'field' && formOf(field.tag, snapshot) === tag)
        .map((field) => [field.name, textsFor(config, snapshot, field, count)] as const)
        .filter(([, texts]) => texts.length)
      // The steps of a wizard are different forms, though each has a button of the same name.
      const form = `${name} (${fields.map(([label]) => label)})`
      candidate(`as it is ${form}`, { type: 'submit', on, texts: {} })
      for (let place = 0; fields.some(([, texts]) => place < texts.length); place++) {
        const texts = Object.fromEntries(
          fields.map(([label, all]) => [label, all[place % all.length]]),
        )
        candidate(`form ${form}`, { type: 'submit', on, texts })
      }
      // Which fields are optional is not always on the page, so each is left as it is in turn.
      for (const [label, all] of config.generatesTexts && fields.length > 1 ? fields : []) {
        const others = fields.filter(([other]) => other !== label)
        const texts = Object.fromEntries(others.map(([other, [first]]) => [other, first]))
        candidate(`form ${form} without one`, { type: 'submit', on, texts })
        candidate(`form ${form} with one`, {
          type: 'submit',
          on,
          texts: { [label]: all[count % all.length] },
        })
      }
    }
  }
  const drags = dragsIn(snapshot)
  const escape: Move = { type: 'press', on: undefined, text: 'Escape' }
  return [
    ...candidates.values(),
    ...(drags.length ? [{ category: 'drag', moves: drags }] : []),
    ...((snapshot.modal ?? snapshot.hasDialog) ? [{ category: 'escape', moves: [escape] }] : []),
  ]
}

/** Each thing that can be dragged may be dropped on another, or on a place with a name. */
function dragsIn(snapshot: Snapshot): Move[] {
  if (!snapshot.root.element || !snapshot.tags.some(isDraggable)) return []
  const places = placesOf(snapshot)
  const handles = new Map<unknown, Control>()
  for (const control of [...controlsOf(snapshot), ...places]) {
    const dragged = closest(control.tag, isDraggable)
    if (dragged && !handles.has(dragged) && handles.size < MAX_DRAGGED)
      handles.set(dragged, control)
  }
  const zones = places.filter(({ role, name }) => name && /^(region|list|group)$/.test(role))
  const at = ({ role, name, index }: Control) => ({ kind: 'any', role, name, index }) as const
  return [...handles.values()].flatMap((from) =>
    [...zones, ...handles.values()]
      .filter((to) => to !== from)
      .map((to): Move => ({ type: 'drag', on: at(from), to: at(to) })),
  )
}

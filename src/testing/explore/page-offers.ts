import type { Move } from '../program/moves'
import {
  type Control,
  controlsOf,
  isDraggable,
  isWidget,
  placesOf,
} from '../program/screen/controls'
import { defaultButtonOf, formOf, isSubmit, optionsOf, typeOf } from '../program/screen/fields'
import { fileFor } from '../program/screen/files'
import { closest, describeTag, type Drawing } from '../program/screen/tags'
import { canEnter, sampleFor } from '../program/screen/values'
import type { Offer } from './offers'
import type { Rules } from './options'
import { inventTexts, isOwnWork } from './texts'

/** A long list has too many pairs to drag between, and its first rows are as good as any. */
const MAX_DRAGGED = 6

function textsFor(rules: Rules, drawing: Drawing, { tag, name }: Control, count: number): string[] {
  const given = [`${tag.attrs.name}`, name].find((key) => Object.hasOwn(rules.texts, key))
  if (given)
    return rules.texts[given]
      .map((text) => (typeof text === 'string' ? text : text(count)))
      .filter((text) => canEnter(tag, text))
  if (typeOf(tag) === 'file')
    return [(rules.invents ? `a&b${count} ` : '') + fileFor(tag.attrs.accept)]
  if (tag.name === 'select') return optionsOf(tag).map(({ text }) => text)
  return rules.invents ? inventTexts(tag, drawing, count) : [sampleFor(tag)]
}

/** Controls that are drawn by one piece of code are of one sort, whatever data they show. */
export function sortOf({ kind, role, name, tag }: Control): string {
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

/** What is named after a text that the search has typed is of a sort of its own. */
export const sortOrOwn = (control: Control): string =>
  control.kind === 'click' && isOwnWork(control.name)
    ? `own ${sortOf({ ...control, name: '' })}`
    : sortOf(control)

/** With no DOM, a dialog that a script has opened is likely to be modal, so what is behind it is left alone. */
export function withinReach(controls: readonly Control[], { doubt, tags }: Drawing): Control[] {
  const dialog = doubt && tags.findLast(({ name, attrs }) => name === 'dialog' && attrs.open)
  return controls.filter(
    (one) => !isWidget(one) && (!dialog || closest(one.tag, (at) => at === dialog)),
  )
}

/** What a person can do on the page. `count` goes to the texts that are functions. */
export function offersOnPage(rules: Rules, drawing: Drawing, count: number): Offer[] {
  const controls = withinReach(controlsOf(drawing), drawing)
  const offers = new Map<string, Required<Offer>>()

  for (const [spot, control] of controls.entries()) {
    const offer = (sort: string, move: Move): void => {
      const found = offers.get(sort) ?? { sort, moves: [], spots: [] }
      offers.set(sort, found)
      found.moves.push(move)
      if (move.type === 'click') found.spots.push(spot)
    }
    const { kind, role, name, index, tag } = control
    const sort = rules.invents ? sortOrOwn(control) : sortOf(control)
    const on = { kind: kind as Exclude<typeof kind, 'place'>, name, index }
    if (kind === 'click') {
      const isAway =
        tag.attrs.target ||
        tag.attrs.popovertarget ||
        /^([a-z][\w+.-]*:|\/\/)/i.test(`${tag.attrs.href}`)
      // A form's own step stands for its first submit button.
      const form = isSubmit(tag) && formOf(tag, drawing)
      const isFormsOwn = form && defaultButtonOf(form, drawing) === tag
      if (!isAway && !isFormsOwn) offer(sort, { type: 'click', on: { ...on, role } })
    } else if (kind === 'field') {
      const texts = new Set([
        ...textsFor(rules, drawing, control, count),
        ...(tag.name === 'select' || !canEnter(tag, '') ? [] : ['']),
      ])
      for (const text of texts)
        if (text !== `${tag.attrs.value}`) offer(sort, { type: 'type', on, text })
      if (tag.attrs.onkeydown ?? tag.attrs.onkeyup) {
        for (const text of ['Enter', 'Escape'])
          offer(`press ${name}`, { type: 'press', on: { ...on, kind: 'any' }, text })
      }
    } else {
      const fields = controls
        .filter((field) => field.kind === 'field' && formOf(field.tag, drawing) === tag)
        .map((field) => [field.name, textsFor(rules, drawing, field, count)] as const)
        .filter(([, texts]) => texts.length)
      offer(`as it is ${name}`, { type: 'submit', on, texts: {} })
      for (let place = 0; fields.some(([, texts]) => place < texts.length); place++) {
        const texts = Object.fromEntries(
          fields.map(([label, all]) => [label, all[place % all.length]]),
        )
        offer(sort, { type: 'submit', on, texts })
      }
      // Which fields are optional is not always on the page, so each is left as it is in turn.
      for (const [label, all] of rules.invents && fields.length > 1 ? fields : []) {
        const others = fields.filter(([other]) => other !== label)
        const texts = Object.fromEntries(others.map(([other, [first]]) => [other, first]))
        offer(`${sort} without one`, { type: 'submit', on, texts })
        offer(`${sort} with one`, {
          type: 'submit',
          on,
          texts: { [label]: all[count % all.length] },
        })
      }
    }
  }
  const drags = dragsIn(drawing)
  const escape: Move = { type: 'press', on: undefined, text: 'Escape' }
  return [
    ...offers.values(),
    ...(drags.length ? [{ sort: 'drag', moves: drags }] : []),
    ...(drawing.modal ? [{ sort: 'escape', moves: [escape] }] : []),
  ]
}

/** Each thing that can be dragged may be dropped on another, or on a place with a name. */
function dragsIn(drawing: Drawing): Move[] {
  if (!drawing.root.element || !drawing.tags.some(isDraggable)) return []
  const places = placesOf(drawing)
  const handles = new Map<unknown, Control>()
  for (const control of [...controlsOf(drawing), ...places]) {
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

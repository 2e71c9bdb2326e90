import * as fc from 'fast-check'
import { controlsOf } from '../../../src/testing/program/screen/controls'
import { typeOf } from '../../../src/testing/program/screen/fields'
import type { Snapshot } from '../../../src/testing/program/screen/tags'
import { type Description, DISCLOSURES, labels, type Piece } from './views'

/** For each type of field: the constraints that it may have, and what may be entered. */
const FIELDS: Record<string, [object[], string[]]> = {
  text: [
    [{ pattern: '[a-z]+' }, { pattern: '[(' }, { minlength: 3 }, { maxlength: 2 }],
    ['elm', 'A', ''],
  ],
  password: [[{ minlength: 3 }], ['secret', 'a']],
  email: [[{ multiple: true }], ['a@example.com', 'elm', '']],
  url: [[], ['https://example.com/', 'elm']],
  number: [
    [{ min: 2 }, { step: 2 }, { max: 3 }],
    ['1', '4', '1.5', '1e', ''],
  ],
  textarea: [[{ maxlength: 4 }], ['two\nlines', '']],
  select: [[], ['Elm', 'Oak']],
  date: [[{ min: '2001-01-01' }], ['2000-01-01', '2002-02-02']],
  month: [[], ['2000-01']],
  'datetime-local': [[], ['2000-01-01T12:00']],
  range: [[{ max: 4 }], ['1', '2']],
  checkbox: [[], []],
  radio: [[], []],
}

const rarely = fc.constantFrom(false, false, false, true)

const field = fc.constantFrom(...Object.keys(FIELDS), 'text', 'radio').chain((type) =>
  fc.record({
    kind: fc.constant('field'),
    type: fc.constant(type),
    attrs: fc.constantFrom({}, { required: true }, { required: true }, ...FIELDS[type][0]),
    label: fc.constantFrom(...labels),
    model: fc.constantFrom('none', 'none', 'follows', 'follows', 'fixed'),
    outside: rarely,
  }),
)
const button = fc.record({
  kind: fc.constant('button'),
  type: fc.constantFrom('submit', 'submit', 'submit', 'button', 'reset'),
  attrs: fc.constantFrom({}, {}, {}, { formnovalidate: true }, { disabled: true }),
  does: fc.constantFrom('tells', 'tells', 'locks', 'prevents'),
  outside: rarely,
})
const leaf = fc.oneof(field, field, button)

/** A `details` or a popover, with others inside it down to this depth. */
const disclosure = (depth: number): fc.Arbitrary<object> =>
  fc.record({
    kind: fc.constant('disclosure'),
    variant: fc.constantFrom(...Object.keys(DISCLOSURES)),
    pieces: fc.array(depth > 1 ? fc.oneof(leaf, disclosure(depth - 1)) : leaf, {
      minLength: 1,
      maxLength: 2,
    }),
  })

/** Without a DOM there are no dialogs, and no focus. */
export function descriptions(hasDom: boolean): fc.Arbitrary<Description> {
  const group = fc.record({
    kind: fc.constant('group'),
    wrapper: fc.constantFrom(
      'disabled',
      'hidden',
      'inert',
      'label',
      ...(hasDom ? ['showModal', 'showModal', 'showModal', 'show'] : []),
    ),
    pieces: fc.array(leaf, { minLength: 1, maxLength: 3 }),
  })
  return fc.record({
    pieces: fc.array(fc.oneof(leaf, leaf, leaf, group, disclosure(2), disclosure(1)), {
      minLength: 3,
      maxLength: 7,
    }) as fc.Arbitrary<Piece[]>,
    events: fc.subarray(['keydown', 'mousedown', ...(hasDom ? ['focus', 'blur', 'keyup'] : [])]),
    novalidate: rarely,
  })
}

/** The steps that can be taken on a page, as a method's name and its arguments. */
export function stepsOn(snapshot: Snapshot, hasDom: boolean): [string, ...unknown[]][] {
  const steps = controlsOf(snapshot).flatMap(
    ({ kind, role, name, index, tag }): [string, ...unknown[]][] => {
      if (kind === 'form')
        return [
          ['submit', name],
          ['submit', name],
        ]
      const type = typeOf(tag)
      if (type === 'label' || type === 'details') return [['click', role, name, { index }]]
      if (kind === 'click')
        return [
          ['click', role, name],
          ['click', role, name],
          ['press', name, type === 'radio' ? 'Space' : 'Enter'],
          ['press', name, 'Space'],
          ...(snapshot.tags.some(({ shown }) => shown) ? [['press', name, 'Escape'] as any] : []),
        ]
      const isText = /^(text|password|textarea)$/.test(type)
      const keys = [
        ...(/^(text|password|email|url|number)$/.test(type) || (isText && hasDom) ? ['Enter'] : []),
        ...(isText && hasDom ? ['x', 'Tab'] : []),
      ]
      return [
        ...FIELDS[type === 'select-one' ? 'select' : type][1].map(
          (text): [string, ...unknown[]] => ['type', name, text],
        ),
        ...keys.map((key): [string, ...unknown[]] => ['press', name, key]),
      ]
    },
  )
  return snapshot.modal ? [...steps, ['press', null, 'Escape']] : steps
}

// A form with the controls that a test names, beside a copy of the first one that nothing manages.
import { type } from 'arktype'
import { m, render, runProgram } from 'ulmus'
import { createForm } from 'ulmus/form'
import * as v from 'valibot'
import * as z from 'zod'

const TYPES = {
  zod: {
    object: (fields) => z.object(fields).partial(),
    string: z.string(),
    number: z.number(),
    numbers: z.array(z.number()),
    boolean: z.boolean(),
    Date: z.date(),
    File: z.file(),
    Files: z.array(z.file()),
    required: z.string().min(1, 'Required'),
  },
  valibot: {
    object: (fields) => v.partial(v.object(fields)),
    string: v.string(),
    number: v.number(),
    numbers: v.array(v.number()),
    boolean: v.boolean(),
    Date: v.date(),
    File: v.file(),
    Files: v.array(v.file()),
  },
  arktype: {
    object: (fields) =>
      type(
        Object.fromEntries(
          Object.entries(fields).map(([name, one]) => [`${name}?`, (one as any).or('undefined')]),
        ) as any,
      ),
    string: type('string'),
    number: type('number'),
    numbers: type('number[]'),
    boolean: type('boolean'),
    Date: type('Date'),
    File: type('File'),
    Files: type('File[]'),
  },
}

/** The selector, the type and the first value of each control. */
const CONTROLS: Record<string, [string, string, unknown?]> = {
  text: ['input', 'string', ''],
  required: ['input', 'required', ''],
  entry: ['input', 'required', ''],
  textarea: ['textarea', 'string', ''],
  hidden: ['input[type=hidden]', 'string'],
  color: ['input[type=color]', 'string'],
  month: ['input[type=month]', 'string'],
  decimal: ['input[inputmode=decimal]', 'number'],
  number: ['input[type=number]', 'number'],
  range: ['input[type=range]', 'number'],
  select: ['select', 'number', 1],
  multiple: ['select[multiple]', 'numbers', []],
  checkbox: ['input[type=checkbox]', 'boolean', false],
  radio: ['input[type=radio]', 'number'],
  date: ['input[type=date]', 'Date'],
  datetime: ['input[type=datetime-local]', 'Date'],
  time: ['input[type=time]', 'string'],
  file: ['input[type=file]', 'File'],
  files: ['input[type=file][multiple]', 'Files', []],
  intent: ['button', 'string', ''],
}

const CHOICES = [1, 2, 3]

function control(name: string, field?) {
  const [selector] = CONTROLS[name]
  const plain = { id: 'plain', name: 'plain' }
  if (name === 'intent') return m('button', { name, value: 'draft' }, 'Draft')
  if (name === 'radio')
    return CHOICES.map((value) =>
      m(selector, field?.option(value) ?? { ...plain, defaultValue: value }),
    )
  const options = selector.startsWith('select') ? CHOICES.map((one) => m('option', one)) : []
  return m(selector, field?.attrs ?? plain, ...options)
}

let sent: object | undefined
let shown: string
let stop = () => {}

export function show(library: string, ...names: string[]) {
  const each = (pick) => Object.fromEntries(names.map((name) => [name, pick(CONTROLS[name])]))
  const form: any = createForm('form', {
    schema: TYPES[library].object(each(([, kind]) => TYPES[library][kind])),
    values: each(([, , first]) => first),
    clears: names.includes('entry'),
    kinds: { datetime: 'datetime' },
    submit: (output) => void (sent = output as object),
  } as any)
  stop()
  ;[sent, shown] = [undefined, names[0]]
  const [plain, root] = [document.createElement('div'), document.createElement('div')]
  document.body.replaceChildren(plain, root)
  if (shown) render(plain, control(shown))
  const store = runProgram<any, any>(form)
  const draw = () => {
    const { attrs, field, errors } = form.bind(store.getState(), store.dispatch)
    render(
      root,
      m(
        'form',
        attrs,
        names.map((name) => control(name, field(name))),
        errors.map(({ message }) => m('p.error', { style: 'height: 80px' }, message)),
        m(
          'div',
          m(
            'button#cancel[type=button]',
            { onclick: () => Object.assign(window, { cancelled: true }) },
            'Cancel',
          ),
          m('button[type=reset]', 'Reset'),
          m('button#save', 'Save'),
        ),
      ),
    )
  }
  store.subscribe(() => queueMicrotask(draw))
  draw()
  stop = store.stop
}

const printed = (value: unknown): unknown =>
  value instanceof File ? `File ${value.name}` : Array.isArray(value) ? value.map(printed) : value

export function outcome() {
  const invalid = [...document.querySelectorAll<HTMLInputElement>('[aria-invalid=true]')]
  if (invalid.length) return { invalid: invalid.map(({ name }) => name) }
  const fields = Object.entries(sent ?? {}).map(([name, value]) => [name, printed(value)])
  return sent && { sent: Object.fromEntries(fields) }
}

/** What a person reads in a control, worked out apart from the form's own code. */
function read(name: string) {
  const all = [...document.querySelectorAll<any>(`[name=${name}]`)]
  const [{ value: text, validity, checked, selectedOptions, valueAsNumber }] = all
  const of = (value: unknown, isDoubtful = validity.badInput) => ({ text, value, isDoubtful })
  switch (shown) {
    case 'decimal': {
      const number = Number(text.replace(',', '.'))
      const isThousands = /^-?[1-9]\d?\d?,\d\d\d$/.test(text.trim())
      const isLost = !isFinite(number) || (!number && /^[^e]*[1-9]/.test(text))
      return text.trim() ? of(number, isLost || isThousands) : of(null)
    }
    case 'number':
    case 'range':
    case 'select':
      return of(text ? +text : null)
    case 'multiple':
      return of([...selectedOptions].map(({ value }) => +value))
    case 'checkbox':
      return of(checked)
    case 'radio':
      return { value: CHOICES[all.findIndex((one) => one.checked)] }
    case 'date':
    case 'datetime': {
      const date = new Date(valueAsNumber)
      if (shown === 'datetime') date.setMinutes(date.getMinutes() + date.getTimezoneOffset())
      return of(text ? date : null)
    }
    default:
      return of(shown === 'time' ? text || null : text)
  }
}

export const seen = () => ({ plain: read('plain'), managed: read(shown) })

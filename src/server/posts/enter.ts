// Gives a form what was posted, through the handlers that a browser's events would reach. So the
// post becomes the form's ordinary actions, and its texts are read as they are in a browser.
import type { Fields } from './admit'
import { type Control, type DrawnForm, isChoice } from './drawn'

type Posted = readonly (string | File)[]

const textsIn = (posted: Posted): string[] => posted.filter((one) => typeof one === 'string')

/** An empty file control posts a file with no name, or an empty text. */
export const filesIn = (posted: Posted): File[] =>
  posted.filter((one): one is File => typeof one !== 'string' && one.name !== '')

const eventAt = (currentTarget: object, more?: object): Event =>
  ({ currentTarget, preventDefault() {}, ...more }) as Event

/** What the control would hold in a browser, or nothing if the post does not say. */
function holding({ type, attrs }: Control, posted: Posted): object | undefined {
  const texts = textsIn(posted)
  if (type === 'checkbox') return { type, checked: texts.length > 0 }
  if (type === 'select-multiple')
    return { type, selectedOptions: texts.map((value) => ({ value })) }
  if (type !== 'file') return texts.length ? { type, value: texts[0] } : undefined
  const files = filesIn(posted)
  return files.length ? { type, files, multiple: attrs.multiple, value: '' } : undefined
}

/** Enters what was posted under one name. */
export function enter({ view, controls }: DrawnForm, name: string, posted: Posted): void {
  const own = controls.get(name)!
  const { attrs, value } = view.field(name)
  if (own[0].type === 'radio' || (isChoice(own[0]) && Array.isArray(value))) {
    // When the focus moves on, a form reads all the options of a field at once.
    const texts = new Set(textsIn(posted))
    const elements = own.map(({ type, attrs }) => {
      const value = `${attrs.value}`
      return { name, type, value, checked: texts.has(value), dataset: {} }
    })
    return attrs.onblur(eventAt({ form: { elements } }, { relatedTarget: {} }))
  }
  const control = holding(own[0], posted)
  if (control) attrs.oninput(eventAt(control))
}

/** Submits the form by the button that the post names, if it names one. */
export function press({ view, buttons }: DrawnForm, fields: Fields): void {
  const button = buttons.find(({ name, attrs }) => fields.get(name)?.includes(`${attrs.value}`))
  const submitter = button && { name: button.name, type: 'submit', value: `${button.attrs.value}` }
  view.attrs.onsubmit(eventAt({ elements: [] }, { submitter }))
}

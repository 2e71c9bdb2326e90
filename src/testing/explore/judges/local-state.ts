// What a user has done to a page that a reload is not meant to bring back.
import { formOf, isField } from '../../program/screen/fields'
import { closest, type Drawing, type Tag, tagsWithin } from '../../program/screen/tags'
import type { Sight, Turn } from '../journal'
import { textsOf } from '../outline'

export interface LocalState {
  readonly see: (turn: Turn) => void
  /** Whether the user has opened, filtered or extended something that neither the URL nor the server knows. */
  readonly isPresent: () => boolean
  /** The forms that the user has touched, with all that is in them. */
  readonly draftsIn: (drawing: Drawing) => (tag: Tag) => boolean
  /** Whether a field outside any form has been typed in. It may be a draft, or a filter. */
  readonly isLoose: (tag: Tag) => boolean
}

const nameOf = ({ attrs }: Tag): string =>
  `${attrs.name ?? attrs.id ?? attrs['aria-label'] ?? attrs.placeholder}`

/** A form is known by its first field, since its button may change its label. */
const formKey = (form: Tag): string => nameOf(tagsWithin(form).find(isField) ?? form)

const outsideForms = ({ lines }: Sight): string =>
  textsOf(
    lines.filter(
      ({ tag, isMessage }) =>
        !isMessage && !isField(tag) && !closest(tag, ({ name }) => name === 'form'),
    ),
  ).join('\n')

const pathOf = ({ address }: Sight): string | undefined => address?.split('?')[0]

export function createLocalState(): LocalState {
  const forms = new Set<string>()
  const loose = new Set<string>()
  /** Since all was last quiet: the acts that only a write can account for, and the writes. */
  let acts = 0
  let writes = 0
  let isLasting = false
  /** A draft has changed the page around its form, as a preview does. */
  let hasPreview = false

  function seeAct({ move, control, before, after, tab }: Turn): void {
    const form =
      control && (control.kind === 'form' ? control.tag : formOf(control.tag, before.drawing))
    const around = form ?? closest(control?.tag, ({ name }) => name === 'form')
    if (around) forms.add(formKey(around))
    else if (control && isField(control.tag)) loose.add(nameOf(control.tag))

    const typed = move.type === 'submit' ? Object.values(move.texts) : []
    if (after.address !== before.address) {
      // A wizard carries its drafts to the next address, where a search puts them in it.
      const query = new URL(after.address!).searchParams
      const isKept = typed.length > 0 && typed.every((text) => [...query.values()].includes(text))
      if (move.type === 'submit' && !isKept) acts++
      return
    }
    if (after.storage !== before.storage || after.state === before.state) return
    const isShown = outsideForms(after) !== outsideForms(before)
    const hasAsked = tab.history.steps.slice(before.steps).some(({ effect }) => effect.length)
    const isSent = move.type !== 'type' && hasAsked && tab.world.calls.length > 0
    if (around && !isSent) hasPreview ||= isShown
    else if (move.type !== 'type' || isShown) acts++
  }

  return {
    see(turn) {
      const { move, before, after, isAct, isQuiet, endings } = turn
      if (pathOf(after) !== pathOf(before)) hasPreview = false
      if (isAct) seeAct(turn)
      // What a timer or a subscription has changed by itself, such as a stopwatch, is local too.
      const isTimed = move.type === 'advance' || move.type === 'emit'
      if (
        isTimed &&
        outsideForms(after) !== outsideForms(before) &&
        after.address === before.address
      )
        isLasting = true
      writes += endings.filter(({ isWrite }) => isWrite).length
      if (!isQuiet) return
      if (acts > writes) isLasting = true
      acts = writes = 0
    },
    isPresent: () => isLasting || hasPreview,
    draftsIn(drawing) {
      const touched = drawing.tags.filter((tag) => tag.name === 'form' && forms.has(formKey(tag)))
      return (tag) => !!closest(tag, (at) => touched.includes(at))
    },
    isLoose: (tag) => isField(tag) && loose.has(nameOf(tag)),
  }
}

// What a user has done to a page that a reload is not meant to bring back.
import { formOf, isField } from '../../program/screen/fields'
import { nameOf } from '../../program/screen/names'
import { closest, type Snapshot, type Tag, tagsWithin } from '../../program/screen/tags'
import type { Observation, TabState } from './observer'
import { sameTexts, textsOf } from './outline'

export interface LocalState {
  readonly observe: (observation: Observation) => void
  /** Whether the user has opened, filtered or extended something that neither the URL nor the server knows. */
  readonly isPresent: () => boolean
  /** Returns a test for the elements inside the forms that the user has touched. */
  readonly draftsIn: (snapshot: Snapshot) => (tag: Tag) => boolean
  /** Whether a field outside any form has been typed in. It may be a draft, or a filter. */
  readonly isLoose: (tag: Tag) => boolean
}

const formsIn = ({ tags }: Snapshot): Tag[] => tags.filter(({ name }) => name === 'form')

const fieldKey = ({ attrs }: Tag): string =>
  `${attrs.name ?? attrs.id ?? attrs['aria-label'] ?? attrs.placeholder}`

/**
 * A form is known by its first field, since its button may change its label. A component library
 * makes up another id at each load, so a field with no name is also known by its label. One with no
 * label either is known by its form's place.
 */
function formKeys(form: Tag, snapshot: Snapshot): string[] {
  const field = tagsWithin(form).find(isField) ?? form
  if (field.attrs.name != null) return [fieldKey(field)]
  const place = formsIn(snapshot).indexOf(form)
  return [fieldKey(field), nameOf(field, snapshot, false) || `form ${place}`]
}

const outsideForms = ({ lines }: TabState): string =>
  textsOf(
    lines.filter(
      ({ tag, isMessage }) =>
        !isMessage && !isField(tag) && !closest(tag, ({ name }) => name === 'form'),
    ),
  ).join('\n')

const pathOf = ({ address }: TabState): string | undefined => address?.split('?')[0]

export function createLocalState(): LocalState {
  const forms = new Set<string>()
  const loose = new Set<string>()
  /**
   * Counted since nothing was last in flight. If the user changed the page more often than the app
   * wrote, some change is local.
   */
  let userActions = 0
  let writes = 0
  let isLasting = false
  /** A draft has changed the page around its form, as a preview does. */
  let hasPreview = false
  /** The place among the page's forms of the one that is in use. A form in steps changes its fields. */
  let formInUse = -1

  function observeUserAction({ move, control, before, after, tab }: Observation): void {
    const form =
      control && (control.kind === 'form' ? control.tag : formOf(control.tag, before.snapshot))
    const around = form ?? closest(control?.tag, ({ name }) => name === 'form')
    formInUse = formsIn(before.snapshot).indexOf(around!)
    if (around) for (const key of formKeys(around, before.snapshot)) forms.add(key)
    else if (control && isField(control.tag)) loose.add(fieldKey(control.tag))

    const typed = move.type === 'submit' ? Object.values(move.texts) : []
    if (after.address !== before.address) {
      // A search form puts its texts in the next address. A wizard keeps them in local state
      // instead.
      const query = new URL(after.address!).searchParams
      const isKept = typed.length > 0 && typed.every((text) => [...query.values()].includes(text))
      if (move.type === 'submit' && !isKept) userActions++
      return
    }
    // Under a screen, components have state of their own, which only the page shows.
    const hasOwnState = tab.simulation.subject.screen && !sameTexts(before.lines, after.lines)
    if (after.storage !== before.storage || (after.state === before.state && !hasOwnState)) return
    const isShown = outsideForms(after) !== outsideForms(before)
    const hasAsked = tab.history.steps.slice(before.steps).some(({ effect }) => effect.length)
    const isSent = move.type !== 'type' && hasAsked && tab.world.calls.length > 0
    if (around && !isSent) hasPreview ||= isShown
    else if (move.type !== 'type' || isShown) userActions++
  }

  return {
    observe(observation) {
      const { move, before, after, isUserAction, isQuiet, finishedCalls } = observation
      if (pathOf(after) !== pathOf(before)) hasPreview = false
      if (isUserAction) observeUserAction(observation)
      if (after.address !== before.address) formInUse = -1
      const [formsBefore, formsNow] = [before, after].map(({ snapshot }) => formsIn(snapshot))
      const sameForm = formsNow.length === formsBefore.length && formsNow[formInUse]
      if (sameForm) for (const key of formKeys(sameForm, after.snapshot)) forms.add(key)
      else formInUse = -1
      // What a timer or a subscription has changed by itself, such as a stopwatch, is local too.
      const isTimed = move.type === 'advance' || move.type === 'emit'
      if (
        isTimed &&
        outsideForms(after) !== outsideForms(before) &&
        after.address === before.address
      )
        isLasting = true
      writes += finishedCalls.filter(({ isWrite }) => isWrite).length
      if (!isQuiet) return
      if (userActions > writes) isLasting = true
      userActions = writes = 0
    },
    isPresent: () => isLasting || hasPreview,
    draftsIn(snapshot) {
      const touched = formsIn(snapshot).filter((form) =>
        formKeys(form, snapshot).some((key) => forms.has(key)),
      )
      return (tag) => !!closest(tag, (at) => touched.includes(at))
    },
    isLoose: (tag) => isField(tag) && loose.has(fieldKey(tag)),
  }
}

import { printBriefly } from '../../../history/print-value'
import { sameValue } from '../../../program/same-value'
import { isField, takesText, typeOf } from '../../program/screen/fields'
import { type Tag, tagsWithin } from '../../program/screen/tags'
import { hasChanged, isNamed, printExchange } from '../observe/observer'
import { isWithin } from '../observe/outline'
import type { CheckContext, Checker } from './checker'

const isEmpty = (value: unknown): boolean => value == null || value === ''

const entriesOf = (value: unknown): [unknown, unknown][] | undefined => {
  if (value instanceof Map) return [...value]
  if (value instanceof Set) return [...value].map((member, index) => [index, member])
  if (typeof value === 'object' && value && !(value instanceof Date)) return Object.entries(value)
}

const holds = (state: unknown, value: unknown): boolean =>
  state === value || !!entriesOf(state)?.some(([, member]) => holds(member, value))

interface Change {
  readonly path: string
  readonly before: unknown
  readonly after: unknown
}

/**
 * The values that were removed or replaced. Additions are ignored, since they may be a log or a new
 * record.
 */
function changesIn(before: unknown, after: unknown, path: string): Change[] {
  if (sameValue(before, after) || (isEmpty(before) && isEmpty(after))) return []
  const [old, now] = [entriesOf(before), entriesOf(after)]
  if (!old || !now) return [{ path, before, after }]
  const members = new Map(now)
  return old.flatMap(([key, member]) => changesIn(member, members.get(key), `${path}.${key}`))
}

/**
 * Whether the change looks like a version, a time or a hash, which a server may update on any save:
 * a number that grows, or a text with digits. A value that the form showed and then sent back
 * altered does not count.
 */
function isStamp({ before, after }: Change, form: Tag, sent: unknown): boolean {
  if (typeof before === 'number' && after === before + 1) return true
  const isShown = tagsWithin(form).some(
    (tag) => isField(tag) && `${tag.attrs.value}` === `${before}`,
  )
  if (isShown && !isEmpty(before) && holds(sent, after)) return false
  if (typeof after === 'number' || after instanceof Date) return +after > Number(before ?? 0)
  return /\d/.test(`${after}`) && (isEmpty(before) || /\d/.test(`${before}`))
}

const printChange = ({ path, before, after }: Change): string =>
  `${path} was ${printBriefly(before)}, and is now ${printBriefly(after)}.`

const countOf = (value: unknown): number =>
  entriesOf(value)?.reduce((sum, [, member]) => sum + countOf(member), 1) ?? 0

/** Whether the form shows text that came from the server, and so edits something. */
const isFilledIn = (form: Tag, state: unknown): boolean =>
  tagsWithin(form).some(
    (tag) =>
      isField(tag) &&
      takesText(typeOf(tag)) &&
      typeof tag.attrs.value === 'string' &&
      !isEmpty(tag.attrs.value) &&
      holds(state, tag.attrs.value),
  )

/** Checks that saving a filled-in form that was not edited leaves the server as it was. */
export function untouchedFormChecker({ exempt, staleness }: CheckContext): Checker {
  let isTouched = false
  let saved: Tag | undefined

  return {
    observe({ tab, move, control, isUserAction, wasQuiet, exchanges }) {
      if (wasQuiet) saved = undefined
      if (isUserAction) {
        const isBare = move.type === 'submit' && !Object.keys(move.texts).length
        const isChecked = isBare && wasQuiet && !isTouched && !staleness.isStale()
        saved = isChecked && control && !isWithin(control.tag, exempt) ? control.tag : undefined
        // A draft may outlive its page, so only a reload makes the forms untouched again.
        isTouched ||= !isBare && control?.role !== 'link' && control?.role !== 'button'
        isTouched ||= !!control && control.role === 'button' && isWithin(control.tag, ['form'])
      }
      for (const exchange of saved ? exchanges : []) {
        const { before, after, request } = exchange
        if (exchange.tab !== tab) saved = undefined
        if (!saved || !hasChanged(exchange) || isNamed(exchange, exempt)) continue
        // A POST that adds something creates a record, even if its form had a default from the
        // server.
        const isCreation =
          !/^(PUT|PATCH)$/.test(request?.method ?? '') && countOf(after) > countOf(before)
        if (isCreation || !isFilledIn(saved, before)) continue
        const changes = changesIn(before, after, 'server')
          .filter((change) => !isStamp(change, saved!, exchange.waiting.call.input))
          .map(printChange)
        if (!changes.length) continue
        return `Nothing was edited, and ${printExchange(exchange)} changed the server.\n  ${changes.slice(0, 5).join('\n  ')}`
      }
    },
  }
}

import { sameValue } from '../part'
import type { Form } from './form'
import { inFirstRow, isWithin, type Path, type ValueAt, valueAt, withValueAt } from './path'
import type { Notes } from './state'

type Resets<Values> = {
  readonly [At in Path<Values>]?: {
    readonly [Other in Path<Values>]?: ValueAt<Values, Other> | '' | null
  }
}

/** Gives `path`, which names the first row of each list, the rows that it shares with `changed`. */
function inRowsOf(changed: string, path: string): string {
  const [actual, first, names] = [changed, inFirstRow(changed), path].map((one) => one.split('.'))
  const parting = names.findIndex((name, index) => name !== first[index])
  return names
    .map((name, index) => (parting < 0 || index < parting ? actual[index] : name))
    .join('.')
}

/**
 * Makes a change to one field give others a value, as when a city depends on a country. Row 0 stands
 * for every row. Values that come from a `fill` reset nothing.
 *
 * @example
 * const address = withResets(form, { country: { city: '' } })
 */
export function withResets<Values, Reply, Context, Message>(
  form: Form<Values, Reply, Context, Message>,
  resets: Resets<NoInfer<Values>>,
): Form<Values, Reply, Context, Message> {
  const rules = resets as Notes<Notes<unknown>>

  const withDependents = (old: Values, given: Notes<unknown>): Notes<unknown> => {
    const changes = new Map(Object.entries(given))
    // A Map's loop also visits what is added during it, so one reset can cause another.
    for (const [changed, value] of changes) {
      const values = withValueAt(old, changed, value)
      for (const [source, dependents] of Object.entries(rules)) {
        const path = inRowsOf(changed, source)
        const isRelated = isWithin(path, changed) || isWithin(changed, path)
        if (!isRelated || sameValue(valueAt(old, path), valueAt(values, path))) continue
        for (const [other, blank] of Object.entries(dependents)) {
          const target = inRowsOf(path, other)
          // What the same action sets stays, as when a parent puts back a whole address.
          if (![...changes.keys()].some((set) => isWithin(target, set))) changes.set(target, blank)
        }
      }
    }
    return Object.fromEntries(changes)
  }

  return {
    ...form,
    update: (state, action, ...context) =>
      form.update(
        state,
        action.type === 'changed'
          ? { ...action, values: withDependents(state.values, action.values) }
          : action,
        ...context,
      ),
  }
}

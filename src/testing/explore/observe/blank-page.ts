// `compose` gives every program a `draw`, so only the search can tell that one has no view.
import { controlsOf, placesOf } from '../../program/screen/controls'
import type { Snapshot } from '../../program/screen/tags'
import type { Tab } from '../../program/state'
import { hasPage } from '../../program/subject'
import { type AnyOptions, NEEDS_ACTIONS, type SearchConfig } from '../options'
import { outlineOf } from './outline'

const isBlank = (snapshot: Snapshot): boolean =>
  !outlineOf(snapshot).length && !controlsOf(snapshot).length && !placesOf(snapshot).length

export interface BlankPageGuard {
  readonly watch: (tab: Tab) => void
  /** Throws if the search has had nothing to do and nothing to judge. */
  readonly check: () => void
}

export function guardBlankPage(
  { program, rules }: SearchConfig,
  { actions, invariant, eventually }: AnyOptions,
): BlankPageGuard {
  const hasRule = !!(invariant ?? eventually) || rules.length > 0
  let isIdle = hasPage(program) && !(Array.isArray(actions) ? actions.length : actions)
  return {
    watch(tab) {
      if (!isIdle || tab.isClosed) return
      // With no page, a rule can still judge what `init` and the subscriptions bring about.
      if (hasRule && tab.actions.length) isIdle = false
      else isIdle = isBlank(tab.driver!.snapshot())
    },
    check() {
      if (isIdle) throw new TypeError(`The page was blank in every story. ${NEEDS_ACTIONS}`)
    },
  }
}

import { type EffectFunction, functionName } from '../../../history/describe-effect'
import { actionName } from '../../../program/action-name'
import { partsOf } from '../../../program/inspect'
import type { Assembled, Inventory } from '../../../program/parts/part'
import { controlsOf, isWidget } from '../../program/screen/controls'
import type { Tab } from '../../program/state'
import { unrunIn } from '../../program/unrun'
import type { SearchConfig } from '../options'

/** What no story reached. */
export interface Unreached {
  readonly pages: readonly string[]
  /**
   * The unreached ones among `actions`. A program's other actions cannot be known, since types are
   * gone at run time.
   */
  readonly actions: readonly string[]
  readonly functions: readonly string[]
  /** The names in `texts` that no field had. */
  readonly fields: readonly string[]
  /** The kinds of Zag widget that were on the page. Their own controls need a DOM. */
  readonly widgets: readonly string[]
  /** With `rules`, the names of those that never applied. */
  readonly rules?: readonly string[]
  /** The keys of the subscriptions that the kit cannot run, if there were any. */
  readonly subscriptions?: readonly string[]
}

function inventoryOf(program: object, seen = new Set<object>()): Inventory[] {
  if (seen.size === seen.add(program).size) return []
  const { own } = program as Assembled
  // Only the result of `compose` has `own`. Its options have `parts` too, in another shape.
  if (!own) return []
  const inventories = partsOf(program).map(([, part]) => part.inventory?.() ?? {})
  const programs = [own, ...inventories.flatMap(({ programs = [] }) => programs)]
  return [...inventories, ...programs.flatMap((one) => inventoryOf(one, seen))]
}

export interface Coverage {
  readonly watch: (tab: Tab) => void
  readonly unreached: () => Unreached
}

export function createCoverage({
  program,
  outcomes,
  texts,
  rules,
  actions: given,
}: SearchConfig): Coverage {
  const pages = new Set<unknown>()
  const types = new Set<string>()
  const functions = new Set<unknown>()
  const fields = new Set(Object.keys(texts))
  const widgets = new Set<string>()
  const subscriptions = new Set<string>()
  const counted = new WeakMap<Tab, number>()

  function watchTab(tab: Tab): void {
    const { host, world, actions, driver } = tab
    for (const control of driver ? controlsOf(driver.snapshot()) : []) {
      fields.delete(control.name)
      fields.delete(`${control.tag.attrs.name}`)
      if (isWidget(control)) widgets.add(`${control.tag.attrs['data-scope'] ?? control.role}`)
    }
    for (const { source } of unrunIn(tab)) subscriptions.add(String(source.key))
    pages.add(host?.page?.name)
    for (const name of host?.page?.layouts ?? []) pages.add(name)
    for (const { call } of world.calls) functions.add(call.run)
    for (const [run] of tab.server?.handled ?? []) functions.add(run)
    for (const action of actions.slice(counted.get(tab))) types.add(actionName(action))
    counted.set(tab, actions.length)
  }

  return {
    watch: ({ simulation }) => simulation.open().forEach(watchTab),
    unreached() {
      const all = inventoryOf(program)
      const missing = <Member>(members: Member[], reached: Set<unknown>): Member[] =>
        [...new Set(members)].filter((member) => !reached.has(member))
      const known = [
        ...outcomes.keys(),
        ...(program.server?.calls ?? []).map(([run]) => run),
        ...all.flatMap((one) => (one.functions ?? []) as EffectFunction[]),
      ]
      return {
        pages: missing(
          all.flatMap((one) => one.pages ?? []),
          pages,
        ),
        actions: missing(given.map(actionName), types),
        functions: missing(known, functions).map(functionName),
        fields: [...fields],
        widgets: [...widgets],
        ...(rules.length > 0 && {
          rules: rules.filter(({ hasApplied }) => !hasApplied).map(({ name }) => name),
        }),
        ...(subscriptions.size > 0 && { subscriptions: [...subscriptions] }),
      }
    },
  }
}

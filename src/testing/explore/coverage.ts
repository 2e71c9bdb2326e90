import { type EffectFunction, functionName } from '../../history/describe-effect'
import { actionName } from '../../program/action-name'
import type { AnyPart, Assembled, Inventory } from '../../program/parts/part'
import { controlsOf, isWidget } from '../program/screen/controls'
import type { Simulation } from '../program/simulation'
import type { Rules } from './options'

/** What no story came to. */
export interface Unreached {
  readonly pages: readonly string[]
  /** Of the types that an `update` names in a `case` or a comparison. */
  readonly actions: readonly string[]
  readonly functions: readonly string[]
  /** Of the names in `texts`. */
  readonly fields: readonly string[]
  /** The kinds of Zag widget that were on the page. Their own controls need a DOM. */
  readonly widgets: readonly string[]
}

/** Types are gone at run time, but the source of an `update` says which actions it expects. */
function actionTypesIn(update: object): string[] {
  const source = String(update)
  const name = /^[^(]*\((?:[^,{[()]|\{[^}]*\}|\[[^\]]*\])*,\s*([\w$]+)/.exec(source)?.[1]
  if (!name) return []
  const subject = `(?<![\\w$.])${name.replaceAll('$', '\\$')}(?:\\.(?:type|tag|_tag|kind)|\\[0\\])?`
  const word = `["'\`]([^"'\`]+)["'\`]`
  const switches = source.match(/\bswitch\s*\(/g)?.length
  const isOnlySwitch = switches === 1 && new RegExp(`switch\\s*\\(${subject}\\)`).test(source)
  const pattern = `${subject}\\s*[!=]==?\\s*${word}${isOnlySwitch ? `|\\bcase\\s*${word}` : ''}`
  return Array.from(source.matchAll(new RegExp(pattern, 'g')), (match) => match[1] ?? match[2])
}

function inventoryOf(
  program: object,
  seen = new Set<object>(),
): (Inventory & { types?: string[] })[] {
  if (seen.size === seen.add(program).size) return []
  const { parts = {}, own, update } = program as Assembled & { update?: object }
  // What was given to compose has rows under `parts`, and no `own`.
  if (!own) return [{ types: update ? actionTypesIn(update) : [] }]
  const inventories = Object.values(parts).map((part) => (part as AnyPart).inventory?.() ?? {})
  const programs = [own, ...inventories.flatMap(({ programs = [] }) => programs)]
  return [...inventories, ...programs.flatMap((one) => inventoryOf(one, seen))]
}

export interface Coverage {
  readonly watch: (simulation: Simulation) => void
  readonly unreached: () => Unreached
}

export function createCoverage({ program, outcomes, texts }: Rules): Coverage {
  const pages = new Set<unknown>()
  const types = new Set<string>()
  const functions = new Set<unknown>()
  const fields = new Set(Object.keys(texts))
  const widgets = new Set<string>()
  const counted = new WeakMap<Simulation, number>()

  function watchTab(simulation: Simulation): void {
    const { host, world, actions, screen } = simulation
    for (const control of screen ? controlsOf(screen.drawing()) : []) {
      fields.delete(control.name)
      fields.delete(`${control.tag.attrs.name}`)
      if (isWidget(control)) widgets.add(`${control.tag.attrs['data-scope'] ?? control.role}`)
    }
    pages.add(host?.page?.name)
    for (const name of host?.page?.layouts ?? []) pages.add(name)
    for (const { call } of world.calls) functions.add(call.run)
    for (const [run] of simulation.server?.handled ?? []) functions.add(run)
    for (const action of actions.slice(counted.get(simulation))) {
      for (const type of actionName(action).split('/')) types.add(type)
      types.add(actionName(action))
    }
    counted.set(simulation, actions.length)
  }

  return {
    watch: ({ scene }) => scene.open().forEach(watchTab),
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
        actions: missing(
          all.flatMap((one) => one.types ?? []),
          types,
        ),
        functions: missing(known, functions).map(functionName),
        fields: [...fields],
        widgets: [...widgets],
      }
    },
  }
}

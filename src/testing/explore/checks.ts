import { combinators } from '../../program/effect'
import { describeTag, type Drawing, rawText, tidy } from '../program/screen/tags'
import { Unknowable } from '../program/screen/screen'
import type { Scene } from '../program/scene'
import type { Simulation } from '../program/simulation'
import { draw, withSurroundings } from '../program/surroundings'
import type { PendingCall } from '../program/types'
import { recoveries } from './users'
import type { CheckName, Rules } from './options'

/** What went wrong, as the start of a sentence, and what was thrown or found. */
export interface Fault {
  readonly check: CheckName
  readonly what: string
  readonly thrown?: { readonly error: unknown }
  readonly found?: string
  /** Where it showed. */
  readonly tab?: Simulation
  /** Whether the option `exempt` applies to its check. */
  readonly isExemptable?: boolean
}

const BROKEN = /\bundefined\b|\bNaN\b|\[object Object\]/
const READ_ATTRS = ['href', 'src', 'value', 'class', 'title', 'alt', 'placeholder', 'aria-label']

function brokenText({ root, tags }: Drawing, title: string | undefined): string | undefined {
  if (BROKEN.test(title ?? '')) return `The title is "${title}".`
  for (const tag of [root, ...tags]) {
    if (tag.name === 'script') continue
    if (tag.children.some((child) => typeof child === 'string' && BROKEN.test(child))) {
      return `<${describeTag(tag)}> says "${tidy(rawText(tag)).slice(0, 200)}".`
    }
    for (const name of READ_ATTRS) {
      const value = tag.attrs[name]
      if (value != null && value !== false && BROKEN.test(String(value))) {
        return `<${describeTag(tag)}> has ${name}="${value}".`
      }
    }
  }
}

function checkPage(rules: Rules, simulation: Simulation, isQuiet: boolean): Fault | undefined {
  let drawing: Drawing
  try {
    drawing = draw(simulation)
    if (simulation.crashes.length && rules.has('throws')) throw simulation.crashes[0]
  } catch (error) {
    if (error instanceof Unknowable) throw error
    return { check: 'throws', what: rules.has('throws') ? 'The view threw' : '', thrown: { error } }
  }
  const [twins] = drawing.duplicateKeys
  if (twins && rules.has('keys')) return { check: 'keys', what: 'A key is repeated', found: twins }
  const broken = rules.has('text') && brokenText(drawing, simulation.host!.page?.title)
  if (broken) return { check: 'text', what: 'The page shows a missing value', found: broken }
  const busy =
    isQuiet &&
    rules.has('busy') &&
    drawing.tags.find(({ attrs }) => `${attrs['aria-busy']}` === 'true')
  if (busy) {
    const found = `Nothing is in flight, and <${describeTag(busy)}> has aria-busy.`
    return { check: 'busy', what: 'The page is still busy', found }
  }
}

function pendingIn({ world }: Simulation): PendingCall[] {
  const pending: PendingCall[] = world.calls.map(({ call: { run, input } }) => ({ run, input }))
  for (const { isAwaited, ms } of world.timers) {
    if (isAwaited) pending.push({ run: combinators.delay, input: ms })
  }
  return pending
}

/** Whether everyone is online, and nothing is in flight. */
export const isQuiet = (scene: Scene): boolean =>
  !recoveries(scene).length &&
  scene.open().every((tab) => !pendingIn(tab).length && !tab.lines.traffic.length)

/** Runs the built-in checks and the user's in each open tab. A fault without `what` ends the story and is not reported. */
export function check(rules: Rules, { scene }: Simulation): Fault | undefined {
  const isAtRest = isQuiet(scene)
  for (const tab of scene.open()) {
    const fault = checkTab(rules, tab, isAtRest)
    if (fault) return { ...fault, tab }
  }
}

function checkTab(rules: Rules, simulation: Simulation, isQuiet: boolean): Fault | undefined {
  const { store, actions, screen } = simulation
  const [slip] = simulation.server?.slips ?? []
  if (slip && rules.has('throws'))
    return { check: 'throws', what: 'An effect function threw', thrown: { error: slip } }
  const fault = screen && checkPage(rules, simulation, isQuiet)
  if (fault) return fault

  const known = { name: simulation.name, pending: pendingIn(simulation), actions }
  const context = rules.rests ? withSurroundings(known, simulation) : (known as never)
  for (const name of !isQuiet ? (['invariant'] as const) : (['invariant', 'eventually'] as const)) {
    const what =
      name === 'invariant'
        ? 'The invariant failed'
        : 'All is quiet, and the eventually check failed'
    let verdict: unknown
    try {
      verdict = rules[name]?.(store.getState(), context)
    } catch (error) {
      if (error instanceof Unknowable) throw error
      return { check: name, what, thrown: { error } }
    }
    if (verdict instanceof Promise) {
      throw new TypeError(
        `The ${name} check returned a promise. A check is synchronous: remove async.`,
      )
    }
    if (!verdict && verdict !== undefined) return { check: name, what }
  }
}

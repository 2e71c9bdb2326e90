import { messageOf, printBriefly } from '../../../history/print-value'
import { snapshotOf } from '../../program/environment'
import { exportHistory } from '../../program/export-history'
import { printMove } from '../../program/moves'
import { spokenText } from '../../program/screen/names'
import type { CheckName } from '../options'
import type { Violation } from '../play/play'
import type { Proof } from '../search/exhaustive'
import type { Unreached } from './coverage'

/** What a search that found nothing has covered. It is printed too. */
export interface ExploreReport {
  readonly unreached: Unreached
  /** What an exhaustive search has shown. */
  readonly proof?: Proof
  readonly summary: string
}

/** What a search throws when it has found a story. Any other error is a mistake in its options or its server. */
export interface ExploreFailure extends Error {
  readonly check: CheckName
}

export const count = (number: number, noun: string): string =>
  `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`

function describeProof({ states, depth, cutBy }: Proof): string {
  const checked = `explore checked ${count(states, 'state')}`
  if (!cutBy) return `${checked}: all that can be reached, the furthest in ${count(depth, 'step')}.`
  return `${checked}, among them all within ${count(depth, 'step')}. The limit on ${cutBy} cut it short, so it proves nothing of longer stories.`
}

export function reportPass(
  unreached: Unreached,
  search: Proof | { stories: number; steps: number; seed: number },
  notes: readonly string[],
): ExploreReport {
  const isProof = 'states' in search
  const lines = [
    isProof
      ? describeProof(search)
      : `explore found nothing in ${search.stories.toLocaleString('en')} of its stories, each of ${count(search.steps, 'step')} (seed ${search.seed}).`,
    ...Object.entries(unreached as unknown as Record<string, string[]>)
      .filter(([, names]) => names.length)
      .map(([kind, names]) =>
        kind === 'widgets'
          ? `It cannot use these widgets, and knows nothing of what they lead to unless their actions are in actions: ${names.join(', ')}. With browser: { dom: true } it can.`
          : kind === 'rules'
            ? `These rules never applied, so they have checked nothing: ${names.map((name) => `"${name}"`).join(', ')}.`
            : `It never reached these ${kind}: ${names.join(', ')}.`,
      ),
    ...notes,
  ]
  return { unreached, ...(isProof && { proof: search }), summary: lines.join('\n') }
}

function describeEnd({ tab }: Violation): string {
  try {
    const { stack } = tab.profile!
    const text = spokenText(snapshotOf(tab))
    const place = stack ? ` at ${stack.entries[stack.index].url}` : ''
    return `${tab.simulation.tabs.length > 1 ? `The page of ${tab.name}` : 'The page'}${place} then says: ${text.length > 600 ? `${text.slice(0, 600)}…` : text}`
  } catch {
    return `The state is then ${printBriefly(tab.store.getState(), 2000)}`
  }
}

function save(path: string, { tab }: Violation): string {
  // Nothing is imported from Node, which keeps the entry usable in a browser.
  const files = globalThis.process?.getBuiltinModule?.('node:fs')
  if (!files) return `${path} was not written: that needs Node 20.16 or later.`
  try {
    files.writeFileSync(path, exportHistory(tab))
    return `Import ${path} in the panel to watch it.`
  } catch (error) {
    return `${path} was not written: ${messageOf(error)}`
  }
}

/** The file and line of each frame of a stack. */
const placesIn = (error: unknown): string[] =>
  Array.from(
    `${(error as Error | undefined)?.stack}`.matchAll(
      /^\s+at (?:.*?\()?(?:file:\/\/)?(.+:\d+):\d+\)?$/gm,
    ),
    ([, place]) => place,
  )

/** The first frame that is the app's own: not Node's, a package's or ours. */
function placeOf(error: unknown): string | undefined {
  const [here = ''] = placesIn(new Error())
  const root = /^(.*[\\/])(src[\\/]testing|dist)[\\/]/.exec(here)?.[1]
  const isOurs = (place: string): boolean =>
    !!root &&
    place.startsWith(root) &&
    /^(src|effects|adapters|dist)[\\/]/.test(place.slice(root.length))
  return placesIn(error).find((place) => !/^node:|node_modules/.test(place) && !isOurs(place))
}

/** The story as the lines of a test. */
export function printStory({ moves, tab }: Violation): string {
  const [{ name, simulation }] = tab.simulation.tabs
  return [
    `  const ${name} = testProgram(${simulation.subject.source ?? 'program'})`,
    ...moves.map((move) => `  ${printMove(move, name)}`),
  ].join('\n')
}

export function reportFailure(
  violation: Violation,
  origin: string,
  historyFile: string | undefined,
  note?: string,
): ExploreFailure {
  const { check, moves, what, thrown, found } = violation
  const when = moves.length ? `after ${count(moves.length, 'step')}` : 'at the start'
  const detail = found ?? (thrown && messageOf(thrown.error))
  const place = thrown && placeOf(thrown.error)
  const lines = [
    `${what} ${when} (${origin})${detail ? `: ${detail}` : '.'}`,
    '',
    printStory(violation),
    '',
    describeEnd(violation),
    ...(violation.isExemptable
      ? ['If this is meant, name the element or the request in the option exempt.']
      : []),
    ...(place ? [`It was thrown at ${place}.`] : []),
    ...(note ? [note] : []),
    ...(historyFile ? [save(historyFile, violation)] : []),
  ]
  return Object.assign(new Error(lines.join('\n'), thrown && { cause: thrown.error }), { check })
}

import { createEncoder } from '../../../history/value-json'
import { iterablesIn, phaseOf } from '../../program/browser/streams'
import type { Coroutine } from '../../program/coroutine'
import type { Move } from '../../program/moves'
import { openIn } from '../../program/screen/disclosure'
import { rawText } from '../../program/screen/tags'
import type { Tab } from '../../program/state'
import type { WaitingCall } from '../../program/virtual-world'
import { allMoves, cancelledIn } from '../moves/candidates'
import type { SearchConfig } from '../options'
import { fromMoves, play, type PlayOptions, type Violation } from '../play/play'

/** What a breadth-first search has shown. */
export interface Proof {
  readonly states: number
  /** Every world within this many steps was checked. */
  readonly depth: number
  /** The limit that stopped it, unless it ran out of new worlds. */
  readonly cutBy?: 'steps' | 'maxStates'
}

/** The page has state of its own: what is open, and on a DOM the focus and what is typed in its fields. */
function pageOf({ driver, isClosed }: Tab): unknown {
  const snapshot = !isClosed && driver?.snapshot()
  if (!snapshot) return
  const { root, tags } = snapshot
  if (!root.element) return openIn(snapshot)
  const fields = tags.map(({ attrs }) => [attrs.value, attrs.checked, attrs.open, attrs.hidden])
  return [rawText(root), fields, openIn(snapshot), tags.indexOf(driver!.focused()!)]
}

/** Returns the function that gives equal worlds an equal text. */
function createFingerprinter(config: SearchConfig): (tab: Tab) => string {
  const numbers = new Map<unknown, number>()
  const numberOf = (key: unknown): number =>
    numbers.get(key) ?? numbers.set(key, numbers.size).size - 1
  const valueOf = (value: unknown): number => numberOf(JSON.stringify(createEncoder()(value)))

  // An effect's handlers are closures, which cannot be compared, so the step that made them is
  // compared instead.
  const printCall = ({ call, origin, reply, jar, isCut, hang }: WaitingCall): string =>
    `${numberOf(call.run)} ${valueOf([call.input, origin, reply && [reply.ok, reply.value], jar, isCut, hang && !hang.resume])}`

  const printTab = (tab: Tab): string => {
    const { store, world, server, profile, device, connections, isClosed } = tab
    return JSON.stringify([
      valueOf(store.getState()),
      world.calls.map(printCall),
      cancelledIn(config, tab).map(({ call }) => `${numberOf(call.run)} ${valueOf(call.input)}`),
      world.timers.map(({ due, ms, origin }) => [due - world.time(), ms, valueOf(origin)]),
      world.isTimed && world.time(),
      server && valueOf(server.state),
      // A model server that keeps its state in a closure is compared by the requests that it has
      // had.
      server && JSON.stringify(createEncoder()(server.state)).includes('"$opaque"') && server.log,
      profile && valueOf([profile.stack, profile.storage]),
      profile && valueOf([device.jar, device.databases, device.isOnline, isClosed]),
      profile && valueOf([device.lapsed, tab.isFrozen, tab.heldTasks.length]),
      iterablesIn(tab).map(phaseOf),
      pageOf(tab),
      tab.documents,
      device.locks.map(({ tab, name }) => [tab.name, name]),
      connections.all.map(({ url, isOpen, isSilent }) => [url, isOpen, isSilent]),
      connections.traffic.map(({ kind, data }) => [kind, valueOf(data)]),
    ])
  }
  return ({ simulation }) => simulation.tabs.map(printTab).join()
}

interface Limits {
  readonly steps: number
  readonly maxStates: number
  /** Whether equal worlds are visited once. A check that reads the past actions can tell them apart. */
  readonly merges: boolean
  readonly watch?: PlayOptions['watch']
}

/** Tries every story, shortest first, so the first violation is a shortest one. */
export function* searchBreadthFirst(
  config: SearchConfig,
  starts: readonly (readonly Move[])[],
  { steps, maxStates, merges, watch }: Limits,
): Coroutine<Violation | Proof> {
  const fingerprintOf = createFingerprinter(config)
  const known = new Set<string>()
  let states = 0
  let level = starts
  let unrested: Violation | undefined

  for (let depth = 0; ; depth++) {
    const next: Move[][] = []
    const before = states
    for (const moves of level) {
      if (states === maxStates) return unrested ?? { states, depth: depth - 1, cutBy: 'maxStates' }
      let isNew = false
      const note = (tab: Tab): undefined => {
        isNew = !merges || known.size < known.add(fingerprintOf(tab)).size
        if (!isNew) return
        states++
        for (const move of allMoves(config, tab)) next.push([...moves, move])
      }
      const from = depth && moves.length
      const violation = yield* play(config, fromMoves(moves, note), { from, rests: false, watch })
      if (violation)
        return unrested && unrested.moves.length < violation.moves.length ? unrested : violation
      // What is wrong only at rest takes more steps to show, so a shorter story may yet be found.
      if (isNew && config.rests && !unrested) {
        unrested = yield* play(config, fromMoves(moves), { from: moves.length + 1 })
      }
    }
    const isLast = states === before || !next.length
    if (unrested && (isLast || depth === steps || unrested.moves.length <= level[0].length + 1))
      return unrested
    if (isLast) return { states, depth: states === before ? depth - 1 : depth }
    if (depth === steps) return { states, depth, cutBy: 'steps' }
    level = next
  }
}

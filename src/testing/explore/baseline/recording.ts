// A snapshot of behaviour: stories, with what each step showed and sent. It names no function, and holds no state.
import type { Move } from '../../program/moves'
import { withoutIds } from '../observe/observer'

/** A move, with a position in place of each function or action. */
export interface RecordedMove {
  readonly type: Move['type']
  readonly who?: string | undefined
  readonly call?: number
  readonly choice?: number
  /** How a call fails, if it is not simply lost. */
  readonly as?: string
}

/** What one step sent, and then the address and the lines of each open tab. */
export type Seen = readonly string[]

/** `seen[0]` is the start, and each later entry follows one move. */
export interface Recording {
  readonly moves: readonly RecordedMove[]
  readonly seen: readonly Seen[]
}

export interface Baseline {
  /** Whether it was recorded on a DOM. It is replayed on the same kind of screen. */
  readonly dom: boolean
  readonly stories: readonly Recording[]
}

/** Stands for a line that is different in each run, such as one with the server's own clock. */
export const VARIES = '[varies]'

const ADDRESS = /^\[\p{L}[\p{L}\d_]* at (\S*):(?: .*)?\]$/u
const REQUEST = /^\[sent (?:([A-Z]+ \S*)(?: .*)?|(call with .*))\]$/s

export const isRequest = (line: string): boolean => REQUEST.test(line)

export const isWrite = (line: string): boolean => isRequest(line) && !line.startsWith('[sent GET ')

export const isAddress = (line: string): boolean => ADDRESS.test(line)

/** The address of the first tab, without its data. */
export const pageOf = (seen: Seen): string =>
  withoutIds(ADDRESS.exec(seen.find(isAddress) ?? '')?.[1] ?? '')

/** The page or the request that a line names, if it names one. */
export function destinationOf(line: string): string | undefined {
  if (!line.startsWith('[')) return
  const [, address] = ADDRESS.exec(line) ?? []
  if (address !== undefined) return `the page ${withoutIds(address)}`
  const [, request, call] = REQUEST.exec(line) ?? []
  if (request) return `the request ${withoutIds(request)}`
  // A call has no name here, so it is known by the fields of its input.
  if (call) return `a call with { ${[...new Set(call.match(/\w+(?=:)/g))].join(', ')} }`
}

/** The pages that these steps reach, and the requests that they send. */
export const destinationsOf = (steps: readonly Seen[]): Set<string> =>
  new Set(steps.flatMap((seen) => seen.flatMap((line) => destinationOf(line) ?? [])))

/** The story up to this step. */
export const upTo = ({ moves, seen }: Recording, step: number): Recording => ({
  moves: moves.slice(0, step),
  seen: seen.slice(0, step + 1),
})

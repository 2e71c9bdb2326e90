// A baseline on disk. A line of text is written out once, and later steps refer to it by its place.
import { messageOf } from '../../../history/print-value'
import type { Move } from '../../program/moves'

/** A move, with a position in place of each function or action. */
export interface RecordedMove {
  readonly type: Move['type']
  readonly who?: string | undefined
  readonly call?: number
  readonly choice?: number
}

/** `seen` has the lines of the start, and then those after each move. */
export interface Recording {
  readonly moves: readonly RecordedMove[]
  readonly seen: readonly (readonly string[])[]
}

export interface Baseline {
  /** Whether it was recorded on a DOM. It is replayed on the same kind of screen. */
  readonly dom: boolean
  readonly stories: readonly Recording[]
}

/** A line, or a run of lines that were written before: where it starts among all of those, and its length. */
type Piece = string | readonly [start: number, length: number]

const FORMAT = { format: 'ulmus-baseline', version: 1 }

function files(path: string): typeof import('node:fs') {
  // Nothing is imported from Node, which keeps the entry usable in a browser.
  const found = globalThis.process?.getBuiltinModule?.('node:fs')
  if (found) return found
  throw new Error(`The baseline ${path} needs Node 20.16 or later.`)
}

export function writeBaseline(path: string, baseline: Baseline): void {
  const places = new Map<string, number>()
  function piecesOf(lines: readonly string[]): Piece[] {
    const pieces: Piece[] = []
    for (const line of lines) {
      const [place, last] = [places.get(line), pieces.at(-1)]
      if (place === undefined) places.set(line, places.size)
      if (typeof last === 'object' && last[0] + last[1] === place)
        pieces.splice(-1, 1, [last[0], last[1] + 1])
      else pieces.push(place === undefined ? line : [place, 1])
    }
    return pieces
  }
  const stories = baseline.stories.map(({ moves, seen }) => {
    const steps = seen.map((lines, step) =>
      JSON.stringify([moves[step - 1] ?? null, ...piecesOf(lines)]),
    )
    return `[\n${steps.join(',\n')}\n]`
  })
  files(path).writeFileSync(
    path,
    `${JSON.stringify({ ...FORMAT, dom: baseline.dom }).slice(0, -1)},"stories":[${stories.join(',')}]}\n`,
  )
}

/** There is no baseline if there is no file. */
export function readBaseline(path: string): Baseline | undefined {
  if (!files(path).existsSync(path)) return
  try {
    const text = files(path).readFileSync(path, 'utf8')
    const { format, version, dom, stories } = JSON.parse(text.replace(/^\uFEFF/, ''))
    if (format !== FORMAT.format) throw new Error('It is another kind of file.')
    if (version !== FORMAT.version) throw new Error(`It has version ${version}.`)
    const all: string[] = []
    const linesOf = (piece: Piece): string[] =>
      typeof piece === 'string'
        ? all.slice(all.push(piece) - 1)
        : all.slice(piece[0], piece[0] + piece[1])
    const recordings = (stories as [RecordedMove, ...Piece[]][][]).map((steps) => ({
      moves: steps.slice(1).map(([move]) => move),
      seen: steps.map(([, ...pieces]) => pieces.flatMap(linesOf)),
    }))
    return { dom, stories: recordings }
  } catch (cause) {
    throw new Error(
      `${path} cannot be read as a baseline, and is left as it is. ${messageOf(cause)}`,
      { cause },
    )
  }
}

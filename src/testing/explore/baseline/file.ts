// A baseline on disk: JSON, with one step on each line.
import { messageOf } from '../../../history/print-value'
import { applyEdits, createEncoder, type Encoded } from './edits'
import type { Baseline, RecordedMove, Recording, Seen } from './recording'

const FORMAT = { format: 'ulmus-baseline', version: 2 }

/** The first step of a story has no move. */
interface Step extends Encoded {
  readonly move?: RecordedMove
}

/** In version 1, a line, or a run of lines that were written before: where it starts among all of those, and its length. */
type Piece = string | readonly [start: number, length: number]

const labelOf = (story: number, step: number): string => `${story + 1}.${step}`

function files(path: string): typeof import('node:fs') {
  // Nothing is imported from Node, which keeps the entry usable in a browser.
  const found = globalThis.process?.getBuiltinModule?.('node:fs')
  if (found) return found
  throw new Error(`The baseline ${path} needs Node 20.16 or later.`)
}

export function writeBaseline(path: string, baseline: Baseline): void {
  const encode = createEncoder(baseline.stories.flatMap(({ seen }) => seen))
  const stories = baseline.stories.map(({ moves, seen }, story) => {
    const steps = seen.map((page, step) =>
      JSON.stringify({ move: moves[step - 1], ...encode(page, labelOf(story, step)) }),
    )
    return `[\n${steps.join(',\n')}\n]`
  })
  const head = JSON.stringify({ ...FORMAT, dom: baseline.dom }).slice(0, -1)
  const folder = path.replace(/[^\\/]*$/, '')
  if (folder) files(path).mkdirSync(folder, { recursive: true })
  files(path).writeFileSync(path, `${head},"stories":[${stories.join(',')}]}\n`)
}

function readVersion1(stories: [RecordedMove, ...Piece[]][][]): Recording[] {
  const all: string[] = []
  const linesOf = (piece: Piece): string[] =>
    typeof piece === 'string'
      ? all.slice(all.push(piece) - 1)
      : all.slice(piece[0], piece[0] + piece[1])
  return stories.map((steps) => ({
    moves: steps.slice(1).map(([move]) => move),
    seen: steps.map(([, ...pieces]) => pieces.flatMap(linesOf)),
  }))
}

function readVersion2(stories: Step[][]): Recording[] {
  const pages = new Map<string | undefined, Seen>([[undefined, []]])
  return stories.map((steps, story) => ({
    moves: steps.slice(1).map(({ move }, index) => {
      if (move?.type) return move
      throw new Error(`Step ${labelOf(story, index + 1)} has no move.`)
    }),
    seen: steps.map(({ like, edits }, step) => {
      const base = pages.get(like)
      if (!base)
        throw new Error(`Step ${labelOf(story, step)} refers to ${like}, which is missing.`)
      const page = edits ? applyEdits(base, edits) : base
      pages.set(labelOf(story, step), page)
      return page
    }),
  }))
}

/** There is no baseline if there is no file. */
export function readBaseline(path: string): Baseline | undefined {
  if (!files(path).existsSync(path)) return
  try {
    const text = files(path).readFileSync(path, 'utf8')
    if (/^<{7} /m.test(text)) throw new Error('It has the marks of a conflict in git.')
    const { format, version, dom, stories } = JSON.parse(text.replace(/^\uFEFF/, ''))
    if (format !== FORMAT.format) throw new Error('It is another kind of file.')
    if (version !== 1 && version !== 2) throw new Error(`It has version ${version}.`)
    if (!stories?.length) throw new Error('It has no stories.')
    const recordings = version === 1 ? readVersion1(stories) : readVersion2(stories)
    // Nothing is recorded of a story whose first page has other lines in each run.
    return { dom, stories: recordings.filter(({ seen }) => seen.length) }
  } catch (cause) {
    throw new Error(
      `${path} cannot be read as a baseline, and is left as it is. ${messageOf(cause)}\nTo record it anew, delete it.`,
      { cause },
    )
  }
}

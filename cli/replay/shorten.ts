// Finds the few steps that a fault needs, and the earliest state from which they still cause it.
import { diff, firstDifference, patch, type Path, valueAt } from '../../src/history/changes'
import type { Json } from '../../src/history/value-json'
import type { RerunStep } from './rerun'

export interface Story {
  readonly start: Json
  readonly steps: readonly RerunStep[]
}

export interface Judge {
  /** Whether the story shows the fault. */
  readonly fails: (story: Story) => Promise<boolean>
  /** The state that a story leads to, unless it throws. */
  readonly endOf: (story: Story) => Promise<Json | undefined>
}

/** The room that is kept for a cause from long before, such as the step that stored a bad value. */
const FAR_STEPS = 2

/** Leaves out ever smaller runs of steps, wherever the fault does without them. */
async function cut(story: Story, { fails }: Judge): Promise<Story> {
  for (let size = story.steps.length >> 1; size > 0; size >>= 1) {
    for (let first = 0; first < story.steps.length;) {
      const shorter = { ...story, steps: story.steps.toSpliced(first, size) }
      if (await fails(shorter)) story = shorter
      else first += size
    }
  }
  return story
}

/** Moves the start back over `earlier`, and takes along the steps that the fault needs. */
async function reachBack(
  story: Story,
  earlier: readonly RerunStep[],
  { fails }: Judge,
  most: number,
): Promise<[Story, left: readonly RerunStep[]]> {
  let end = earlier.length
  for (let size = 1; end > 0;) {
    const from = Math.max(end - size, 0)
    const without = { ...story, start: earlier[from].before }
    if (await fails(without)) [story, end, size] = [without, from, size * 2]
    else if (size > 1) size = 1
    else {
      const withStep = { ...without, steps: [earlier[from], ...story.steps] }
      if (story.steps.length >= most || !(await fails(withStep))) break
      ;[story, end] = [withStep, from]
    }
  }
  return [story, earlier.slice(0, end)]
}

const pathsOf = ({ before, after }: RerunStep): Path[] =>
  diff(before, after).map(({ path }) => path)

const overlap = (a: Path, b: Path): boolean => a.every((key, at) => at >= b.length || key === b[at])

/** The state without what a step did to it, if no later step has changed the same values. */
function undone(state: Json, { before, after }: RerunStep): Json | undefined {
  const changes = diff(after, before)
  const isIntact = changes.every(
    ({ path }) =>
      valueAt(state, path.slice(0, -1)) !== undefined &&
      !firstDifference(valueAt(state, path), valueAt(after, path)),
  )
  return changes.length && isIntact ? patch(state, changes) : undefined
}

/** Takes out of the start, and makes steps again, the far earlier changes that the fault needs. */
async function hoist(
  story: Story,
  earlier: readonly RerunStep[],
  { fails, endOf }: Judge,
  most: number,
): Promise<Story> {
  // A step that changes what the story's steps change only continues a chain, such as a counter's.
  const chained = story.steps.flatMap(pathsOf)
  for (const step of earlier.toReversed()) {
    if (story.steps.length >= most) break
    const start = undone(story.start, step)
    if (start === undefined) continue
    if (pathsOf(step).some((path) => chained.some((other) => overlap(path, other)))) continue
    if (firstDifference(await endOf({ start, steps: [step] }), story.start)) continue
    const withStep = { start, steps: [step, ...story.steps] }
    if (!(await fails({ ...story, start })) && (await fails(withStep))) story = withStep
  }
  return story
}

/**
 * `story` shows the fault, and `earlier` are the steps that led to its start. The further back the
 * result starts, the likelier it holds the step that is to blame, and so passes once that is fixed.
 */
export async function shorten(
  story: Story,
  earlier: readonly RerunStep[],
  judge: Judge,
  most: number,
): Promise<Story> {
  const near = Math.max(most - FAR_STEPS, 1)
  const [reached, left] = await reachBack(await cut(story, judge), earlier, judge, near)
  return hoist(await cut(reached, judge), left, judge, most)
}

// Finds whether a file's fault recurs in today's source, and the shortest story of it.
import { messageOf } from '../../src/history/print-value'
import type { Recording } from '../../src/history/recording'
import { type App, placeOf } from './app'
import { groupSteps } from './group'
import { type Manner, endOf, play } from './play'
import type { Rerun } from './rerun'
import { type Judge, shorten, type Story } from './shorten'

export interface Found {
  readonly error: unknown
  readonly place: string | undefined
  /** What throws: the step's action, the value that arrived after it, or the view of its state. */
  readonly where: 'action' | 'arrival' | 'view'
  /** None if the file's first state has the fault already. */
  readonly step: number | undefined
  readonly story: Story
  readonly manner: Manner
}

/** An error may reach `onError` this many steps after the one that threw it. */
const LATENESS = 5

/** `reproduce` could not play the story, which is no fault of the app's. */
const isUnplayable = (error: unknown): boolean => Object(error).name === 'NotReproducible'

const addressOf = ({ steps, address }: Recording): string =>
  steps.findLast((step) => step.address)?.address ?? address ?? '/'

/** The ways in which a story of this file may end, likeliest first. */
function endingsOf(recording: Recording): Manner[] {
  const { phase, arrival } = recording.report ?? {}
  const drawn = { drawAt: addressOf(recording) }
  if (phase === 'view') return [drawn]
  if (phase === undefined || phase === 'request') return [{}, drawn]
  return arrival ? [{ arrival }, {}] : [{}]
}

/** The last `count` steps, from the state before them. */
const lastSteps = ({ steps, last }: Rerun, count: number): Story => ({
  start: steps[steps.length - count]?.before ?? last,
  steps: steps.slice(steps.length - count),
})

const doublings = (most: number, from = 0): number[] =>
  from >= most ? [most] : [from, ...doublings(most, from * 2 || 1)]

/** The first step of those at the end whose states all fail to be drawn. */
async function firstUndrawable({ steps }: Rerun, { fails }: Judge): Promise<number | undefined> {
  let [good, bad] = [-1, steps.length]
  for (let stride = 1; bad - good > 1; stride *= 2) {
    const at = good < 0 ? Math.max(bad - stride, 0) : (good + bad) >> 1
    if (await fails({ start: steps[at].before, steps: [] })) bad = at
    else good = at
  }
  return steps[good]?.number
}

function judgeOf(app: App, manner: Manner, error: unknown, place: string | undefined): Judge {
  return {
    endOf: (story) => endOf(app, story, manner),
    async fails(story) {
      const played = await play(app, story, manner)
      if (!('error' in played)) return false
      return messageOf(played.error) === messageOf(error) && placeOf(played.error) === place
    },
  }
}

async function search(
  app: App,
  recording: Recording,
  rerun: Rerun,
  sending: Manner,
  most: number,
): Promise<Found | undefined> {
  const { report } = recording
  const isCrash = !!report && report.phase !== 'request'
  for (const ending of endingsOf(recording)) {
    // The last state alone is drawn, and then the steps before it make no difference.
    for (const count of ending.drawAt ? [0] : doublings(rerun.steps.length)) {
      const story = lastSteps(rerun, count)
      const played = await play(app, story, { ...sending, ...ending })
      if (!('error' in played)) continue
      const { error } = played
      if (isUnplayable(error)) {
        if (report?.phase !== 'view') continue
        throw new Error(
          `The fault is in a view, which cannot be drawn here. ${messageOf(error)} Export that program from a module, and name the module with --app.`,
        )
      }
      const isAfterSteps =
        !!ending.drawAt || (!!ending.arrival && (await endOf(app, story, sending)) !== undefined)
      const isLate =
        isAfterSteps || (played.step ?? Infinity) >= (rerun.steps.at(-LATENESS)?.number ?? 0)
      // The visit may have had other errors on the way.
      if (isCrash && !isLate && messageOf(error) !== report.message) break

      const place = placeOf(error)
      const manner = { ...sending, ...(isAfterSteps && ending) }
      const judge = judgeOf(app, manner, error, place)
      const where = ending.drawAt ? 'view' : isAfterSteps ? 'arrival' : 'action'
      const steps = story.steps.filter(({ number }) => number <= (played.step ?? 0))
      const earlier = rerun.steps.slice(0, rerun.steps.length - count)
      return {
        error,
        place,
        where,
        manner,
        step:
          where === 'view'
            ? await firstUndrawable(rerun, judge)
            : (played.step ?? earlier.at(-1)?.number),
        story: await shorten({ ...story, steps }, earlier, judge, most),
      }
    }
  }
}

export async function findFault(
  app: App,
  recording: Recording,
  rerun: Rerun,
  most: number,
): Promise<Found | undefined> {
  const found = await search(app, recording, await groupSteps(app, rerun), {}, most)
  if (found && (found.story.steps.length || found.where === 'arrival')) return found
  // An action that is sent again may differ from the recorded one, as in its time.
  return (await search(app, recording, rerun, { isComplete: true }, most)) ?? found
}

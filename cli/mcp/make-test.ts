// Turns a visit into a test, with the functions of `ulmus replay`.
import { isAbsolute, relative } from 'node:path'
import { firstDifference, valueAt } from '../../src/history/changes'
import { printBriefly } from '../../src/history/print-value'
import { countOf, jsonAt, printPath, type Question, readPath } from '../../src/history/questions'
import type { Recording } from '../../src/history/recording'
import { decode, type Json } from '../../src/history/value-json'
import type { App } from '../replay/app'
import { DEFAULT_STEPS } from '../replay/command'
import { explain, titleOf } from '../replay/explain'
import { findFault } from '../replay/find-fault'
import { groupSteps } from '../replay/group'
import { endOf } from '../replay/play'
import { printTest, saveTest, type Test } from '../replay/print-test'
import { type Rerun, rerun } from '../replay/rerun'
import type { Story } from '../replay/shorten'

export interface TestRequest extends Pick<Question, 'path' | 'step'> {
  readonly expected?: Json | undefined
  readonly out?: string | undefined
}

/**
 * A test of the steps since a value last changed. None is left out: a later step may be at fault
 * for not changing it, and without that step another value would be the right one.
 */
async function valueTest(app: App, again: Rerun, request: TestRequest): Promise<[Test, string]> {
  const { expected } = request
  const path = readPath(request.path)
  const name = printPath(path)
  const wrong = valueAt(again.last, path)
  if (expected !== undefined) decode(expected)
  if (wrong === undefined && expected === undefined)
    throw new Error(`The state has nothing at ${name} after that step. Say what is expected there.`)
  if (!firstDifference(wrong, expected))
    throw new Error(
      `In today's source, ${name} is as expected after that step, so a test would pass.`,
    )
  const storyIn = ({ steps, last }: Rerun): Story => {
    const changed = steps.findLastIndex(({ before }) =>
      firstDifference(valueAt(before, path), wrong),
    )
    const since = steps.slice(Math.max(changed, 0))
    return { start: since[0]?.before ?? last, steps: since }
  }
  const grouped = storyIn(await groupSteps(app, again))
  const end = await endOf(app, grouped, {})
  const isComplete = end === undefined || !!firstDifference(valueAt(end, path), wrong)
  const story = isComplete ? storyIn(again) : grouped
  const isWrong = expected === undefined
  const check = { path, value: isWrong ? wrong! : expected, isWrong }
  const before = printBriefly(decode(valueAt(story.start, path) ?? null))
  return [
    { title: `${name} is right`, story, manner: { isComplete }, initial: again.initial, check },
    `This test fails until ${name} is ${isWrong ? 'another value' : 'as expected'}. It starts before step ${story.steps[0]?.number ?? 1}, with ${before} there. If that is wrong already, ask again with the earlier step that made it so.`,
  ]
}

async function testOf(
  app: App,
  recording: Recording,
  request: TestRequest,
): Promise<[Test, string]> {
  const { step = recording.steps.length } = request
  jsonAt(recording, step)
  const again = rerun(app, recording, step)
  if (request.path !== undefined) return valueTest(app, again, request)
  const { steps, last, initial } = again
  const until = { ...recording, steps: recording.steps.slice(0, step) }
  const found = await findFault(app, until, again, DEFAULT_STEPS)
  if (found) return [{ ...found, title: titleOf(found), initial }, explain(until, again, found)]
  const story = { start: steps[0]?.before ?? last, steps }
  const check = { path: [], value: last, isWrong: false }
  const note = 'Nothing throws, so this test holds the whole visit to the state that it ends in.'
  return [
    {
      title: 'the visit ends in the same state',
      story,
      manner: { isComplete: true },
      initial,
      check,
    },
    note,
  ]
}

export async function makeTest(
  app: App,
  recording: Recording,
  request: TestRequest,
): Promise<string> {
  const { out } = request
  const local = relative('', out ?? '')
  if (local.startsWith('..') || isAbsolute(local))
    throw new Error("out must be a path inside the app's folder.")
  const [test, note] = await testOf(app, recording, request)
  const text = printTest(app, test, out)
  if (out === undefined) return `${note}\nIts import is written for the app's folder.\n\n${text}`
  saveTest(out, text)
  return `${note}\nThe test is in ${out}, with ${countOf(test.story.steps.length)}.`
}

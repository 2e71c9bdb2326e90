// What a coding agent may ask of a history. The answers come from a file, so they are masked.
import { actionName } from '../program/action-name'
import { describeAction, tablesOf } from '../program/inspect'
import { type Change, diff, firstDifference, type Known, type Path, valueAt } from './changes'
import { SET_STATE } from './history'
import { printBriefly } from './print-value'
import type { Recording } from './recording'
import { createDecoder, isJsonObject, type Json, tagOf } from './value-json'

export interface Question {
  readonly about: 'state' | 'steps' | 'cache'
  /** Keys with dots between them, or a list of keys. */
  readonly path?: string | Path | undefined
  readonly step?: number | undefined
  readonly filter?: string | undefined
}

/** A longer value is listed member by member. */
const MAX_WHOLE = 2000
const MAX_VALUE = 160
const MAX_CHANGES = 4

export const countOf = (steps: number): string => `${steps} step${steps === 1 ? '' : 's'}`

export const readPath = (path: Question['path'] = []): Path =>
  typeof path === 'string' ? (path.match(/[^.[\]]+/g) ?? []) : path

export const printPath = (path: Path): string =>
  path.every((key) => /^[^.[\]]+$/.test(`${key}`)) ? path.join('.') : JSON.stringify(path)

export function jsonAt({ start, steps }: Recording, step: number = steps.length): Json {
  if (!Number.isInteger(step) || step < 0 || step > steps.length)
    throw new RangeError(`There is no step ${step}. The steps go from 0 to ${steps.length}.`)
  const state = step ? steps[step - 1].state : start
  if (state === undefined) throw new Error('This file holds only actions, and no states.')
  return state
}

const keysOf = (json: Json | undefined): string[] =>
  typeof json === 'object' && json && !tagOf(json) ? Object.keys(json) : []

function stateLines(recording: Recording, { path: given, step }: Question): string[] {
  const decode = createDecoder()
  const path = readPath(given)
  const state = jsonAt(recording, step)
  const value = valueAt(state, path)
  if (value === undefined) {
    const depth = path.findIndex((_, at) => valueAt(state, path.slice(0, at + 1)) === undefined)
    const keys = keysOf(valueAt(state, path.slice(0, depth)))
    throw new Error(
      `The state has nothing at ${printPath(path.slice(0, depth + 1))}. The keys beside it: ${printBriefly(keys, 500)}`,
    )
  }
  const keys = keysOf(value)
  const whole = printBriefly(decode(value), keys.length ? MAX_WHOLE : Infinity)
  if (!keys.length || whole.length <= MAX_WHOLE) return [whole]
  return [
    `${isJsonObject(value) ? 'An object' : 'A list'} of ${keys.length}. For the whole of a member, ask for its path.`,
    ...keys.map(
      (key) =>
        `${printPath([...path, key])}: ${printBriefly(decode(valueAt(value, [key])!), MAX_VALUE)}`,
    ),
  ]
}

/** As `diff`, but a Date, a Map or the like is replaced whole, so that no path shows its encoding. */
function changesBetween(before: Json | undefined, after: Json | undefined): Change[] {
  const isTagged = (path: Path): boolean =>
    [before, after].some((json) => tagOf(valueAt(json, path) ?? null))
  const changes = diff(before, after).map((change): Change => {
    const depth = change.path.findIndex((_, at) => isTagged(change.path.slice(0, at)))
    const path = change.path.slice(0, depth)
    return depth < 0 ? change : { path, value: valueAt(after, path)! }
  })
  return changes.filter(({ path }, at) => !at || firstDifference(path, changes[at - 1].path))
}

function stepLines(
  recording: Recording,
  question: Question,
  program: object | undefined,
): string[] {
  const decode = createDecoder()
  const known: Known = new WeakMap()
  const path = readPath(question.path)
  const isDetailed = question.step !== undefined
  if (isDetailed) jsonAt(recording, question.step)
  const print = (json: Json | undefined): string =>
    json === undefined ? 'nothing' : printBriefly(decode(json), isDetailed ? MAX_WHOLE : MAX_VALUE)

  function labelOf(number: number): string {
    const { action } = recording.steps[number - 1]
    if (action === undefined) return SET_STATE
    const { name = actionName(decode(action)), input, outcome } = described(number, action) ?? {}
    return [name, input !== undefined && printBriefly(input, 60), outcome].filter(Boolean).join(' ')
  }
  function described(number: number, action: Json): ReturnType<typeof describeAction> {
    try {
      return (
        program && describeAction(program, decode(action), decode(jsonAt(recording, number - 1)))
      )
    } catch {
      // An action that does not fit today's program still has its own name.
    }
  }
  /** The step that asked for this one, and the one that asked for that, and so on. */
  function causesOf(number: number, most: number): string[] {
    const asker = recording.steps[number - 1].askedBy
    if (typeof asker !== 'number' || !(asker >= 0 && asker < number) || !most) return []
    return asker ? [`step ${asker} (${labelOf(asker)})`, ...causesOf(asker, most - 1)] : ['init']
  }

  const lines = recording.steps.flatMap(({ action, skipped }, index) => {
    const number = index + 1
    if (isDetailed && number !== question.step) return []
    const [before, after] = [index, number].map((at) => valueAt(jsonAt(recording, at), path))
    if (path.length && !firstDifference(before, after, known)) return []
    const label = labelOf(number)
    if (!label.toLowerCase().includes(question.filter?.toLowerCase() ?? '')) return []
    const changes = changesBetween(before, after)
    const shown = isDetailed ? changes : changes.slice(0, MAX_CHANGES)
    const causes = causesOf(number, isDetailed ? 10 : 1)
    return [
      [
        `step ${number}: ${label}${skipped ? ' (it was not applied)' : ''}`,
        ...(action === undefined ? [] : [`action: ${print(action)}`]),
        ...(causes.length ? [`led to by: ${causes.join(', after ')}`] : []),
        ...shown.map((change) => {
          const place = printPath([...path, ...change.path]) || 'the state'
          return 'insert' in change
            ? `${place}: at ${change.at}, removed ${change.remove} and inserted ${print(change.insert)}`
            : `${place}: ${print(valueAt(before, change.path))} → ${print(change.value)}`
        }),
        ...(changes.length > shown.length
          ? [
              `and ${changes.length - shown.length} more changes. For all, ask with step: ${number}.`,
            ]
          : []),
      ].join('\n  '),
    ]
  })
  return lines.length ? lines.reverse() : ['No step fits.']
}

function cacheLines(
  recording: Recording,
  { step, filter = '' }: Question,
  program: object,
): string[] {
  const state = createDecoder()(jsonAt(recording, step))
  const { time } = recording.steps[(step ?? recording.steps.length) - 1] ?? {}
  const lines = tablesOf(program, state, typeof time === 'number' ? time : 0).flatMap(
    ({ title, rows }) => [
      `${title}: ${rows.length}`,
      ...rows
        .map((row) => `  ${printBriefly(row, 2 * MAX_VALUE)}`)
        .filter((line) => line.toLowerCase().includes(filter.toLowerCase())),
    ],
  )
  return lines.length ? lines : ['The program has no cache.']
}

/** The whole answer. Only a question about the cache needs the program. */
export function answer(recording: Recording, question: Question, program?: object): string {
  const lines = { state: stateLines, steps: stepLines, cache: cacheLines }[question.about]
  return lines(recording, question, program!).join('\n')
}

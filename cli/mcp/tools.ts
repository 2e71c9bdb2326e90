// The tools that `ulmus mcp` offers.
import { readHistory } from '../../src/history/history-file'
import { answer, countOf, type Question } from '../../src/history/questions'
import type { Recording } from '../../src/history/recording'
import { type App, type AppOptions, loadApp } from '../replay/app'
import { quietly } from '../replay/play'
import { readRecordingFile } from '../replay/read-file'
import { makeTest, type TestRequest } from './make-test'
import { askPage } from './page'

export interface Input extends Omit<Question, 'about'>, TestRequest {
  readonly file?: string
  readonly program?: string
  readonly action?: unknown
  readonly offset?: number
}

interface Tool {
  readonly description: string
  readonly parameters: readonly (keyof Input)[]
  readonly required?: readonly (keyof Input)[]
  readonly changesThings?: true
  readonly run: (input: Input, options: AppOptions) => Promise<string>
}

/** The JSON Schema of each parameter. */
export const PARAMETERS: Readonly<Record<keyof Input, object>> = {
  path: {
    anyOf: [
      { type: 'string' },
      { type: 'array', items: { anyOf: [{ type: 'string' }, { type: 'integer' }] } },
    ],
    description:
      'A place in the state, such as "cart.items.0", or a list of keys if one has a dot.',
  },
  step: { type: 'integer', minimum: 0, description: 'The number of a step. 0 is the first state.' },
  filter: { type: 'string', description: 'Lists only what has this text.' },
  action: { description: 'The action, as JSON.' },
  expected: { description: 'The right value at the path, as JSON.' },
  out: {
    type: 'string',
    description: 'A new file to write the test to, such as "src/total.test.ts".',
  },
  file: {
    type: 'string',
    description: 'A history file or a crash report to use in place of the page.',
  },
  program: { type: 'string', description: 'Its name, if the page has several.' },
  offset: { type: 'integer', minimum: 0, description: 'Where to go on in an answer that was cut.' },
}

/** The source is loaded anew each time, since the agent edits it. */
const withApp = (
  options: AppOptions,
  work: (app: App) => string | Promise<string>,
): Promise<string> =>
  quietly(async () => {
    const app = await loadApp(options)
    try {
      return await work(app)
    } finally {
      await app.close()
    }
  })

const fromPage = async (request: Parameters<typeof askPage>[0]): Promise<string> => {
  const { heading, text } = await askPage(request)
  return `${heading}\n${text}`
}

const asking =
  (about: Question['about']): Tool['run'] =>
  async ({ file, ...input }, options) => {
    const question = { ...input, about }
    if (file === undefined) return fromPage(question)
    const recording = readRecordingFile(file)
    const text =
      about === 'cache'
        ? await withApp(options, ({ program }) => answer(recording, question, program))
        : answer(recording, question)
    return `The file has ${countOf(recording.steps.length)}.\n${text}`
  }

const recordingOf = async ({ file, program }: Input): Promise<Recording> =>
  file === undefined
    ? readHistory((await askPage({ about: 'history', program })).text)
    : readRecordingFile(file)

const READING = ['file', 'program', 'offset'] as const

export const TOOLS: Readonly<Record<string, Tool>> = {
  state: {
    description: 'The value at a path of the state, after the step that is shown or a given one.',
    parameters: ['path', 'step', ...READING],
    run: asking('state'),
  },
  steps: {
    description:
      'The steps, newest first, with what each changed and what led to it. With a path, only those that changed that value. With a step, that one in full.',
    parameters: ['path', 'filter', 'step', ...READING],
    run: asking('steps'),
  },
  cache: {
    description:
      "The cache's entries and pending writes, after the step that is shown or a given one.",
    parameters: ['filter', 'step', ...READING],
    run: asking('cache'),
  },
  dispatch: {
    description: 'Dispatches an action in the page, whose effects are real, and shows its step.',
    parameters: ['action', 'program'],
    required: ['action'],
    changesThings: true,
    run: ({ action, program }) => fromPage({ about: 'dispatch', action, program }),
  },
  travel: {
    description: 'Makes the page show the state after a step, or with no step the present.',
    parameters: ['step', 'program'],
    changesThings: true,
    run: ({ step, program }) => fromPage({ about: 'travel', step, program }),
  },
  test: {
    description:
      'The visit until a step as a Vitest test. With a path, name the first step after which that value is wrong. The test starts where the value last changed, and fails until it is the expected one, or with none until it is another. Without a path, it is the test of a crash if something throws, and otherwise of the whole visit.',
    parameters: ['path', 'expected', 'step', 'out', ...READING],
    changesThings: true,
    async run(input, options) {
      const recording = await recordingOf(input)
      return withApp(options, (app) => makeTest(app, recording, input))
    },
  },
}

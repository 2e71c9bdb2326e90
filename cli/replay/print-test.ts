import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'
import { firstDifference, type Path } from '../../src/history/changes'
import { createEncoder, type Json } from '../../src/history/value-json'
import type { App } from './app'
import type { Manner } from './play'
import { createPrinter, indent, printText } from './print-source'
import type { Story } from './shorten'

/** What the last state must have at a path, or must not if the value `isWrong`. */
interface Check {
  readonly path: Path
  readonly value: Json
  readonly isWrong: boolean
}

export interface Test {
  readonly title: string
  readonly story: Story
  readonly manner: Manner
  /** The state that `init` gives. A story that starts there need not spell it out. */
  readonly initial: Json | undefined
  /** Without it, the test asks only that nothing throws. */
  readonly check?: Check
}

const MAX_TITLE = 100

function importOf({ file, name }: App, out: string | undefined): string {
  const path = relative(out ? dirname(resolve(out)) : '', file).replaceAll(sep, '/')
  const from = printText(path.replace(/^(?!\.\.\/)/, './').replace(/\.[jt]sx?$/, ''))
  const binding =
    { '*': '* as program', default: 'program', program: '{ program }' }[name] ??
    `{ ${name} as program }`
  return `import ${binding} from ${from}`
}

function printCheck({ path, value, isWrong }: Check, print: (json: Json) => string): string {
  const matcher = path.length ? `toHaveProperty(${print(path)}, ` : 'toEqual('
  return `expect(state).${isWrong ? 'not.' : ''}${matcher}${print(value)})`
}

/** The text of a Vitest file, for the path `out` or else for the working folder. */
export function printTest(app: App, test: Test, out?: string): string {
  const {
    title,
    story,
    manner: { isComplete, arrival, drawAt },
    initial,
    check,
  } = test
  const hasStart = initial === undefined || !!firstDifference(story.start, initial)
  const actions = story.steps.map(({ action }) => action)
  const arrived = arrival ? createEncoder()(arrival) : null
  const { print, shared } = createPrinter([
    hasStart && story.start,
    actions,
    arrived,
    check?.value ?? null,
  ])

  const fields = [
    hasStart && 'start',
    `actions: ${print(actions)}`,
    isComplete && 'isComplete: true',
    arrival && `arrival: ${print(arrived)}`,
    drawAt !== undefined && `drawAt: ${printText(drawAt)}`,
  ].filter((field) => !!field)
  const call = `await reproduce(program, {\n${indent(fields.join(',\n'))},\n})`
  const body = check
    ? `const state = ${call}\n\n${printCheck(check, print)}`
    : `// This throws whatever would reach onError.\n${call}`
  const start = hasStart && `const start = ${print(story.start)}`
  return `${[
    [
      ...(app.hasDom ? ['// @vitest-environment jsdom'] : []),
      "import { reproduce } from 'ulmus/testing'",
      `import { ${check ? 'expect, ' : ''}test } from 'vitest'`,
      importOf(app, out),
    ].join('\n'),
    `test(${printText(title.slice(0, MAX_TITLE))}, async () => {\n${indent(body)}\n})`,
    ...shared,
    ...(start ? [start] : []),
  ].join('\n\n')}\n`
}

/** Writes a new file, and never replaces one. */
export function saveTest(out: string, text: string): void {
  try {
    mkdirSync(dirname(out), { recursive: true })
    writeFileSync(out, text, { flag: 'wx' })
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException
    const problem = code === 'EEXIST' ? 'It exists already. Name a new file.' : message
    throw new Error(`Cannot write ${out}. ${problem}`, { cause })
  }
}

#!/usr/bin/env node
import { parseArgs } from 'node:util'
import { create } from './create-command'

const HELP = `Usage: ulmus create DIR [--server | --react]
       ulmus replay FILE [--out TEST] [--steps N] [--app MODULE] [--config FILE]
       ulmus mcp [--app MODULE] [--config FILE]

create makes a Vite app in DIR, which must be new or empty. It has two pages, a
form, a stand-in API and tests, and gets Ulmus from where this command came from.

  --server    Render its pages on a server, which npm start runs
  --react     Draw its pages with React, through a provider and hooks

replay runs a crash report against the app's source, says where it throws, and
prints a test that fails until the bug is fixed.

  --out       Write the test to this new file
  --steps     The most steps that the test may have: 10 by default

mcp lets a coding agent inspect the open page, or a history file. It is a Model
Context Protocol server on standard input and output.

  --app       The module that exports the program, as in src/app.tsx#program
  --config    Vite's config file, if it is not in this folder
  -h, --help  Print this text`

const OPTIONS = {
  server: { type: 'boolean' },
  react: { type: 'boolean' },
  out: { type: 'string' },
  steps: { type: 'string' },
  app: { type: 'string' },
  config: { type: 'string' },
} as const

type Option = keyof typeof OPTIONS
type Values = { [Name in Option]?: (typeof OPTIONS)[Name]['type'] extends 'string' ? string : true }

interface Command {
  readonly options: readonly Option[]
  /** What its one argument is, and how to ask for a missing one. */
  readonly argument?: { readonly noun: string; readonly missing: string }
  /** Resolves to the exit code. */
  readonly run: (argument: string, values: Values) => Promise<number>
}

const misuse = (problem: string): Error => new Error(`${problem}\n\n${HELP}`)

/** A file's text must not steer the terminal. */
const printable = (text: string): string => text.replace(/(?!\n)[\p{Cc}\p{Cf}]/gu, '\uFFFD')

const write = (stream: NodeJS.WriteStream, text: string): Promise<unknown> =>
  new Promise((done) => stream.write(text, done))

const COMMANDS: Readonly<Record<string, Command>> = {
  create: {
    options: ['server', 'react'],
    argument: {
      noun: 'folder',
      missing: 'Name the folder for the app, as in: ulmus create my-app',
    },
    async run(folder, { server, react }) {
      if (server && react) throw misuse('Choose either --server or --react.')
      await write(
        process.stdout,
        `${create(folder, server ? 'server' : react ? 'react' : 'plain')}\n`,
      )
      return 0
    },
  },
  replay: {
    options: ['out', 'steps', 'app', 'config'],
    argument: { noun: 'file', missing: 'Name the report, as in: ulmus replay report.json' },
    async run(file, values) {
      const { replayFile } = await import('./replay/command')
      const { recurs, notes, test = '' } = await replayFile(file, values)
      await write(process.stdout, test)
      await write(process.stderr, `${test && '\n'}${printable(notes)}\n`)
      return recurs ? 0 : 2
    },
  },
  mcp: {
    options: ['app', 'config'],
    async run(_, values) {
      const { serve } = await import('./mcp/server')
      await serve(values)
      return 0
    },
  },
}

async function run(args: string[]): Promise<number> {
  const parsed = parseArgs({ args, options: OPTIONS, strict: false, tokens: true })
  const given = parsed.tokens.filter((token) => token.kind === 'option')
  if (given.some(({ name }) => name === 'help' || name === 'h'))
    return write(process.stdout, `${HELP}\n`).then(() => 0)

  const [name, argument, extra] = parsed.positionals
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined
  for (const { name, rawName, value } of given) {
    if (!(command?.options ?? Object.keys(OPTIONS)).includes(name as Option))
      throw misuse(`There is no option ${rawName}.`)
    if (OPTIONS[name as Option].type === 'string' && (!value || value.startsWith('--')))
      throw misuse(`${rawName} needs a value.`)
  }
  if (!command) throw misuse(name ? `There is no command "${name}".` : 'Name a command.')
  if (!command.argument && argument !== undefined) throw misuse(`${name} takes only options.`)
  if (command.argument && !argument) throw misuse(command.argument.missing)
  if (extra !== undefined)
    throw misuse(`Name one ${command.argument!.noun}. Put a name that has spaces in quotes.`)
  return command.run(argument, parsed.values as Values)
}

// An app's source may have left a timer or a socket open.
process.exit(
  await run(process.argv.slice(2)).catch(async (error: Error) => {
    await write(process.stderr, `${printable(error.message)}\n`)
    return 1
  }),
)

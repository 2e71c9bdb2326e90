#!/usr/bin/env node
import { fileURLToPath } from 'node:url'
import { createApp, type Variant } from './create'

const HELP = `Usage: ulmus create DIR [--server | --react]

Makes a Vite app in DIR, which must be new or empty. It has two pages, a form,
a stand-in API and tests, and gets Ulmus from where this command came from.

  --server    Render its pages on a server, which npm start runs
  --react     Draw its pages with React, through a provider and hooks
  -h, --help  Print this text`

const VARIANTS: readonly Variant[] = ['server', 'react']

/** The folder as one word of a command that a person will paste. */
function quoted(folder: string): string {
  if (process.platform === 'win32') return /^[\w.:/\\-]+$/.test(folder) ? folder : `"${folder}"`
  return /^[\w./-]+$/.test(folder) ? folder : `'${folder.replaceAll("'", "'\\''")}'`
}

function misuse(args: readonly string[], variants: readonly Variant[]): string | undefined {
  const [command, folder, extra] = args
  const option = args.find((arg) => arg.startsWith('-'))
  if (option) return `There is no option ${option}.`
  if (variants.length > 1) return 'Choose either --server or --react.'
  if (command !== 'create') return command ? `There is no command "${command}".` : 'Name a command.'
  if (!folder) return 'Name the folder for the app, as in: ulmus create my-app'
  if (extra !== undefined) return 'Name one folder. Put a name that has spaces in quotes.'
}

function run(args: readonly string[], variants: readonly Variant[]): string {
  if (args.includes('--help') || args.includes('-h')) return HELP
  const problem = misuse(args, variants)
  if (problem) throw new Error(`${problem}\n\n${HELP}`)

  const folder = args[1]
  const [variant = 'plain'] = variants
  const home = fileURLToPath(new URL('..', import.meta.url))
  const { spec, isGuess } = createApp(folder, home, variant)
  const origin = isGuess
    ? `There is no record of where this command came from, so the app asks the registry for Ulmus ${spec}.
If yours is a tarball or a git URL, add that to the npm install below.`
    : `It gets Ulmus from ${spec}`
  return `Made an app in ${folder}. ${origin}

  cd ${quoted(folder)}
  npm install
  npm run dev

Then try ${variant === 'server' ? 'npm test, npm run build and npm start' : 'npm test and npm run build'}. The tutorial is node_modules/ulmus/docs/tutorial.md.`
}

const variants = VARIANTS.filter((name) => process.argv.includes(`--${name}`))
const args = process.argv.slice(2).filter((arg) => !variants.some((name) => arg === `--${name}`))
try {
  console.log(run(args, variants))
} catch (error) {
  const { message, syscall } = error as NodeJS.ErrnoException
  console.error(syscall ? `Cannot make an app in ${args[1]}. ${message}` : message)
  process.exitCode = 1
}

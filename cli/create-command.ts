import { fileURLToPath } from 'node:url'
import { createApp, type Variant } from './create'
import type { Source } from './source'

/** The folder as one word of a command that a person will paste. */
function quoted(folder: string): string {
  if (process.platform === 'win32') return /^[\w.:/\\-]+$/.test(folder) ? folder : `"${folder}"`
  return /^[\w./-]+$/.test(folder) ? folder : `'${folder.replaceAll("'", "'\\''")}'`
}

function made(folder: string, variant: Variant): Source {
  try {
    return createApp(folder, fileURLToPath(new URL('..', import.meta.url)), variant)
  } catch (cause) {
    const { message, syscall } = cause as NodeJS.ErrnoException
    throw syscall ? new Error(`Cannot make an app in ${folder}. ${message}`, { cause }) : cause
  }
}

/** Makes an app, and says what to do next. */
export function create(folder: string, variant: Variant): string {
  const { spec, isGuess } = made(folder, variant)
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

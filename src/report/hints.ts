// What a report leaves out may be all that shows a text in it to be a secret.
import type { Passwords } from '../history/passwords'
import { isSecretName } from '../history/secret-names'
import { countFitting } from './size'
import type { Incident, ReporterOptions } from './types'

/** An action of up to this size is searched whole, as its labels may say what a value is. */
const SMALL_ACTION = 2000
/** The search ends after this many objects, the newest first. */
const MAX_SEARCHED = 200_000

/** The parameters of an address by which a sign-in or a signed link is let in. */
const CREDENTIALS = /[?&#](?:code|key|sig|[\w-]*signature)=([^&#]{8,})/gi

/** Each field with a secret name, at any depth, as an object of its own. */
function secretFields(values: readonly unknown[], isSecret: (name: string) => boolean): object[] {
  const found: object[] = []
  const seen = new Set<unknown>()
  const known = new Map<string, boolean>()
  for (const pending = [...values]; pending.length && seen.size < MAX_SEARCHED;) {
    const next = pending.pop()
    if (typeof next !== 'object' || !next || seen.has(next) || ArrayBuffer.isView(next)) continue
    seen.add(next)
    for (const [name, member] of next instanceof Map ? next : Object.entries(next)) {
      if (typeof name === 'string' && !Array.isArray(next)) {
        if (!known.has(name)) known.set(name, isSecret(name))
        if (known.get(name)) found.push({ [name]: member })
      }
      if (typeof member === 'object') pending.push(member)
    }
  }
  return found.reverse()
}

/** An app may keep a password trimmed, or a PIN as a number. */
const variantsOf = ({ texts }: Passwords): object[] =>
  [...texts.values()].flatMap((typed) => {
    const text = [...typed].at(-1) ?? ''
    return [{ password: text.trim() }, { passcode: Number(text) }]
  })

/** Values for the masking to learn from. `from` is the position at which the file starts. */
export function hintsOf(incident: Incident, options: ReporterOptions, from: number): unknown[] {
  const { start, steps, error, passwords, address = '' } = incident
  const isSanitized = !!(options.stateSanitizer ?? options.actionSanitizer)
  const unwritten = isSanitized ? steps : steps.slice(0, from)
  const actions = unwritten.map(({ cause }) => cause?.action)
  const states = from || isSanitized ? [start, ...unwritten.map(({ state }) => state)] : []
  return [
    ...actions.filter((action) => countFitting([action], SMALL_ACTION)),
    ...secretFields([...states, error], (name) => isSecretName(name, options.secrets || [])),
    ...variantsOf(passwords),
    ...Array.from(address.matchAll(CREDENTIALS), ([, secret]) => ({ secret })),
  ]
}

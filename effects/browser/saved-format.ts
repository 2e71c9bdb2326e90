import { describeIssues, type Schema } from '../http/schema'
import { reviveDates, writeValue } from './saved-value'
import { type StorageError, storageError } from './storage'

/** The versions of saved data, and its shape. */
export interface SavedFormat<Value> {
  /** A whole number from 1. Raise it whenever the shape changes. */
  readonly version: number
  /** Under each older version, the function that turns its data into that of the next. */
  readonly migrations?: Readonly<Record<number, (data: never) => unknown>> | undefined
  /** A synchronous Standard Schema for the current version. Data that it refuses is corrupt. */
  readonly schema?: Schema<Value> | undefined
}

const isVersion = (version: unknown): version is number =>
  Number.isSafeInteger(version) && (version as number) > 0

// This text is in users' browsers: every release must read what any earlier one wrote.
export function encodeSaved(value: unknown, { version, schema }: SavedFormat<unknown>): string {
  if (!isVersion(version)) {
    throw new TypeError(`The version of saved state is ${version}. Give a whole number from 1.`)
  }
  const { json, dates } = writeValue(value)
  // With a schema, it is the schema that makes Dates.
  const note = dates.length && !schema ? `,"dates":${JSON.stringify(dates)}` : ''
  return `{"version":${version},"data":${json}${note}}`
}

/** Reads stored text as the current version, or throws a `corrupt` or `newer` error. */
export function decodeSaved<Value>(
  text: string,
  { key, version, migrations, schema }: SavedFormat<Value> & { readonly key: string },
): Value {
  const refusal = (kind: 'corrupt' | 'newer', problem: string, cause?: unknown): StorageError =>
    storageError({ kind, text, message: `The saved state "${key}" ${problem}.` }, cause)

  let stored: { version?: unknown; data?: unknown; dates?: unknown } | null
  try {
    stored = JSON.parse(text)
  } catch (cause) {
    throw refusal('corrupt', 'is not JSON', cause)
  }
  if (!isVersion(stored?.version) || !('data' in stored)) {
    throw refusal('corrupt', 'has no version or no data')
  }
  if (stored.version > version) {
    throw refusal(
      'newer',
      `has version ${stored.version}, and this app knows only ${version}. Reload to get the newer app`,
    )
  }

  if (!schema) reviveDates(stored, stored.dates)
  let { data } = stored
  for (let from = stored.version; from < version; from++) {
    const migrate = migrations?.[from]
    if (!migrate) throw refusal('corrupt', `needs a migration from version ${from}`)
    try {
      data = migrate(data as never)
    } catch (cause) {
      throw refusal('corrupt', `could not be migrated from version ${from}`, cause)
    }
  }

  const verdict = schema?.['~standard'].validate(data) ?? { value: data as Value }
  if ('then' in verdict) throw new TypeError(`The schema of "${key}" must be synchronous.`)
  if (!verdict.issues) return verdict.value
  throw refusal('corrupt', `does not fit its schema (${describeIssues(verdict.issues)})`)
}

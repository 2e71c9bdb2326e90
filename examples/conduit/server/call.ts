import { createHmac } from 'node:crypto'
import type { Account, Db } from './db'

/** One request, as a handler sees it. */
export interface Call {
  readonly db: Db
  readonly viewer: Account | undefined
  readonly params: readonly string[]
  readonly query: URLSearchParams
  readonly body: unknown
  readonly now: string
}

export type Handler = (call: Call) => readonly [status: number, body?: unknown]

/** Ends a request with an error status, and what is wrong with each field. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly errors: Readonly<Record<string, readonly string[]>>,
  ) {
    super(`Status ${status}`)
  }
}

export function refuse(status: number, field: string, message: string): never {
  throw new Refusal(status, { [field]: [message] })
}

export const signedIn = ({ viewer }: Call): Account => viewer ?? refuse(401, 'token', 'is missing')

/** The password is part of what signs it, so a change of password ends every older session. */
export function tokenOf({ secret }: Db, { id, password }: Account): string {
  const text = [{ alg: 'HS256', typ: 'JWT' }, { sub: `${id}` }]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.')
  return `${text}.${createHmac('sha256', `${secret} ${password}`).update(text).digest('base64url')}`
}

export function accountFor(db: Db, token: string): Account | undefined {
  const claims = Buffer.from(token.split('.')[1] ?? '', 'base64url').toString()
  const account = db.accounts.find(({ id }) => claims === `{"sub":"${id}"}`)
  return account && tokenOf(db, account) === token ? account : undefined
}

/** The least and the most characters of a text field. */
export type Limits = readonly [least: number, most: number]

/** The text fields of the object under `name`. With `partial`, those that are left out are fine. */
export function readFields<Field extends string>(
  { body }: Call,
  name: string,
  limits: Readonly<Record<Field, Limits>>,
  partial = false,
): Record<Field, string> {
  const given = Object(Object(body)[name]) as Record<string, unknown>
  const fields: Record<string, string> = {}
  const errors: Record<string, string[]> = {}
  for (const [field, [least, most]] of Object.entries<Limits>(limits)) {
    if (partial && given[field] === undefined) continue
    const text = given[field] ?? ''
    if (typeof text !== 'string') errors[field] = ['must be text']
    else if (least && !text.trim()) errors[field] = ["can't be blank"]
    else if (text.length < least) errors[field] = [`is too short (minimum is ${least} characters)`]
    else if (text.length > most) errors[field] = [`is too long (maximum is ${most} characters)`]
    else fields[field] = text
  }
  if (Object.keys(errors).length) throw new Refusal(422, errors)
  return fields
}

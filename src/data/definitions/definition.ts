import type { Effect } from '../../index'
import type { Call, Combinators, Held, Outcome } from '../../part'
import type { Cache, End, Entry, Read } from '../state/cache'
import type { Reading } from '../state/reading'

/** The `Effect` of `ulmus/railway` or `ulmus/fp-ts`. */
export type Strategy = Combinators & { readonly from: unknown }

export type ValueOf<Returned, Some> = [Some] extends [never]
  ? Awaited<Returned>
  : Held<Returned, 'success'> | Held<Returned, 'right'>

export type ErrorOf<Returned, Some> = [Some] extends [never]
  ? unknown
  : Held<Returned, 'failure'> | Held<Returned, 'left'>

declare const changeBrand: unique symbol

/** A change to the data, made by the `set`, `change` or `remove` of a resource or a record. */
export interface Change {
  readonly [changeBrand]: true
}

export type Changes = Change | false | null | undefined | readonly Changes[]

/** What a need names. Without an `id`, it stands for every entry of its resource. */
export interface Target {
  readonly name: string
  readonly id?: string
  readonly input?: unknown
}

/** A target that stands for only some entries of its resource, and finds their ids. */
export interface Narrowed extends Target {
  readonly find?: (cache: Cache) => string[]
  /** That of `where`: the entries whose input passes. */
  readonly test?: (input: unknown) => unknown
}

/** What a `Change` is. Only one that `creates` applies where there is no value. */
export interface Edit extends Narrowed {
  /** Without it, the entry is removed. */
  readonly apply?: (value: unknown, input: unknown) => unknown
  /** It removes an entry that has such a value. */
  readonly removes?: (value: unknown) => boolean
  readonly creates?: true
}

export const DEFINITION = /* @__PURE__ */ Symbol('definition')

/** A resource, a write or an event. `createData` finds what it does under a symbol. */
export interface Defined<Context> {
  readonly name: string
  readonly [DEFINITION]: { readonly wants?: (context: Context) => void }
}

interface Callable {
  readonly name: string
  readonly call: (input: unknown, context?: unknown) => Call
}

/** What a paged list does in place of a read's one request. An app that has none ships none of it. */
export interface Paging<Work> {
  readonly inputOf: (entry: Entry, read: Read) => unknown
  /** Gives the outcome of the whole read, or nothing while that goes on. */
  takeReply(work: Work, id: string, reply: Outcome): Outcome | undefined
  extend(work: Work, id: string, end: End): void
}

export interface ResourceDefinition extends Callable {
  readonly staleAfter: number
  readonly keepFor: number
  readonly keepPrevious: boolean
  readonly holds: unknown
  readonly paging?: Paging<unknown>
  readonly refreshEvery: number | ((reading: Reading<unknown>) => number | false) | undefined
}

export interface WriteDefinition extends Callable {
  readonly optimistic: (input: unknown) => Edit[]
  readonly confirmed: ((value: unknown, input: unknown) => Changes) | undefined
  readonly invalidates: (input: unknown) => Target[]
  readonly subject: ((input: unknown) => unknown) | undefined
}

export interface EventDefinition {
  readonly name: string
  readonly changes: (input: unknown) => Edit[]
  readonly invalidates: (input: unknown) => Target[]
}

export type Definition = ResourceDefinition | WriteDefinition | EventDefinition

export const flatten = <Member>(nested: unknown): Member[] =>
  [nested].flat(Infinity).filter(Boolean) as Member[]

export function checkName(name: string): void {
  if (typeof name !== 'string' || !/^[^(]+$/.test(name) || name in Object.prototype) {
    throw new TypeError(
      `"${name}" cannot name a resource or a write. Use a word such as "article".`,
    )
  }
}

export function callable(name: string, run: Call['run'], strategy: Strategy | undefined): Callable {
  if (process.env.NODE_ENV !== 'production') {
    checkName(name)
    if (typeof run !== 'function') throw new TypeError(`${name} needs the function that it calls.`)
  }
  const from = strategy?.from as ((options: object) => Effect<unknown>) | undefined
  const reader = (from?.({ result: run, promise: run })[0] as Call | undefined)?.reader
  const type = reader ? 'result' : 'promise'
  return { name, call: (input, context) => ({ type, run, input, context, reader, done: Object }) }
}

export const unknownName = (name: string): Error =>
  new TypeError(
    process.env.NODE_ENV !== 'production'
      ? `The data has nothing named "${name}". Add it to what createData is given.`
      : `The data has nothing named "${name}".`,
  )

export function checkTime(name: string, times: Readonly<Record<string, unknown>>): void {
  for (const [option, ms] of Object.entries(times)) {
    if (typeof ms === 'number' && ms >= 0) continue
    throw new RangeError(`${option} of ${name} is ${String(ms)}. Give milliseconds, from 0.`)
  }
}

import { sameValue } from '../part'
import { isWithin, ownValue, type Path, valueAt } from './path'

export type Notes<Note> = Readonly<Record<string, Note>>
export type Messages = Notes<readonly string[]>

/** A server's messages, by the path of their field. Those under any other name are the form's. */
export type FormErrors<Values = unknown> = {
  readonly [At in Path<Values> | (string & {})]?: string | readonly string[] | undefined
}

/** What is in a control: its text, and the value that was read from it. */
export interface Entry {
  readonly text: string
  readonly value: unknown
  /** What the text should have been, if it could not be read. */
  readonly isNot?: 'number' | 'date' | 'time'
}

/** The state of a form. Read `values` from it, and the rest through the form's `bind`. */
export interface FormState<Values> {
  readonly id: string
  /** As they were typed. */
  readonly values: Values
  /** What a reset goes back to, and `dirty` compares with. */
  readonly first: Values
  /** By path: what the schema, the asynchronous checks and the server say. */
  readonly issues: Messages
  readonly checked: Messages
  readonly refusals: Messages
  /** The fields whose errors show. */
  readonly revealed: Notes<true>
  /** The asynchronous checks that have yet to answer. The schema's is under ''. */
  readonly checking: Notes<true>
  /** The schema has answered with a promise, and is now asked only in effects. */
  readonly isAsync: boolean
  /** The keys of the rows of each list that has been edited. */
  readonly keys: Notes<readonly number[]>
  /** The same for the lists whose rows only a `fill` has moved. */
  readonly filledKeys?: Notes<readonly number[]>
  /** The passwords again, under a name that exported histories mask. */
  readonly secrets: Notes<unknown>
  readonly status: 'editing' | 'checking' | 'sending'
  /** The values of the submit that runs. */
  readonly sent: Values | null
  /** What `fill` has brought during that submit. It may hold the ids of the new rows. */
  readonly loaded?: Partial<Values>
  /** The values that the `fill` of its parent last gave. */
  readonly given?: Partial<Values>
  /** How often it has started again for another user. The end of an earlier user's submit is ignored. */
  readonly restarts?: number
  readonly submitted: boolean
  /** The controls whose text is not what their value would print, such as `12.50` or `5-`. */
  readonly entries?: Notes<Entry>
  /** The user has edited during the submit. That is `excused` while the effects of its success run. */
  readonly meanwhile?: 'edited' | 'excused'
}

/** The actions of a form. `succeeded` and `failed` end a submit, and a parent may react to them. */
export type FormAction<Values, Reply = unknown> =
  | {
      readonly type: 'changed'
      readonly values: Notes<unknown>
      readonly entries?: Notes<Entry>
      readonly secret?: unknown
      readonly meanwhile?: true
    }
  | { readonly type: 'blurred'; readonly path: string }
  | {
      readonly type: 'arranged'
      readonly path: string
      readonly remove?: number
      readonly insert?: number
      readonly row?: unknown
      readonly meanwhile?: true
    }
  | {
      readonly type: 'filled'
      readonly values: Partial<Values>
      /** Keys, errors and new ids follow their rows. Histories from before 0.4 lack it, and replay as they ran. */
      readonly followsRows?: true
      /** It is from the `fill` of the form's parent. */
      readonly isGiven?: true
    }
  | { readonly type: 'reset' }
  | { readonly type: 'restarted'; readonly values: Partial<Values> | undefined }
  | { readonly type: 'submitted' }
  | { readonly type: 'checked'; readonly path: string; readonly messages: readonly string[] }
  | {
      readonly type: 'validated'
      readonly issues: Messages
      readonly output?: unknown
      readonly omitted?: readonly string[]
      readonly error?: unknown
    }
  | {
      readonly type: 'succeeded'
      readonly reply: Reply
      /** The reply has ids for rows that were sent without one. */
      readonly hasIds?: true
      readonly restarts?: number
    }
  | { readonly type: 'finished' }
  | { readonly type: 'restored' }
  | { readonly type: 'failed'; readonly error: unknown; readonly restarts?: number }

export type AnyState = FormState<object>

/** For the action that ends a submit: says whose submit it is. */
export const restartsOf = ({ restarts }: AnyState): Pick<AnyState, 'restarts'> =>
  restarts ? { restarts } : {}

export const filterNotes = <Note>(
  notes: Notes<Note>,
  keep: (path: string) => boolean,
): Notes<Note> => Object.fromEntries(Object.entries(notes).filter(([path]) => keep(path)))

/** A field's errors from the schema and the checks, whether they are shown or not. */
export const problemsAt = ({ issues, checked }: AnyState, path: string): readonly string[] =>
  ownValue(issues, path) ?? ownValue(checked, path) ?? []

export const shownAt = (state: AnyState, path: string): readonly string[] => [
  ...(ownValue(state.revealed, path) ? problemsAt(state, path) : []),
  ...(ownValue(state.refusals, path) ?? []),
]

export const isField = ({ values, entries = {} }: AnyState, path: string): boolean =>
  (ownValue(entries, path) ?? valueAt(values, path)) !== undefined

/** An entry counts only while its field has the value that was read from it. */
export function entryAt({ entries = {}, values }: AnyState, path: string): Entry | undefined {
  const entry = ownValue(entries, path)
  return entry && sameValue(entry.value, valueAt(values, path)) ? entry : undefined
}

export const unreadablePaths = (state: AnyState): string[] =>
  Object.keys(state.entries ?? {}).filter((path) => entryAt(state, path)?.isNot)

/** Sets the optional fields of a state, and leaves out those that are empty. */
export function withOptional(
  state: AnyState,
  entries: Notes<Entry> = {},
  meanwhile?: AnyState['meanwhile'],
): AnyState {
  return {
    ...(filterNotes(
      { ...state },
      (name) => name !== 'entries' && name !== 'meanwhile',
    ) as unknown as AnyState),
    ...(Object.keys(entries).length > 0 && { entries }),
    ...(meanwhile && { meanwhile }),
  }
}

export const overlaps = (a: string, b: string): boolean => isWithin(a, b) || isWithin(b, a)

export const keyAfter = (keys: readonly number[]): number =>
  keys.reduce((most, key) => Math.max(most, key + 1), 0)

export function keysAt(
  { keys, filledKeys = {}, values }: AnyState,
  path: string,
): readonly number[] {
  const rows = (valueAt(values, path) ?? []) as readonly unknown[]
  const edited = ownValue(keys, path)
  const known = edited?.length === rows.length ? edited : (ownValue(filledKeys, path) ?? [])
  // Rows that have come at the end since then get the next keys.
  let unused = keyAfter(known)
  return rows.map((_, index) => known[index] ?? unused++)
}

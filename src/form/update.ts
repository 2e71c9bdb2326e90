import { focus } from '../../effects/browser/index'
import type { Schema } from '../../effects/http/index'
import { Effect, type EffectContext, type Next } from '../index'
import { type Call, effectOf, hosted, report, sameValue } from '../part'
import { arrange, change } from './edit'
import { fill, rebase, withSavedIds } from './fill'
import type { Kind } from './kinds'
import { changesIn, differs } from './merge'
import { withNewIds } from './new-ids'
import { valueAt, withoutField } from './path'
import { trackWork } from './restore'
import { idNames } from './rows'
import {
  type AnyState,
  type Entry,
  entryAt,
  filterNotes,
  type FormAction,
  type FormErrors,
  type Notes,
  problemsAt,
  restartsOf,
  unreadablePaths,
  withOptional,
} from './state'
import {
  type Validation,
  validateLater,
  validationOfThrow,
  validateNow,
  messageOf,
} from './validate'

type Action = FormAction<object>
type Step = Next<AnyState, Action, unknown>

/** A form's options, without their types. */
export interface Rules {
  readonly schema: Schema<unknown>
  readonly values: object
  readonly checks?: Notes<Call['run']>
  readonly debounce?: number
  readonly submit?: Call['run'] | { readonly send: (output: unknown, handlers: object) => Step[1] }
  readonly toInput?: (sent: unknown, context: unknown) => unknown
  readonly errors?: (error: unknown) => FormErrors
  readonly done?: (reply: unknown, context: unknown) => Step[1]
  readonly clears?: boolean
  readonly sends?: 'all' | 'changes'
  readonly rowIds?: Notes<string>
  readonly kinds?: Notes<Kind>
  readonly unreadable?: { readonly [Name in NonNullable<Entry['isNot']>]?: string }
}

const SCHEMA = ''

export const blank = (id: string, first: object, isAsync = false): AnyState => ({
  id,
  values: first,
  first,
  issues: {},
  checked: {},
  refusals: {},
  revealed: {},
  checking: {},
  isAsync,
  keys: {},
  secrets: {},
  status: 'editing',
  sent: null,
  submitted: false,
})

/** A field that is not on the page cannot be pointed at, and its error is still listed. */
export const focusInvalid = /* @__PURE__ */ hosted(function focusInvalid(
  selector: string,
  context: EffectContext,
): Promise<void> {
  // A library may put a field's attrs on an element around its control.
  const itself = `${selector}:is(:not(div, span, fieldset), [tabindex], [contenteditable])`
  const inside = `${selector} :is(input:not([type=hidden]), select, textarea, button, [tabindex="0"])`
  return focus(`${itself}, ${inside}`, context).catch(() => {})
})

const listOf = (messages: unknown): string[] => [messages].flat().filter(Boolean).map(String)

const noteEach = (paths: readonly string[]): Notes<true> =>
  Object.fromEntries(paths.map((path) => [path, true]))

const reportThrow = (validation?: Validation): Effect<never> =>
  validation && 'error' in validation ? report(validation.error) : []

/** A field that was emptied is a change even if the schema's output lacks it. */
function changesOf({ values, first }: AnyState, { output, omitted = [] }: Validation): unknown {
  const emptied = omitted.filter((path) => differs(valueAt(values, path), valueAt(first, path)))
  return changesIn(output, emptied.reduce<unknown>(withoutField, values), first)
}

/** Sets the two fields that outlast a reset and a success. */
function withLasting(before: AnyState, action: Action, next: AnyState): AnyState {
  if (action.type === 'restarted') return { ...next, restarts: (before.restarts ?? 0) + 1 }
  const given = action.type === 'filled' && action.isGiven ? action.values : before.given
  if (given === next.given && before.restarts === next.restarts) return next
  return { ...next, ...(given && { given }), ...restartsOf(before) }
}

const andThen = ([state, effect]: Step, more: Step[1]): Step => [state, [...effect, ...more]]

export function createUpdate(
  rules: Rules,
): (state: AnyState, action: Action, context?: unknown) => Step {
  const { submit, checks = {}, debounce = 300, errors = messageOf } = rules
  const { cancel, delay, latest, sequence } = Effect
  const names = idNames(rules.rowIds)
  const validate = (values: unknown): Promise<Validation> => validateLater(rules, values)
  const keyOf = (path: string): string => `check ${path}`

  const ask = (state: AnyState, path: string, context: unknown): Effect<Action> =>
    effectOf<Action>(
      path === SCHEMA
        ? {
            type: 'promise',
            run: validate,
            input: state.values,
            done: (validation: Validation) => ({ type: 'validated', ...validation }),
            failed: (error) => ({ type: 'validated', ...validationOfThrow(error) }),
          }
        : {
            type: 'promise',
            run: checks[path],
            input: valueAt(state.values, path),
            context,
            done: (messages) => ({ type: 'checked', path, messages: listOf(messages) }),
            // A check that cannot be made keeps nobody from submitting: the server has the last word.
            failed: () => ({ type: 'checked', path, messages: [] }),
          },
    )

  const askNow = (state: AnyState, paths: readonly string[], context: unknown): Effect<Action> =>
    paths.flatMap((path) => latest(keyOf(path), ask(state, path, context)))

  /** An error that has been mended hides, and the field's next one waits for a blur again. */
  const hideMended = (state: AnyState): AnyState => ({
    ...state,
    revealed: filterNotes(
      state.revealed,
      (path) =>
        problemsAt(state, path).length > 0 || path in state.checking || SCHEMA in state.checking,
    ),
  })

  /** Text that could not be read is an issue, whatever the schema makes of the empty value. */
  const withIssues = (state: AnyState, { issues }: Validation): AnyState => {
    for (const path of unreadablePaths(state)) {
      const wanted = entryAt(state, path)!.isNot!
      issues = { ...issues, [path]: [rules.unreadable?.[wanted] ?? `Enter a valid ${wanted}.`] }
    }
    return { ...state, issues }
  }

  const runSchema = (state: AnyState): [AnyState, Validation | undefined] => {
    const validation = state.isAsync ? undefined : validateNow(rules, state.values, state.submitted)
    return validation
      ? [withIssues(state, validation), validation]
      : [{ ...state, isAsync: true, checking: { ...state.checking, [SCHEMA]: true } }, undefined]
  }

  const recheck = (before: AnyState, after: AnyState, context: unknown): Step => {
    const [state, validation] = runSchema(after)
    const changed = Object.keys(checks).filter(
      (path) => !sameValue(valueAt(before.values, path), valueAt(state.values, path)),
    )
    const due = changed.filter((path) => state.isAsync || !problemsAt(state, path).length)
    const checking = {
      ...filterNotes(state.checking, (path) => !changed.includes(path)),
      ...noteEach(due),
    }
    // An edit withdraws a submit that still waits for its checks.
    const status = state.status === 'checking' ? 'editing' : state.status
    return [
      hideMended({ ...state, checking, status }),
      [
        ...changed.flatMap((path) => (due.includes(path) ? [] : cancel(keyOf(path)))),
        ...[...due, ...(state.isAsync ? [SCHEMA] : [])].flatMap((path) =>
          latest(keyOf(path), delay(debounce, ask(state, path, context))),
        ),
        ...reportThrow(validation),
      ],
    ]
  }

  const refuse = (state: AnyState): Step => {
    const paths = Object.keys({ ...state.issues, ...state.checked })
    const selector = `[data-form=${JSON.stringify(state.id)}][aria-invalid=true]`
    // Where no field is at fault, the focus stays.
    const point = Effect.from({ promise: focusInvalid, input: selector })
    const atFault = [...paths, ...Object.keys(state.refusals)].some(Boolean)
    return [
      { ...state, status: 'editing', sent: null, revealed: noteEach(paths) },
      atFault ? point : [],
    ]
  }

  const fail = (state: AnyState, error: unknown): Step => {
    // A failure is never silent.
    const plainly = refuse({ ...state, refusals: messageOf(error) })
    try {
      const found = Object.entries(errors(error) ?? {})
        .map(([path, messages]): [string, string[]] => [path, listOf(messages)])
        .filter(([, messages]) => messages.length)
      return found.length ? refuse({ ...state, refusals: Object.fromEntries(found) }) : plainly
    } catch (thrown) {
      return andThen(plainly, report(thrown))
    }
  }

  /** Whether a reply is the record with ids for its new rows, and the schema allows those. */
  const givesIds = ({ values, first, isAsync }: AnyState, reply: unknown): boolean => {
    if (rules.clears) return false
    const saved = withNewIds(values, { source: reply, known: first }, 'saved', names)
    if (saved === values) return false
    return isAsync || !Object.keys(validateNow(rules, saved, true)?.issues ?? {}).length
  }

  const send = (state: AnyState, validation: Validation, context: unknown): Step => {
    const sending: AnyState = { ...state, status: 'sending', sent: state.values }
    const done = (reply: unknown): Action => ({
      type: 'succeeded',
      reply,
      ...(givesIds(state, reply) && { hasIds: true }),
      ...restartsOf(state),
    })
    const failed = (error: unknown): Action => ({ type: 'failed', error, ...restartsOf(state) })
    const sent = rules.sends === 'changes' ? changesOf(state, validation) : validation.output
    if (!submit) return [sending, Effect.from({ action: done(sent) })]
    try {
      const input = rules.toInput ? rules.toInput(sent, context) : sent
      if (typeof submit === 'function')
        return [sending, effectOf({ type: 'promise', run: submit, input, context, done, failed })]
      return [sending, submit.send(input, { then: done, error: failed })]
    } catch (error) {
      return [sending, Effect.batch(Effect.from({ action: failed(error) }), report(error))]
    }
  }

  /** Continues a submit once its checks have answered. The schema goes last, as it gives the output. */
  const proceed = (before: AnyState, context: unknown, known?: Validation): Step => {
    if (Object.keys(before.checking).some((path) => path !== SCHEMA)) return [before, []]
    const [state, validation] = known ? [before, known] : runSchema(before)
    if (!validation) return [state, latest(keyOf(SCHEMA), ask(state, SCHEMA, context))]
    return Object.keys({ ...state.issues, ...state.checked }).length
      ? andThen(refuse(state), known ? [] : reportThrow(validation))
      : send(state, validation, context)
  }

  const answered = (state: AnyState, path: string, context: unknown, known?: Validation): Step => {
    const next = { ...state, checking: filterNotes(state.checking, (other) => other !== path) }
    return next.status === 'checking' ? proceed(next, context, known) : [hideMended(next), []]
  }

  const cancelChecks = ({ checking }: AnyState): Effect<never> =>
    Object.keys(checking).flatMap((path) => cancel(keyOf(path)))

  const afterSuccess = (reply: unknown, context: unknown): Step[1] => {
    try {
      return [...(rules.done?.(reply, context) ?? [])]
    } catch (error) {
      return report(error)
    }
  }

  const succeed = (state: AnyState, reply: unknown, context: unknown): Step => {
    const { values, keys, filledKeys, secrets, entries } = state
    const sent = state.sent ?? values
    const fresh = { ...blank(state.id, sent, state.isAsync), values }
    const next = rules.clears
      ? rebase(fresh, sent, state.first, names)
      : rebase({ ...fresh, keys, secrets, ...(filledKeys && { filledKeys }) }, sent, sent, names)
    const done = afterSuccess(reply, context)
    // What was typed during the submit must not hold back the navigation that its success causes.
    const meanwhile = state.meanwhile && 'excused'
    const finished: Effect<Action> = Effect.from({ action: { type: 'finished' } })
    return [
      withOptional(next, entries, meanwhile),
      [...cancelChecks(state), ...(meanwhile ? sequence(done, finished) : done)],
    ]
  }

  const update = (state: AnyState, action: Action, context: unknown): Step => {
    switch (action.type) {
      case 'changed':
        return recheck(state, change(state, action), context)
      case 'arranged':
        return recheck(state, arrange(state, action), context)
      case 'filled': {
        const filled = fill(state, action, names)
        const [next, effect] = recheck(filled, filled, context)
        if (state.status !== 'checking' || !action.followsRows) return [next, effect]
        // Unlike an edit, values that load do not withdraw a submit.
        const [going, more] = proceed({ ...next, status: 'checking' }, context)
        return [going, [...effect, ...more]]
      }
      case 'blurred': {
        const revealed = { ...state, revealed: { ...state.revealed, [action.path]: true as const } }
        // A click on the submit button, or Enter in a dialog, may blur a field in mid-submit.
        return state.status === 'editing' ? recheck(state, revealed, context) : [revealed, []]
      }
      case 'reset':
        return state.status === 'sending'
          ? [state, []]
          : [blank(state.id, state.first, state.isAsync), cancelChecks(state)]
      case 'restarted':
        return [blank(state.id, { ...rules.values, ...action.values }), cancelChecks(state)]
      case 'submitted': {
        if (state.status !== 'editing') return [state, []]
        const waiting = Object.keys(state.checking).filter((path) => path !== SCHEMA)
        const [next, effect] = proceed(
          { ...state, status: 'checking', submitted: true, refusals: {} },
          context,
        )
        return [next, [...askNow(state, waiting, context), ...effect]]
      }
      case 'restored':
        return [state, askNow(state, Object.keys(state.checking), context)]
      case 'checked': {
        const { path, messages } = action
        const checked = messages.length ? { ...state.checked, [path]: messages } : state.checked
        return answered({ ...state, checked }, path, context)
      }
      case 'validated':
        return andThen(
          answered(withIssues(state, action), SCHEMA, context, action),
          reportThrow(action),
        )
      case 'succeeded': {
        const { reply, hasIds } = action
        return succeed(
          rules.clears ? state : withSavedIds(state, hasIds && reply, names),
          reply,
          context,
        )
      }
      case 'finished':
        return [state.meanwhile === 'excused' ? withOptional(state, state.entries) : state, []]
      case 'failed': {
        const { loaded: _, ...rest } = withOptional(state, state.entries)
        return fail(rest, action.error)
      }
      default:
        return [state, []]
    }
  }
  return (state, action, context) => {
    const endsSubmit = action.type === 'succeeded' || action.type === 'failed'
    if (endsSubmit && action.restarts !== state.restarts) return [state, []]
    const [next, effect] = update(state, action, context)
    return trackWork([withLasting(state, action, next), effect])
  }
}

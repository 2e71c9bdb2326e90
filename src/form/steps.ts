// A form in steps. A submit from an earlier step is checked like any other, and then, where it would
// be sent, moves on. So a form that has no steps ships none of this.
import { type Dispatch, Effect, type Next } from '../index'
import type { ContextArgument } from '../part'
import type { FormView } from './bind'
import type { Form } from './form'
import { isWithin, type Path } from './path'
import { filterNotes, type FormAction, type FormState } from './state'
import { focusInvalid as focusField } from './update'

/** The state of a form in steps. The first `step` is 0. */
export type StepsState<Values> = FormState<Values> & { readonly step: number }

/** The actions of a form in steps. `returned` goes back to an earlier step. */
export type StepsAction<Values, Reply = unknown> =
  FormAction<Values, Reply> | { readonly type: 'returned'; readonly step: number }

/** What a form in steps gives a view. Before the last step, a submit checks the step and moves on. */
export interface StepsView<Values> extends FormView<Values> {
  /** The step to draw, from 0. */
  readonly step: number
  readonly isLastStep: boolean
  /** Goes to the step before, with no check. */
  readonly back: () => void
  /** Goes to any earlier step, as from a summary. */
  readonly backTo: (step: number) => void
}

/** A form in steps, made by `inSteps`. List it in `parts`. */
export interface FormInSteps<
  Values,
  Reply = unknown,
  Context = unknown,
  Message = never,
> extends Omit<Form<Values, Reply, Context, Message>, 'init' | 'update' | 'bind'> {
  readonly init: (values?: Partial<Values>, id?: string) => Next<StepsState<Values>, never>
  readonly update: (
    state: StepsState<Values>,
    action: StepsAction<Values, Reply>,
    ...context: ContextArgument<Context>
  ) => Next<StepsState<Values>, StepsAction<Values, Reply>, Message>
  readonly bind: (
    state: StepsState<Values>,
    dispatch: Dispatch<StepsAction<Values, never>>,
  ) => StepsView<Values>
}

/**
 * Divides a form into steps, each a list of its fields. A field that none lists belongs to the last.
 * A submit that fails goes to the first step with an error, and focuses that field.
 *
 * @example
 * const signUp = inSteps(form, [['email', 'password'], ['address'], []])
 */
export function inSteps<Values, Reply, Context, Message>(
  form: Form<Values, Reply, Context, Message>,
  steps: readonly (readonly Path<NoInfer<Values>>[])[],
): FormInSteps<Values, Reply, Context, Message> {
  type State = StepsState<Values>
  type Step = Next<State, StepsAction<Values, Reply>, Message>
  if (!Array.isArray(steps) || !steps.length || !steps.every(Array.isArray))
    throw new TypeError("inSteps needs a list of fields for each step, as in [['name'], ['city']].")
  const last = steps.length - 1

  const stepOf = (path: string): number => {
    const step = steps.findIndex((fields) => fields.some((field: string) => isWithin(path, field)))
    return step < 0 ? last : step
  }

  const firstAtFault = ({ issues, checked, refusals }: State): number =>
    Math.min(...Object.keys({ ...issues, ...checked, ...refusals }).map(stepOf))

  /** The step's first control takes the focus, or it would be lost with the control that had it. */
  const arrive = (state: State, step: number): Step => [
    { ...state, step, status: 'editing', sent: null, submitted: false },
    Effect.from({ promise: focusField, input: `[data-form=${JSON.stringify(state.id)}]` }),
  ]

  /** After the checks of a submit from an earlier step have answered. */
  const moveOn = (checked: State, effect: Step[1]): Step => {
    const { step } = checked
    const revealed = filterNotes(checked.revealed, (path) => stepOf(path) <= step)
    const state = { ...checked, revealed }
    const fault = firstAtFault(state)
    if (fault <= step) return [{ ...state, step: fault }, effect]
    const [next, focus] = arrive(state, step + 1)
    // The effect of a refusal may report that the schema threw. That of a valid form would send it.
    return [next, state.status === 'sending' ? focus : [...effect, ...focus]]
  }

  const update: FormInSteps<Values, Reply, Context, Message>['update'] = (
    before,
    action,
    ...context
  ) => {
    if (action.type === 'returned') {
      const isEarlier =
        Number.isInteger(action.step) && action.step >= 0 && action.step < before.step
      return isEarlier && before.status !== 'sending' ? arrive(before, action.step) : [before, []]
    }
    const [own, effect] = form.update(before, action, ...context)
    if (own === before) return [before, effect]
    // A reset and a success make a new state, which is at the first step.
    let state: State = { step: 0, ...own }
    const isSubmit = action.type === 'submitted'
    if (isSubmit && before.step < last) {
      // What the server has said of a later step must still be there when the user arrives.
      const refusals = filterNotes(before.refusals, (path) => !!path && stepOf(path) > before.step)
      state = { ...state, refusals }
    }
    const isAnswer = ['checked', 'validated', 'filled'].includes(action.type)
    const wasChecking = isSubmit || (isAnswer && before.status === 'checking')
    const isJudged = (wasChecking && state.status !== 'checking') || state.status === 'sending'
    if (isJudged && before.step < last) return moveOn(state, effect)
    const hasFailed = state.status === 'editing' && (isJudged || action.type === 'failed')
    return [
      hasFailed ? { ...state, step: Math.min(state.step, firstAtFault(state)) } : state,
      effect,
    ]
  }

  return {
    ...form,
    init: (values, id) => [{ ...form.init(values, id)[0], step: 0 }, []],
    update,
    bind(state, dispatch) {
      const { step } = state
      const backTo = (step: number): void => dispatch({ type: 'returned', step })
      const isLastStep = step === last
      return {
        ...form.bind(state, dispatch),
        step,
        isLastStep,
        backTo,
        back: () => backTo(step - 1),
      }
    },
  }
}

// A question goes from an effect at any depth to a part above it, which lists it until it is answered.
import type { AnyAction, Effect, FromArgument } from '../../effect'
import type { EffectRunner } from '../../effect-runner'
import { extension } from '../../extension'
import { forBrowser } from '../../host'
import { sameValue } from '../../same-value'
import { during, Sub } from '../../subscription'
import type { Part } from '../part'
import { remember } from '../remember'
import { soon, type WithinParts } from './asking'

/** A question that waits for its answer. */
export interface OpenQuestion<Input> {
  readonly id: number
  readonly input: Input
}

type QuestionStep<Input, Answer> =
  | ({ readonly type: 'asked' } & OpenQuestion<Input>)
  | { readonly type: 'answered'; readonly id: number; readonly answer: Answer }
  | { readonly type: 'withdrawn'; readonly id: number }

interface QuestionAction<Input, Answer> {
  readonly type: `question ${string}`
  readonly action: QuestionStep<Input, Answer>
}

/** One kind of question, made by `question`. */
export interface Question<Input, Answer> {
  /** The effect that asks. If it is cancelled, as when the asker is removed, the question is withdrawn. */
  readonly ask: <Action extends AnyAction>(
    input: Input,
    toAction: (answer: Answer) => Action,
  ) => Effect<FromArgument<Action>>
  /** The action that answers an open question, for the program that has the part. */
  readonly answer: (id: number, answer: Answer) => QuestionAction<Input, Answer>
  /** What `ask` calls if no ancestor has the part. It throws, and a test of the asker alone resolves it. */
  readonly run: (input: Input) => Promise<Answer>
  /** Its state is the open questions, oldest first. The view gets each with a function that answers it. */
  readonly part: Part<
    readonly OpenQuestion<Input>[],
    QuestionAction<Input, Answer>,
    unknown,
    never,
    readonly (OpenQuestion<Input> & { readonly answer: (answer: Answer) => void })[]
  >
}

interface Asker<Input, Answer> {
  readonly input: Input
  readonly answer: (answer: Answer) => void
  readonly end: () => void
}

/**
 * Makes a kind of question that any program can put to an ancestor, as for a confirm dialog. List it
 * in that ancestor's `parts`, and return its `ask` from `update`.
 *
 * @example
 * const confirm = question<string, boolean>('confirm')
 */
export function question<Input, Answer>(name: string): Question<Input, Answer> {
  const type = `question ${name}` as const
  type Action = QuestionAction<Input, Answer>
  // An id is never used again, so a second click on one dialog cannot answer the next.
  const waitingIn = remember((_: EffectRunner) => ({
    askers: new Map<number, Asker<Input, Answer>>(),
    lastId: 0,
  }))
  const withdrawal = (id: number): Action => ({ type, action: { type: 'withdrawn', id } })
  const answer = (id: number, answer: Answer): Action => ({
    type,
    action: { type: 'answered', id, answer },
  })

  const unanswered = (): Promise<Answer> => {
    throw new Error(`No part answers the question "${name}". List it in the parts of an ancestor.`)
  }
  // Tests and tools show a call by its function's name.
  const run = forBrowser(Object.defineProperty(unanswered, 'name', { value: name }))

  const ask = (input: Input, done: (answer: Answer) => unknown): Effect<never> => {
    const call = { type: 'promise', run, input, done } as const
    return extension([call], (runner, place: WithinParts, finished) => {
      const above = place.answerers?.find(({ part }) => part.types.includes(type))
      if (!above) return runner.start([call], place, finished)
      const waiting = waitingIn(runner)
      const id = ++waiting.lastId
      const task = runner.begin(place.paths, () => (waiting.askers.delete(id), finished()))
      task.abort = () => soon(runner, place, () => above.send(withdrawal(id)))
      const answer = (value: Answer): void =>
        runner.finish(place, task, () => place.send(done(value)))
      waiting.askers.set(id, { input, answer, end: task.end })
      soon(runner, place, () => above.send({ type, action: { type: 'asked', id, input } }))
    })
  }

  const deliver = (id: number, value: Answer): Effect<never> =>
    extension([], (runner, _, finished) => {
      waitingIn(runner).askers.get(id)?.answer(value)
      finished()
    })

  /**
   * Runs while the state has the question. One from a restored or imported state has no asker here,
   * and is withdrawn. When it leaves the state with no answer, its asker stops waiting.
   */
  const watch = ({ id, input }: OpenQuestion<Input>): Effect<Action> =>
    extension([], (runner, place, finished) => {
      const asker = waitingIn(runner).askers.get(id)
      if (!asker || !sameValue(asker.input, input))
        return runner.start([{ type: 'action', action: withdrawal(id) }], place, finished)
      // An answer is queued by the step that ends this subscription, so this waits behind it.
      const later = (): void => soon(runner, place, asker.end)
      runner.begin(place.paths, finished).abort = () => soon(runner, place, later)
    })

  return {
    ask,
    answer,
    run,
    part: {
      types: [type],
      answers: () => true,
      init: () => [[], []],
      update(open, { action: step }) {
        const others = open.filter(({ id }) => id !== step.id)
        if (step.type === 'asked') return [[...others, { id: step.id, input: step.input }], []]
        if (others.length < open.length)
          return [others, step.type === 'answered' ? deliver(step.id, step.answer) : []]
      },
      subscriptions: (open) =>
        Sub.scope(
          type,
          open.map((one) => during(one.id, one.input, watch(one))),
        ),
      draw: (open, dispatch) =>
        open.map((one) => ({ ...one, answer: (value) => dispatch(answer(one.id, value)) })),
      // What one user was asked is not for the next to see or to answer.
      onUser: (_, open) => open.map(({ id }) => ({ type: 'action', action: withdrawal(id) })),
      tools: {
        describe: ({ action: step }, before) => ({
          name: `${step.type} ${name}`,
          input:
            step.type === 'asked' ? step.input : before.find(({ id }) => id === step.id)?.input,
          ...(step.type === 'answered' && { outcome: String(step.answer) }),
        }),
      },
    },
  }
}

// A question goes from an effect at any depth to a part above it, which lists it until it is answered.
import type { AnyAction, Effect, FromArgument } from '../../effect'
import type { EffectRunner } from '../../effect-runner'
import { extension } from '../../extension'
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

interface Asker<Answer> {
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
  const askersOf = remember((_: EffectRunner) => new Map<number, Asker<Answer>>())
  const withdrawal = (id: number): Action => ({ type, action: { type: 'withdrawn', id } })
  const answer = (id: number, answer: Answer): Action => ({
    type,
    action: { type: 'answered', id, answer },
  })

  const unanswered = (): Promise<Answer> => {
    throw new Error(`No part answers the question "${name}". List it in the parts of an ancestor.`)
  }
  // Tests and tools show a call by its function's name.
  const run = Object.defineProperty(unanswered, 'name', { value: name })

  const ask = (input: Input, done: (answer: Answer) => unknown): Effect<never> => {
    const call = { type: 'promise', run, input, done } as const
    return extension([call], (runner, place: WithinParts, finished) => {
      const above = place.answerers?.find(({ part }) => part.types.includes(type))
      if (!above) return runner.start([call], place, finished)
      const askers = askersOf(runner)
      // Ids are used again, so that equal stories reach equal states.
      let id = 1
      while (askers.has(id)) id++
      const task = runner.begin(place.paths, finished)
      task.abort = () => soon(runner, place, () => askers.delete(id) && above.send(withdrawal(id)))
      const answer = (value: Answer): void =>
        runner.finish(place, task, () => place.send(done(value)))
      askers.set(id, { answer, end: task.end })
      soon(runner, place, () => above.send({ type, action: { type: 'asked', id, input } }))
    })
  }

  const close = (step: QuestionStep<Input, Answer>): Effect<never> =>
    extension([], (runner, _, finished) => {
      const asker = askersOf(runner).get(step.id)
      askersOf(runner).delete(step.id)
      if (step.type === 'answered') asker?.answer(step.answer)
      else asker?.end()
      finished()
    })

  /** After a hot reload or an import, the state has questions for which nobody waits. */
  const withdrawIfAbandoned = (id: number): Effect<Action> =>
    extension([], (runner, place, finished) =>
      runner.finish(place, runner.begin(place.paths, finished), () => {
        if (!askersOf(runner).has(id)) place.send(withdrawal(id))
      }),
    )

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
        if (others.length < open.length) return [others, close(step)]
      },
      subscriptions: (open) =>
        Sub.scope(
          type,
          open.map(({ id }) => during(id, null, withdrawIfAbandoned(id))),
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

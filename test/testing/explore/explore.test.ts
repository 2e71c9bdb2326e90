import fc from 'fast-check'
import { Result } from 'ts-railway'
import { Effect, Sub } from 'ulmus'
import { explore } from 'ulmus/explore'
import { Effect as Railway } from 'ulmus/railway'
import { testProgram } from 'ulmus/testing'
import { describe, expect, test } from 'vitest'

const outside = (): any => {
  throw new Error('The outside world was called.')
}
const search = (_text: string) => outside()
const order = () => outside()
const saveLike = (_liked: boolean) => outside()
const none = Effect.none()

const searchBox = (guard = (effect) => effect) => ({
  init: (): any => [{ text: '', hits: 'hits for ' }, none],
  update: (state, { type, text, hits }): any =>
    type === 'found'
      ? [{ ...state, hits }, none]
      : [
          { ...state, text },
          guard(
            Effect.from({
              promise: search,
              input: text,
              then: (hits) => ({ type: 'found', hits }),
            }),
          ),
        ],
})
const searchRules: any = {
  actions: [
    { type: 'typed', text: 'a' },
    { type: 'typed', text: 'ab' },
  ],
  outcomes: [[search, (text) => [`hits for ${text}`]]],
  invariant: (state, { pending }) => pending.length > 0 || state.hits === `hits for ${state.text}`,
}

// The wrong one guards against a second click, but an edit lifts the guard.
const checkout = (fixed: boolean) => ({
  init: (): any => [{ status: 'editing', orders: 0 }, none],
  update(state, action): any {
    if (action === 'placed') return [{ status: 'done', orders: state.orders + 1 }, none]
    if (action === 'failed') return [{ ...state, status: 'editing' }, none]
    if (state.status === 'done') return [state, none]
    if (action === 'edited') return [fixed ? state : { ...state, status: 'editing' }, none]
    if (state.status === 'sending') return [state, none]
    return [
      { ...state, status: 'sending' },
      Effect.from({ promise: order, then: () => 'placed', error: () => 'failed' }),
    ]
  },
})
const checkoutRules: any = {
  actions: ['edited', 'submitted'],
  outcomes: [[order, () => ['ok', new Error('declined')]]],
  invariant: ({ orders }) => orders <= 1,
}

// The wrong one rolls back to what was shown at the click, which may never have been saved.
const like = (fixed: boolean) => ({
  init: (): any => [{ shown: false, saved: false, saving: 0 }, none],
  update(state, action): any {
    if (action === 'toggled') {
      const shown = !state.shown
      const save = Effect.from({
        promise: saveLike,
        input: shown,
        then: () => ({ saved: shown }),
        error: () => ({ back: state.shown }),
      })
      return [{ ...state, shown, saving: state.saving + 1 }, save]
    }
    const [saved, saving] = [action.saved ?? state.saved, state.saving - 1]
    const shown = fixed ? (saving ? state.shown : saved) : (action.back ?? action.saved)
    return [{ shown, saved, saving }, none]
  },
})
const likeRules: any = {
  actions: ['toggled'],
  outcomes: [[saveLike, () => [undefined, new Error('offline')]]],
  invariant: ({ shown, saved }, { pending }) => pending.length > 0 || shown === saved,
}

function failure(program, rules): Error & { steps: string[] } {
  try {
    explore(program, rules)
  } catch (error: any) {
    return Object.assign(error, { steps: error.message.match(/(?<=^ {2})app\..*/gm) ?? [] })
  }
  throw new Error('explore found nothing.')
}

/** Runs the printed story as a pasted test would. */
function paste({ message }: Error, program) {
  const scope = { testProgram, program, search, order, saveLike }
  const code = `${message.match(/^ {2}.*/gm)!.join('\n')}\nreturn app`
  return new Function(...Object.keys(scope), code)(...Object.values(scope))
}

const latest = (effect) => Effect.latest('search', effect)

describe.each([
  ['a stale reply', searchBox(), searchBox(latest), searchRules, 4],
  ['a double submit', checkout(false), checkout(true), checkoutRules, 5],
  ['a wrong rollback', like(false), like(true), likeRules, 4],
])('%s', (_, wrong, right, rules, length) => {
  test(`is found under any seed, as a story of ${length} steps that can be pasted`, () => {
    fc.assert(
      fc.property(fc.noShrink(fc.integer()), (seed) => {
        const error = failure(wrong, { ...rules, seed })
        expect(error.message).toContain(`(seed ${seed})`)
        expect(error.steps).toHaveLength(length)
        const app = paste(error, wrong)
        expect(rules.invariant(app.state, app)).toBe(false)
      }),
      { numRuns: 20 },
    )
  })

  test('is not found in the corrected program', () => {
    expect(() => explore(right, rules)).not.toThrow()
  })
})

test('the message is the story', () => {
  expect(failure(searchBox(), { ...searchRules, seed: 1 }).message)
    .toBe(`The invariant failed after 4 steps (seed 1).

  const app = testProgram(program)
  app.send({ type: 'typed', text: 'a' })
  app.send({ type: 'typed', text: 'ab' })
  app.resolve(search, 'hits for ab', { input: 'ab' })
  app.resolve(search, 'hits for a')

The state is then { text: 'ab', hits: 'hits for a' }`)
})

test('a race that needs time is found, and a debounce counts as pending', () => {
  const delayed = searchBox((effect) => Effect.delay(300, effect))
  const error = failure(delayed, searchRules)
  expect(error.steps).toHaveLength(5)
  expect(error.steps).toContain('app.advance(300)')
  expect(paste(error, delayed).state).toEqual({ text: 'ab', hits: 'hits for a' })
  expect(() =>
    explore(
      searchBox((effect) => latest(Effect.delay(300, effect))),
      searchRules,
    ),
  ).not.toThrow()
})

test('a short delay can end after a long one that began earlier', () => {
  const program = {
    init: (): any => [[], Effect.delay(1000, Effect.from({ action: 'long' }))],
    update: (seen, action): any => [
      [...seen, action],
      action === 'go' ? Effect.delay(10, Effect.from({ action: 'short' })) : none,
    ],
  }
  const invariant = (seen) => seen.join() !== 'go,long'
  expect(failure(program, { actions: ['go'], invariant }).steps).toEqual([
    'app.advance(999)',
    "app.send('go')",
    'app.advance(1)',
  ])
})

test('ticks are explored, and waits are joined', () => {
  const program = {
    init: (): any => [0, none],
    update: (count, action): any => [action === 'tick' ? count + 1 : count, none],
    subscriptions: () => Sub.every(1000, () => 'tick'),
  }
  expect(failure(program, { actions: ['idle'], invariant: (count) => count < 3 }).steps).toEqual([
    'app.advance(3000)',
  ])
})

test('an Arbitrary gives actions, and they shrink', () => {
  const program = { init: (): any => [0, none], update: (_, value): any => [value, none] }
  const error = failure(program, { actions: fc.nat(10_000), invariant: (value) => value < 500 })
  expect(error.steps).toEqual(['app.send(500)'])
})

test('nothing comes between a synchronous function and its value', () => {
  const program = {
    init: (): any => ['idle', none],
    update: (state, action): any =>
      action === 'read'
        ? ['idle', none]
        : [
            state === 'idle' ? 'reading' : 'twice',
            Effect.from({ func: order, done: () => 'read' }),
          ],
  }
  const rules: any = {
    actions: ['ask'],
    outcomes: [[order, () => [1]]],
    invariant: (state) => state === 'idle',
  }
  expect(() => explore(program, rules)).not.toThrow()
})

test('Results are outcomes too', () => {
  const effect = Railway.from({ result: order, success: () => 'ok', failure: () => 'no' } as any)
  const program = { init: (): any => ['', effect], update: (_, action): any => [action, none] }
  const outcomes = [[order, () => [Result.success(1), Result.failure('full')]]]
  const error = failure(program, { actions: ['x'], outcomes, invariant: (state) => state !== 'no' })
  expect(paste(error, program).state).toBe('no')
})

test('an unhandled failure is a violation, and so is an invariant that throws', () => {
  const offline = new TypeError('offline')
  const error = failure(searchBox(latest), {
    ...searchRules,
    outcomes: [[search, () => [offline]]],
    seed: 3,
  })
  expect(error.message).toContain('The program threw after 2 steps (seed 3): offline')
  expect(error.steps[1]).toBe("app.reject(search, new TypeError('offline'))")
  expect(error.cause).toBe(offline)

  const invariant = ({ text }) => void expect(text).toBe('never')
  expect(failure(searchBox(), { ...searchRules, invariant }).message).toMatch(
    /^The invariant failed at the start .*: expected/,
  )
})

test('a seed repeats a search of the given size', () => {
  const statesFor = (seed) => {
    const states: unknown[] = []
    explore(searchBox(), {
      ...searchRules,
      invariant: (state) => void states.push(state),
      seed,
      stories: 7,
      steps: 9,
    })
    return states
  }
  expect(statesFor(5)).toHaveLength(7 * 10)
  expect(statesFor(5)).toEqual(statesFor(5))
  expect(statesFor(5)).not.toEqual(statesFor(6))
})

let checks = 0
test.each([
  [{ outcomes: [] }, 'Add [search, (input) => [value]] to outcomes'],
  [{ outcomes: [[search, () => 'hit']] }, 'Return a list of one or more values'],
  [{ actions: [] }, 'explore needs actions'],
  [{ invariant: undefined }, 'explore needs an invariant'],
  [{ invariant: async () => false }, 'remove async'],
  [{ invariant: () => ++checks !== 5 }, 'failed once and passed when told again'],
  [{ stories: 0 }, 'stories must be a whole number'],
])('the mistake %o is explained', (mistake, message) => {
  expect(() => explore(searchBox(), { ...searchRules, ...mistake })).toThrow(message)
})

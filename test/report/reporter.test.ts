import fc from 'fast-check'
import { compose, Effect, runProgram, Sub } from 'ulmus'
import { createData } from 'ulmus/data'
import { insertReporter } from 'ulmus/report'
import { replay } from 'ulmus/testing'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'

const program = {
  init: () => [{ count: 0 }, Effect.none()],
  update(state, action) {
    if (action.throws) throw action.throws
    return [{ ...state, count: state.count + 1, ...action.set }, action.effect ?? []]
  },
}

function start(options = {}, config = {}) {
  const reports: any[] = []
  const heard: unknown[] = []
  const reporter = insertReporter({ onReport: (report) => void reports.push(report), ...options })
  const onError = (error) => heard.push(error)
  const store: any = reporter(runProgram as any)({ ...program, onError, ...config } as any)
  const crash = (message = 'Broke') => store.dispatch({ throws: new TypeError(message) })
  const sent = (count = 1) => expect.poll(() => reports).toHaveLength(count)
  const next = async () => (await sent(), reports.pop())
  return { ...store, reporter, reports, heard, crash, sent, next }
}

const fileOf = ({ history }) => JSON.parse(history)

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}))
afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllGlobals()
  vi.restoreAllMocks()
})

test('a crash is reported as a history that replays, and the app hears of it too', async () => {
  const app = start({ version: '1.2.0' })
  app.dispatch({ set: { name: 'Elm' } })
  app.crash()
  app.dispatch({ set: { name: 'Later' } })
  const report = await app.next()
  expect(report).toMatchObject({ phase: 'update', error: { name: 'TypeError', message: 'Broke' } })
  expect(report.error.stack).toContain('reporter.test.ts')
  expect(fileOf(report)).toMatchObject({ version: 1, report: { version: '1.2.0', dropped: 0 } })
  expect(replay(program as any, report.history).at(-1)).toEqual({ count: 1, name: 'Elm' })
  expect(app.heard).toHaveLength(1)
})

test("without an onError of the app's, the error goes to the console", async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  const app = start({}, { onError: undefined })
  app.crash()
  await app.sent()
  expect(logged).toHaveBeenCalledExactlyOnceWith(new TypeError('Broke'))
})

test('whatever was dispatched or set, a report has the last 300 steps and ends in the present state', async () => {
  const run = fc.record({ times: fc.nat(200), isSet: fc.boolean() })
  await fc.assert(
    fc.asyncProperty(fc.array(run, { maxLength: 6 }), async (runs) => {
      const app = start()
      for (const { times, isSet } of runs) {
        for (let count = 0; count < times; count++) app.dispatch({})
        if (isSet) app.setState({ count: -times })
      }
      await app.reporter.report()
      const [report] = app.reports
      const total = runs.reduce((sum, { times, isSet }) => sum + times + +isSet, 0)
      expect(fileOf(report).steps).toHaveLength(Math.min(total, 300))
      expect(fileOf(report).report.dropped).toBe(Math.max(total - 300, 0))
      expect(replay(program as any, report.history).at(-1)).toEqual(app.getState())
    }),
    { numRuns: 15 },
  )
})

test('secrets are masked in the file, in the error and in a note', async () => {
  const app = start({ secrets: ['pin'] })
  app.dispatch({ set: { token: 'tk-41f9-elm-oak', pin: 'ash-9921-yew', copy: 'tk-41f9-elm-oak' } })
  app.crash('Refused tk-41f9-elm-oak')
  await app.reporter.report('My pin is ash-9921-yew')
  await app.sent(2)
  const all = app.reports.map(({ error, history }) => error.message + error.stack + history)
  expect(all.join()).toContain('My pin is')
  expect(all.join()).not.toMatch(/41f9|9921/)
})

const TOKEN = 'tk-41f9-'.padEnd(400, 'elm-41f9-')

test.each([
  ['a thrown object', { sent: TOKEN }, { token: TOKEN }],
  ['a thrown object alone', { tokens: { access: TOKEN } }, {}],
  ['a message that is cut', new Error('x '.repeat(4900) + TOKEN), { token: TOKEN }],
  ['a message with a number', new Error('Wrong code 741941'), { passcode: 741941 }],
])('a secret in %s is masked', async (_, throws, set) => {
  const app = start()
  app.dispatch({ set })
  app.dispatch({
    effect: Effect.from({
      func: () => {
        throw throws
      },
    }),
  })
  const { error, history } = await app.next()
  expect(error.message + history).not.toMatch(/41f9|741941/)
})

test("a sign-in's code in the page's address is masked", async () => {
  vi.stubGlobal('location', new URL('https://trees.example/back?code=41f9a7c2e8&page=2'))
  const app = start()
  app.crash()
  expect(fileOf(await app.next()).steps[0].address).toMatch(/^\/back\?code=(?!41f9)\w{10}&page=2$/)
})

test('a report starts after the last change of user', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  const desk: any = compose({
    init: () => [{ user: 'Ada', draft: '' }],
    parts: { data: createData([], { userOf: ({ user }: any) => user }) },
    provide: ({ user }) => ({ user }),
    update: (state, fields: any) => [{ ...state, ...fields }],
    subscriptions: ({ user }) => Sub.watch(user, () => ({ draft: '' })),
  })
  const app = start({}, desk)
  for (const fields of [
    { draft: 'Dear elm' },
    { user: null },
    { user: 'Bob' },
    { draft: 'Dear oak' },
  ]) {
    vi.setSystemTime(Date.now() + 1000)
    app.dispatch(fields)
  }
  await app.reporter.report()
  expect(fileOf(app.reports[0])).toMatchObject({
    start: { user: 'Bob' },
    steps: [{ action: { draft: 'Dear oak' } }],
  })
  expect(app.reports[0].history).not.toMatch(/Ada|Dear elm/)
})

test('what a sanitizer leaves out is not in the file, and still tells which texts are secret', async () => {
  const app = start({
    stateSanitizer: ({ session: _, ...rest }) => rest,
    actionSanitizer: () => ({}),
  })
  app.dispatch({
    set: { session: { token: 'tk-41f9-elm-oak', diary: 'Dear elm' }, copy: 'tk-41f9-elm-oak' },
  })
  app.crash()
  const { history } = await app.next()
  expect(history).toContain('copy')
  expect(history).not.toMatch(/41f9|Dear elm/)
})

test('a reply that made its handler throw is in the report, masked if its call was about a secret', async () => {
  const app = start()
  const done = (text) => JSON.parse(text)
  app.dispatch({
    effect: Effect.from({ func: () => 'eight-41f9-oaks', input: { key: 'jwt' }, done }),
  })
  const report = await app.next()
  expect(fileOf(report).report.arrival).toMatchObject({ type: 'resolved', input: { key: 'jwt' } })
  expect(report.history + report.error.stack).not.toContain('41f9')
})

test('large steps are left out from the oldest on, and a state over 5 MB leaves only the error', async () => {
  const app = start()
  for (let step = 0; step < 12; step++)
    app.dispatch({ set: { text: `${step} `.padEnd(500_000, 'elm ') } })
  app.crash()
  const trimmed = await app.next()
  expect(trimmed.history.length).toBeLessThan(5e6)
  expect(fileOf(trimmed)).toMatchObject({ report: { dropped: 12, message: 'Broke' } })

  app.dispatch({ set: { rows: Array.from({ length: 100_000 }, (_, id) => `${id}`.padEnd(60)) } })
  app.crash('Refused tk-41f9-elm-oak at 12:30:45')
  const bare = await app.next()
  expect(bare.error.message).toBe(
    'The report has no steps, because its state is larger than the limit of 5 MB.',
  )
  expect(bare.error.stack).toContain('reporter.test.ts')
  expect(bare.history).not.toContain('41f9')
  expect(bare.history.length).toBeLessThan(5000)
}, 30_000)

test('a sanitizer that throws gives a report with no data, and the app goes on', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  const app = start({ stateSanitizer: (state) => state.missing.field })
  app.dispatch({ set: { diary: 'Dear elm' } })
  app.crash()
  const { history, error } = await app.next()
  expect(error.message).toContain('a sanitizer')
  expect(history).not.toContain('Dear elm')
  app.dispatch({})
  expect(app.getState().count).toBe(2)
})

test.each([null, 'text', Object.create(null), Symbol('odd')])(
  'a thrown %o is reported',
  async (value) => {
    const app = start(
      {},
      {
        update: () => {
          throw value
        },
      },
    )
    app.dispatch({})
    expect((await app.next()).error).toBeInstanceOf(Error)
    expect(app.heard).toEqual([value])
  },
)

test('five errors and five requests are reported in ten minutes, and each message once', async () => {
  const app = start()
  for (let count = 0; count < 50; count++) app.crash(`Broke ${count >> 1}`)
  for (let count = 0; count < 5; count++) expect(await app.reporter.report()).toBe(true)
  await expect(app.reporter.report()).rejects.toThrow('Too many reports')
  await app.sent(10)
  expect(
    app.reports.filter(({ phase }) => phase === 'update').map(({ error }) => error.message),
  ).toEqual([0, 1, 2, 3, 4].map((count) => `Broke ${count}`))
  expect(app.heard).toHaveLength(50)

  vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 600_001)
  app.crash('Broke 0')
  await app.sent(11)
})

test('a report waits while the browser is offline, and is sent when it is back', async () => {
  const window = new EventTarget()
  const navigator = { onLine: false }
  vi.stubGlobal('navigator', navigator)
  vi.stubGlobal('addEventListener', window.addEventListener.bind(window))
  vi.stubGlobal('removeEventListener', window.removeEventListener.bind(window))
  const app = start()
  expect(await app.reporter.report('On the train')).toBe(false)
  app.stop()
  expect(app.reports).toEqual([])
  navigator.onLine = true
  window.dispatchEvent(new Event('online'))
  window.dispatchEvent(new Event('online'))
  expect((await app.next()).error.message).toBe('On the train')
})

test('an onReport that throws, rejects or hangs gets the same report again, until it is sent', async () => {
  await start().reporter.report('This loads the code, which needs the real clock')
  vi.useFakeTimers()
  const tries: any[] = []
  const outcomes = [
    () => JSON.parse(''),
    () => Promise.reject(new Error('502')),
    () => new Promise(() => {}),
    () => {},
  ]
  const app = start({
    onReport: (report, { signal }) => outcomes[tries.push({ report, signal }) - 1](),
  })
  app.crash()
  for (let round = 0; round < 30; round++) {
    await vi.dynamicImportSettled()
    await vi.advanceTimersToNextTimerAsync()
  }
  expect(tries).toHaveLength(4)
  expect(new Set(tries.map(({ report }) => report.history)).size).toBe(1)
  expect(tries[2].signal.aborted).toBe(true)
  expect(app.heard).toHaveLength(1)
})

test('wrong options, and a request with no program, name their cause', async () => {
  expect(() => insertReporter({} as any)).toThrow('needs onReport')
  expect(() => insertReporter({ onReport() {}, secrets: false as any })).toThrow('always masked')
  await expect(insertReporter({ onReport() {} }).report()).rejects.toThrow('No program runs')
})

import fc from 'fast-check'
import { Effect, m } from 'ulmus'
import { replay, testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { writeHistory } from '../../src/history/history-file'

function record(program, actions, secrets?) {
  const [start] = program.init()
  let state = start
  const steps = actions.map((action) => {
    const [next, effect] = program.update(state, action)
    return { cause: { action }, time: 0, state: (state = next), effect, skipped: false }
  })
  return writeHistory({ start, steps, secrets })
}
const prefixes = (text) => [...text].map((_, index) => text.slice(0, index + 1))
const send = (input: unknown) => input

const signUp = {
  init: (): any => [{ name: '', password: '', again: '', problems: {}, status: 'editing' }, []],
  update(state, action): any {
    if (action.type === 'changed') return [{ ...state, [action.into]: action.text }, []]
    if (action.type === 'done') {
      const header = `Bearer ${action.jwt}`
      return [
        { ...state, token: action.jwt, header },
        Effect.from({ func: send, input: { key: 'jwt', text: action.jwt } }),
      ]
    }
    if (state.password.length < 8) return [{ ...state, problems: { password: 'Too short' } }, []]
    if (state.password !== state.again) return [{ ...state, status: 'unequal' }, []]
    return [
      { ...state, status: 'sent' },
      Effect.from({ func: send, input: `/in?p=${encodeURIComponent(state.password)}` }),
    ]
  },
}
const typing = (into, text) => prefixes(text).map((text) => ({ type: 'changed', into, text }))
const session = (password, again = password) => [
  { type: 'submit' },
  ...typing('name', 'ann'),
  ...typing('password', password),
  ...typing('again', again),
  { type: 'submit' },
  { type: 'done', jwt: 'eyJh.Zm9v.c2ln' },
]

test('no password, keystroke or token is in the file, which says so and replays', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^aQ7[ -~é]{5,12}$/), (password) => {
      const file = record(signUp, session(password))
      expect(file).not.toMatch(/aQ|eyJh|Zm9v/)
      expect(file).toContain('"into":"name","text":"a"')
      expect(JSON.parse(file).masked.note).toContain('Secrets')
      expect(replay<any, any>(signUp, file).at(-1)).toMatchObject({ name: 'ann', status: 'sent' })
    }),
  )
})

test.each(['changed-1', 'password', 'submit123', 'editing!!', 'again and again'])(
  "the password %j leaves the program's own words alone",
  (password) => {
    const last = replay<any, any>(signUp, record(signUp, session(password))).at(-1)
    expect(last.status).toBe('sent')
    expect(last.password).not.toBe(password)
  },
)

test('unequal secrets stay unequal, and a changed update is still found out', () => {
  const file = record(signUp, session('aQ7-long-1', 'aQ7-long-2'))
  expect(file).not.toContain('aQ')
  expect(replay<any, any>(signUp, file).at(-1).status).toBe('unequal')
  const update = (state, action): any => [{ ...signUp.update(state, action)[0], status: 'x y' }, []]
  expect(() => replay({ ...signUp, update }, file)).toThrow('state.status')
})

const keeping = { init: (): any => [null, []], update: (_, value): any => [value, []] }

test.each<[unknown, any?]>([
  [{ headers: new Map([['Authorization', 'Bearer 4711']]), elsewhere: 'is 4711' }],
  [{ key: 'jwtToken', text: '4711' }],
  [['setPassword', '4711']],
  [{ error: Object.assign(new Error('bad: 4711'), { apiKey: '4711' }) }],
  [{ token: 'k4711', owners: { k4711: 1 } }],
  [{ type: 'changed', values: { pin: '4711' }, secret: '4711' }],
  [{ card: { digits: ['4711'] } }, [/^card/]],
  [{ PIN: 4711 }, ['pin']],
])('%j is masked', (action, secrets) => {
  const file = record(keeping, [action], secrets)
  expect(file).not.toContain('4711')
  expect(replay(keeping, file)).toHaveLength(2)
  expect(record(keeping, [action], false)).toContain('4711')
})

test('a count of tokens is no secret', () => {
  expect(record(keeping, [{ maxTokens: 4096, token: { expiresIn: 3600 } }])).not.toContain('masked')
})

test.each<unknown>([
  ...['jwt', 'cookie', 'pwd', 'credentials', 'sessionId', 'session_id', 'Set-Cookie'].map(
    (name) => ({ [name]: 'k4711' }),
  ),
  { accountPasscode: 471147 },
  { type: 'sessionExpired', passcode: 471147 },
  { tokens: { 'sk-4711-live': { user: 'ann' } } },
  { body: '{"user":{"token":"k4711"}}' },
  { body: '{"tokens":{"access":"k4711"},"pwd":471147}' },
  { body: JSON.stringify({ inner: JSON.stringify({ jwt: 'k4711/"' }) }) },
  { message: 'The server said {"token": "k4711"} and closed.' },
  { url: '/back#access_token=k4711&token_type=bearer' },
  { url: '/back?token=ab+4711/c==', query: { token: 'ab 4711/c==' } },
  { url: '/in?next=%2Fback%3Ftoken%3Dk4711' },
  { url: 'https://ann:k4711@elm.test/' },
  { header: 'Bearer k4711-abcdef' },
  { id: 'eyJhbGciOiJ.k4711.c2ln' },
  ...[
    'failed with token="k4711 x" at 9',
    "connect(user='ann', password='k4711')",
    `{'api_key': 'k4711'}`,
    `{ token => "k4711" }`,
    `log="sent token='k4711'"`,
    String.raw`said "{\"token\":\"k4711\"}"`,
    'with bearer k4711-abcdef',
    'BEARER k4711',
    'GET /\nAuthorization: Basic YW5u4711==\n',
    'X-Api-Key: k4711',
    'db:\n  password: k4711!\n',
    'secret = k4711',
    '<login><password>k4711</password></login>',
    '<input type="hidden" name="csrf_token" value="k4711">',
    '-----BEGIN PRIVATE KEY-----\nMIIE\n4711\n-----END PRIVATE KEY-----',
  ].map((text) => ({ text })),
])('%j is masked, and replays', (action) => {
  const file = record(keeping, [action])
  expect(file).not.toContain('4711')
  expect(replay(keeping, file)).toHaveLength(2)
})

test('a secret is masked in a URL however each of its characters is spelled', () => {
  const spellings = [
    (character) => character,
    (character) => [...Buffer.from(character)].map((byte) => `%${byte.toString(16)}`).join(''),
    (character) => encodeURIComponent(encodeURIComponent(character)),
    (character) => new URLSearchParams({ _: character }).toString().slice(2),
  ]
  const characters = fc.array(
    fc.tuple(fc.constantFrom(...'+/= é&"a9'), fc.constantFrom(...spellings)),
    { minLength: 1 },
  )
  fc.assert(
    fc.property(characters, (middle) => {
      const token = `Qz${middle.map(([character]) => character).join('')}Kw`
      const url = `/in/Qz${middle.map(([character, spell]) => spell(character)).join('')}Kw?page=2`
      const file = record(keeping, [{ token }, { url }])
      expect(file).not.toMatch(/Qz|Kw/)
      expect(file).toContain('?page=2')
    }),
  )
})

test('the names of fields under a secret name stay', () => {
  const tokens = { accessToken: 'k4711', expires_in: 3600, 'x-api-key': 'k4712' }
  const [, state] = replay<any, any>(keeping, record(keeping, [{ tokens }]))
  expect(Object.keys(state.tokens)).toEqual(Object.keys(tokens))
})

test("what a test's password control showed is masked, though nobody typed it", () => {
  const app = testProgram({
    init: (): any => [{ code: '' }, []],
    update: (_, code: string): any => [{ code }, []],
    view: ({ code }) => m('input[type=password]', { value: code }),
    browser: {},
  })
  app.send('k4711')
  expect(app.history()).not.toContain('4711')
})

test.each(['Password: required.', 'The token: missing', 'A bearer of news', 'title="Tokens"'])(
  'the text %j is no secret',
  (text) => expect(record(keeping, [{ text }])).not.toContain('masked'),
)

test('a password that is also a key elsewhere is masked in both places, and in its copies', () => {
  const state = {
    password: 'sunshine',
    days: { sunshine: 3 },
    note: 'sunshine',
    url: '/in?p=sunshine',
  }
  const file = record(keeping, [state])
  expect(file).not.toContain('sunshine')
  const { password, days } = replay<any, any>(keeping, file)[1]
  expect(days[password]).toBe(3)
})

test('a password that is the name of a short field leaves that field, and is masked in a URL', () => {
  const file = record(keeping, [{ user: 'ann', url: '/user?password=user&user=ann' }])
  expect(replay(keeping, file)[1]).toEqual({ user: 'ann', url: '/user?password=xxxx&user=ann' })
})

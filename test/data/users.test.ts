// One user after another, with the user in a resource, as with a cookie session.
import { compose, m } from 'ulmus'
import { createData, resource, serverEvent, write } from 'ulmus/data'
import { createForm } from 'ulmus/form'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { replay, testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import * as z from 'zod/mini'

const getMe = async (): Promise<any> => null
const getInbox = async (): Promise<any> => null
const postSession = async (_: any): Promise<any> => null
const postMail = async (_: any): Promise<any> => null

const me = resource('me', getMe, { staleAfter: Infinity })
const inbox = resource('inbox', getInbox, { staleAfter: Infinity })
const becomes = (name) => [
  me.set(undefined, { name }),
  inbox.changeAll((old) => [...old, 'Welcome']),
]
const signIn = write('signIn', postSession, { confirmed: (_, name) => becomes(name) })
const hasty = write('hasty', postSession, { optimistic: (name) => me.set(undefined, { name }) })
const became = serverEvent('became', becomes)

const writer = (label: string) =>
  (compose as any)({
    init: () => [{}],
    parts: {
      form: createForm(label, {
        schema: z.object({ text: z.string() }),
        values: { text: '' },
        submit: postMail,
      }),
    },
    unsaved: ({ form }) => !!form.values.text,
    view: (_, __, { parts: { form } }) =>
      m('input', { ...form.field('text').attrs, 'aria-label': label }),
  })

function start({ url = '/', user = 'Ada' as string | null | false } = {}) {
  const pages = (createPages as any)(
    createRouter({ routes: { open: '/', guarded: '/own', login: '/login' } }),
    {
      open: writer('Text'),
      guarded: {
        page: writer('Text'),
        guard: (_, { user }) => (user === null ? { name: 'login' } : user ? 'enter' : 'wait'),
      },
      login: {
        page: { view: () => 'Sign in' },
        guard: (_, { user }, { wanted }) => (user ? { url: wanted } : 'enter'),
      },
      notFound: { view: () => null },
    },
  )
  const data = createData([me, inbox, signIn, hasty, became], {
    userOf: ({ user }: any) => user,
    onFailure: (failure) => ({ failure }) as any,
  })
  const program = (compose as any)({
    init: () => [{ failures: [] }],
    parts: { data, page: pages, side: writer('Side') },
    reads: (_, { read }) => ({ me: me.of(), inbox: read(me.of()).value?.name && inbox.of() }),
    provide: (_, { reads }) => ({ user: reads.me.value?.name }),
    update: (state, { failure, name, by = 'became' }) =>
      failure
        ? [{ ...state, failures: [...state.failures, failure.error.message] }]
        : [state, by === 'became' ? became.apply(name) : { signIn, hasty }[by].send(name)],
    view: (_, __, { parts }) => [parts.side, parts.page],
  })
  const app: any = testProgram({ ...program, browser: { url } })
  if (user !== false) app.resolve(getMe, { name: user })
  if (user) app.resolve(getInbox, ["Ada's mail"])
  const texts = () => [
    app.state.page.current?.state.form?.values.text,
    app.state.side.form.values.text,
  ]
  const user_ = () => me.read(app.state.data).value?.name
  return { app, program, texts, user: user_ }
}

test.each(['signIn', 'became'])(
  "what %s changes beside the user is the last user's, and is read again",
  (by) => {
    const { app, user } = start()
    app.send({ by, name: 'Bob' })
    if (by === 'signIn') app.resolve(postSession, null)
    expect([user(), inbox.read(app.state.data).status]).toEqual(['Bob', 'loading'])
    expect(app.pending).toEqual([{ run: getInbox, input: undefined }])
  },
)

test.each([
  [['Bob'], ''],
  [[null, 'Bob'], ''],
  [[null, 'Ada'], 'Dear elm'],
  [[null], 'Dear elm'],
])("after Ada and then %j, her drafts in a page and beside it are '%s'", async (users, left) => {
  const { app, texts, program } = start()
  for (const label of ['Text', 'Side']) await app.type(label, 'Dear elm')
  for (const name of users) app.send({ name })
  expect(texts()).toEqual([left, left])
  expect(replay(program, app.history()).at(-1)).toEqual(app.state)
})

test.each([
  ['Ada', 'Dear elm'],
  ['Bob', ''],
])(
  "a guard takes Ada's unsaved page when her session ends, and %s then finds '%s'",
  async (name, left) => {
    const { app, texts } = start({ url: '/own' })
    await app.type('Text', 'Dear elm')
    app.send({ name: null })
    expect([app.url, app.page.text]).toEqual(['/login', 'Sign in'])
    expect(app.subscriptions.map(({ key }) => key)).toContain('unsaved')
    app.send({ name })
    expect([app.url, texts()[0], app.state.page.parked]).toEqual(['/own', left, undefined])
  },
)

test("a visitor's draft survives their sign-in, also on a page that they opened after another user left", async () => {
  const first = start({ user: null })
  await first.app.type('Text', 'Hello')
  first.app.send({ name: 'Bob' })
  expect(first.texts()[0]).toBe('Hello')

  const { app, texts } = start({ url: '/own' })
  app.send({ name: null })
  app.send({
    type: 'pages',
    action: {
      type: 'visited',
      visit: { url: '/', route: { name: 'open', params: {}, query: {}, hash: '' } },
    },
  })
  await app.type('Text', 'Hello')
  app.send({ name: 'Bob' })
  expect(texts()[0]).toBe('Hello')
})

test.each([null, 'Bob'])(
  'an optimistic change to the user %s is sent, and counts once it is confirmed',
  (name) => {
    const { app, user } = start()
    app.send({ by: 'hasty', name })
    expect([user(), inbox.read(app.state.data).value]).toEqual(['Ada', ["Ada's mail"]])
    app.resolve(postSession, null)
    expect([user(), inbox.read(app.state.data).value, app.state.failures]).toEqual([
      name,
      undefined,
      [],
    ])
  },
)

test('a sign-in that is sent before the user is known goes on, and is sent once', () => {
  const { app, user } = start({ user: false })
  app.send({ by: 'signIn', name: 'Ada' })
  app.resolve(getMe, { name: null })
  expect(app.pending).toEqual([{ run: postSession, input: 'Ada' }])
  app.resolve(postSession, null)
  expect([user(), app.state.failures]).toEqual(['Ada', []])
})

test('a write that a change of user cuts off fails with its name and the cause', () => {
  const { app } = start()
  app.send({ by: 'signIn', name: 'Cy' })
  app.send({ name: 'Bob' })
  expect(app.state.failures).toEqual([expect.stringMatching(/user changed.*"signIn"/)])
})

test('users who differ only inside a Map are told apart after a sign-out', async () => {
  const form = createForm('note', { schema: z.object({ text: z.string() }), values: { text: '' } })
  const userOf = (id) => new Map([['id', id]])
  const textAfter = async (next) => {
    const app: any = testProgram(
      (compose as any)({
        init: () => [{ user: userOf(1) }],
        parts: { data: createData([], { userOf: ({ user }: any) => user }), form },
        provide: ({ user }) => ({ user }),
        update: (state, { user }) => [{ ...state, user }],
      }),
    )
    await app.send({ type: 'form', action: { type: 'changed', values: { text: 'Mine' } } })
    for (const user of [null, next]) await app.send({ user })
    return app.state.form.values.text
  }
  expect([await textAfter(userOf(1)), await textAfter(userOf(2))]).toEqual(['Mine', ''])
})

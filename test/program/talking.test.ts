import { compose, Effect, m, runProgram } from 'ulmus'
import { createData, resource } from 'ulmus/data'
import { explore } from 'ulmus/explore'
import { createForm } from 'ulmus/form'
import { createPages } from 'ulmus/pages'
import { question } from 'ulmus/part'
import { createRouter } from 'ulmus/router'
import { respond } from 'ulmus/server'
import { replay, testProgram } from 'ulmus/testing'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { describeAction, tablesOf } from '../../src/program/inspect'

const anyCompose: any = compose
const button = (text, onclick) => m('button', { onclick }, text)

test('send reaches a part or a member of a list, from update and from a view', async () => {
  const Counter = anyCompose({ init: () => [{ n: 0 }], update: ({ n }, by) => [{ n: n + by }] })
  const app: any = testProgram({
    browser: {},
    ...anyCompose({
      parts: { one: Counter, many: { program: Counter, inputs: () => ['a', 'b'] } },
      update: (state, _, { send }) => [state, Effect.batch(send('one', 1), send('many', 'b', 2))],
      view: (_, __, { send }) => button('Ten', () => send('many', 'a', 10)),
    }),
  })
  await app.send('both')
  await app.click('button', 'Ten')
  expect([app.state.one.n, ...app.state.many.map(({ state }) => state.n)]).toEqual([1, 10, 2])
})

describe("a form that is filled from its parent's reads", () => {
  const getNote = async (id: string) => ({ title: `Note ${id}`, text: 'Saved' })
  const note = resource('note', getNote)
  const router = createRouter({ routes: { home: '/', note: '/notes/:id' } })
  const form = createForm('note', {
    schema: z.object({ title: z.string(), text: z.string() }),
    values: { title: '', text: '' },
    unsaved: true,
  })
  const Note = anyCompose({
    init: ({ params }) => [{ ...params, round: 0 }],
    parts: { form: { program: form, input: ({ round }) => ({ title: `${round}` }) } },
    reads: ({ id }) => ({ note: note.of(id) }),
    update: (state, action) =>
      action === 'restart'
        ? [{ ...state, round: state.round + 1 }]
        : [
            state,
            action === 'refresh' ? note.refresh(state.id) : router.navigate({ name: 'home' }),
          ],
    fill: (_, { reads }) => ({ form: reads.note.value }),
    view: (_, dispatch, { parts: { form } }) => [
      ['title', 'text'].map((name) => m('input', { ariaLabel: name, ...form.field(name).attrs })),
      ['restart', 'refresh', 'leave'].map((name) => button(name, () => dispatch(name))),
    ],
  })
  const Home = { view: () => 'Home' }
  const page = (createPages as any)(
    router,
    { home: Home, note: Note, notFound: Home },
    { confirm: false },
  )
  const program = anyCompose({
    parts: { data: createData([note]), page },
    view: (_, __, { parts }) => parts.page,
  })
  async function open() {
    const app: any = testProgram({ ...program, browser: { url: '/notes/7' } })
    await app.resolve(getNote, { title: 'Elm', text: 'Tall' })
    return { app, values: () => app.state.page.current.state.form.values }
  }

  test('takes each reply, and keeps what the user has typed', async () => {
    const { app, values } = await open()
    await app.type('text', 'Mine')
    await app.click('button', 'refresh')
    await app.resolve(getNote, { title: 'Oak', text: 'Theirs' })
    expect(values()).toEqual({ title: 'Oak', text: 'Mine' })
  })

  test('is filled again when it starts again', async () => {
    const { app, values } = await open()
    await app.click('button', 'restart')
    expect(values()).toEqual({ title: 'Elm', text: 'Tall' })
  })

  test('holds a navigation only once it is edited', async () => {
    const [clean, edited] = [(await open()).app, (await open()).app]
    await edited.type('text', 'Mine')
    for (const app of [clean, edited]) await app.click('button', 'leave')
    expect([clean.url, edited.url, edited.state.page.leaving.url]).toEqual(['/', '/notes/7', '/'])
  })

  test('is filled on the server', async () => {
    const document = ({ body }) => body
    const reply = await (respond as any)(new Request('http://localhost/notes/7'), program, {
      document,
    })
    expect(await reply.text()).toContain('value="Note 7"')
  })

  test('a name that is not a form is explained', () => {
    const wrong = anyCompose({ parts: { form }, fill: () => ({ from: {} }) })
    expect(() => testProgram(wrong)).toThrow('fill gives values for "from", which is not a form')
  })
})

describe('a form beside the data', () => {
  const save = async (_) => 'saved'
  const isFree = async (_) => null
  const form = createForm('note', {
    schema: z.object({ title: z.string(), text: z.string() }),
    values: { title: '', text: '' },
    submit: save,
    checks: { text: isFree },
  })
  const Editor = anyCompose({
    init: () => [{}],
    parts: { form },
    fill: (_, { context }) => ({ form: { title: context.title } }),
  })
  const program = anyCompose({
    init: () => [{ user: 'elm', title: 'First', id: 1 }],
    parts: {
      data: createData([], { userOf: ({ user }: any) => user }),
      editor: { program: Editor, input: ({ id }) => id },
    },
    provide: ({ user, title }) => ({ user, title }),
    update: (state, fields) => [{ ...state, ...fields }],
  })
  async function submitted() {
    const app: any = testProgram(program)
    const send = (action) => app.send({ type: 'editor', action: { type: 'form', action } })
    await send({ type: 'changed', values: { text: 'Mine' } })
    await send({ type: 'submitted' })
    return { app, send, state: () => app.state.editor.form }
  }

  test('is filled again for another user, and when its parent starts again', async () => {
    for (const change of [{ user: 'oak' }, { id: 2 }]) {
      const { app, state } = await submitted()
      await app.send(change)
      expect(state().values).toEqual({ title: 'First', text: '' })
    }
  })

  test('goes on with a submit that waits for a check while values load', async () => {
    const { app } = await submitted()
    await app.send({ title: 'Second' })
    await app.resolve(isFree, null)
    expect(app.pending).toMatchObject([{ run: save, input: { title: 'Second', text: 'Mine' } }])
  })

  test("ignores the reply to the last user's submit", async () => {
    const { app, send, state } = await submitted()
    await app.resolve(isFree, null)
    await app.send({ user: 'oak' })
    await send({ type: 'changed', values: { title: 'Draft' } })
    await app.resolve(save, 'saved')
    expect(form.dirty(state())).toBe(true)
  })

  test('keeps what was saved when its state is restored', async () => {
    const { app, send } = await submitted()
    await send({ type: 'changed', values: { title: 'Saved' } })
    await send({ type: 'submitted' })
    await app.resolve(isFree, null)
    await app.resolve(save, 'saved')
    const store: any = runProgram({ ...program, init: () => [app.state, []] })
    expect(store.getState().editor.form.values.title).toBe('Saved')
  })
})

test('navigate adds an entry to the history, or replaces the current one', async () => {
  const router = createRouter({ routes: { home: '/', step: '/:n' } })
  const app: any = testProgram({
    ...anyCompose({ update: (state, target) => [state, router.navigate(target)] }),
    browser: { url: '/' },
  })
  await app.send({ name: 'step', params: { n: '1' } })
  await app.send({ name: 'step', params: { n: '2' }, replace: true })
  expect(app.url).toBe('/2')
  await app.back()
  expect(app.url).toBe('/')
})

describe('a question', () => {
  const confirm = question<string, boolean>('confirm')
  const Row = anyCompose({
    init: (id) => [{ id, answers: [] }],
    update: (state, action) =>
      action === 'ask'
        ? [state, confirm.ask(`Delete ${state.id}?`, (yes) => ({ yes }))]
        : [{ ...state, answers: [...state.answers, action.yes] }],
    view: ({ id }, dispatch) => button(`Ask ${id}`, () => dispatch('ask')),
  })
  const List = anyCompose({
    parts: { rows: { program: Row, inputs: ({ ids }) => ids } },
    view: (_, __, { parts }) => parts.rows,
  })
  const program = anyCompose({
    init: () => [{ ids: ['a', 'b'], user: 'elm' }],
    parts: {
      list: { program: List, input: ({ ids }) => ({ ids }) },
      confirm,
      data: createData([], { userOf: ({ user }: any) => user }),
    },
    provide: ({ user }) => ({ user }),
    update: (state, fields) => [{ ...state, ...fields }],
    view(_, dispatch, { parts }) {
      const [first] = parts.confirm
      return [
        m('div', parts.list),
        button('Drop a', () => dispatch({ ids: ['b'] })),
        first &&
          m(
            'p',
            first.input,
            button('Yes', () => first.answer(true)),
            button('No', () => first.answer(false)),
          ),
      ]
    },
  })
  const asked = (state) => state.confirm.map(({ input }) => input)
  const answers = (state) => state.list.rows.map(({ state }) => state.answers)
  async function askBoth() {
    const app: any = testProgram({ ...program, browser: {} })
    await app.click('button', 'Ask a')
    await app.click('button', 'Ask b')
    return app
  }

  test('is answered to its own asker, once, at any depth', async () => {
    const app = await askBoth()
    const [{ id }] = app.state.confirm
    await app.click('button', 'No')
    await app.send(confirm.answer(id, true))
    await app.click('button', 'Yes')
    expect([answers(app.state), asked(app.state)]).toEqual([[[false], [true]], []])
  })

  test('is not answered by a second click on the one before', async () => {
    const app: any = testProgram({ ...program, browser: {} })
    await app.click('button', 'Ask a')
    const [{ id }] = app.state.confirm
    await app.click('button', 'Yes')
    await app.click('button', 'Ask b')
    await app.send(confirm.answer(id, true))
    expect([answers(app.state), asked(app.state)]).toEqual([[[true], []], ['Delete b?']])
  })

  test("from an imported state never answers this run's, which stops waiting", async () => {
    const { state } = await askBoth()
    const store: any = runProgram(program)
    store.dispatch({ type: 'list', action: { type: 'rows', id: 'b', action: 'ask' } })
    store.setState(state)
    await store.settled()
    expect([answers(store.getState()), asked(store.getState())]).toEqual([[[], []], []])
  })

  test('ends when its asker does', async () => {
    const app = await askBoth()
    await app.click('button', 'Drop a')
    expect(asked(app.state)).toEqual(['Delete b?'])
  })

  test('is not put to the next user', async () => {
    const app = await askBoth()
    await app.send({ user: 'oak' })
    expect([answers(app.state), asked(app.state)]).toEqual([[[], []], []])
  })

  test('is withdrawn from a restored state, where nobody waits for it', async () => {
    const { state } = await askBoth()
    const store: any = runProgram({ ...program, init: () => [state, []] })
    expect(asked(store.getState())).toEqual([])
  })

  test('has a name in the debugger, and replays', async () => {
    const app = await askBoth()
    expect(describeAction(program, confirm.answer(2, true), app.state)).toEqual({
      name: 'answered confirm',
      input: 'Delete b?',
      outcome: 'true',
    })
    await app.click('button', 'Yes')
    expect(answers(replay(program, app.history()).at(-1))).toEqual([[true], []])
  })

  test('is explored, and an open one is not taken for unfinished work', async () => {
    let most = 0
    const invariant = (state) => {
      most = Math.max(most, answers(state).flat().length)
      for (const text of asked(state)) expect(state.ids).toContain(text[7])
    }
    await (explore as any)(
      { ...program, browser: {} },
      { seed: 1, stories: 20, invariant, checks: 'all' },
    )
    expect(most).toBeGreaterThan(0)
  })

  test('is a pending call where the asker is tested alone, and an error in an app', async () => {
    const app: any = testProgram({ ...Row, init: () => Row.init('a') })
    await app.send('ask')
    await app.resolve(confirm.run, true)
    expect(app.state.answers).toEqual([true])

    const errors: unknown[] = []
    const store: any = runProgram({ ...Row, onError: (error) => errors.push(`${error}`) })
    store.dispatch('ask')
    await store.settled()
    expect(errors).toEqual([expect.stringContaining('No part answers the question "confirm"')])
  })
})

test("the tools reach a nested part, whether its members are under tools or the part's own", () => {
  const tables = (title) => () => [{ title, rows: [] }]
  const part = (type, members) => ({
    part: { types: [type], init: () => [0, []], update() {}, ...members },
  })
  const data = createData([])
  const Inner = anyCompose({
    parts: {
      new: part('new', { tools: { tables: tables('New') } }),
      old: part('old', { tables: tables('Old') }),
      data: {
        part: { ...data.part, tables: (cache, now) => data.part.tables!(cache, now).slice(0, 1) },
      },
    },
  })
  const program = anyCompose({ parts: { inner: Inner } })
  expect(tablesOf(program, program.init()[0], 0).map(({ title }) => title)).toEqual([
    'New',
    'Old',
    'Cache',
  ])
})

import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import * as dialog from '@zag-js/dialog'
import mithril from 'mithril'
import { createElement } from 'react'
import { Effect, m } from 'ulmus'
import { readStorage, writeStorage } from 'ulmus/browser'
import { explore } from 'ulmus/explore'
import { request } from 'ulmus/http'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { replay, testProgram } from 'ulmus/testing'
import { widget } from 'ulmus/zag'
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest'

beforeEach(() => void vi.spyOn(console, 'log').mockImplementation(() => {}))
afterEach(() => vi.restoreAllMocks())

const order = (item: string, call) => request({ url: '/orders', json: { item }, retry: 0 }, call)

const shop = (more: any = {}, h: any = m): any => ({
  init: () => [{ item: '', status: 'idle' }, []],
  update(state, action) {
    if (action.item !== undefined) return [{ ...state, item: action.item }, []]
    if (action !== 'order') return [{ ...state, status: action }, []]
    if (!state.item || (more.guards && state.status !== 'idle')) return [state, []]
    const then = () => 'done'
    return [
      { ...state, status: 'sending' },
      Effect.from({
        promise: order,
        input: state.item,
        then,
        error: () => more.failed ?? 'failed',
      }),
    ]
  },
  view: ({ item, status, dispatch }) =>
    h(
      'form',
      {
        'aria-busy': status === 'sending',
        onSubmit: (event) => (event.preventDefault(), dispatch('order')),
      },
      h(
        'label',
        {},
        'Item',
        h('input', {
          name: 'item',
          value: item,
          onInput: (event) => dispatch({ item: event.target.value }),
        }),
      ),
      h('button', {}, 'Order'),
      h('button', { disabled: true, onClick: () => dispatch('never') }, 'Disabled'),
      more.extra?.(status),
    ),
  browser: {},
  server: { init: () => [], calls: [[order, (orders, item) => [[...orders, item], null]]] },
  ...more,
})
const once: any = {
  texts: { item: ['elm'] },
  invariant: (_, { server }) => server.length < 2,
  without: ['reload'],
  seed: 1,
  stories: 60,
}

const failure = (program, options): Promise<any> =>
  Promise.resolve(explore(program, options)).then(
    () => Promise.reject(new Error('explore found nothing.')),
    (error) =>
      Object.assign(error, { steps: error.message.match(/(?<=^ {2})(await )?app\..*/gm) ?? [] }),
  )

/** Runs the printed story as a pasted test would. */
const paste = ({ message }: Error, program) =>
  new Function(
    'testProgram',
    'program',
    'order',
    `return (async () => {${message.match(/^ {2}(const|await|app).*/gm)!.join('\n')}\nreturn app})()`,
  )(testProgram, program, order)

test.each([
  ['Ulmus', m],
  ['React', createElement],
  ['Mithril', mithril],
])('a double submit is found through a view of %s, as a story that runs', async (_, h) => {
  const program = shop({}, h)
  const error = await failure(program, once)
  expect(error.steps).toEqual([
    "await app.submit('Order', { Item: 'elm' })",
    "await app.submit('Order')",
    'await app.settle()',
  ])
  expect((await paste(error, program)).server).toEqual(['elm', 'elm'])
  await explore(shop({ guards: true }, h), once)
})

test('a lost reply is told from a lost request, also behind ulmus/http', async () => {
  const fetch = async (request: Request, orders) => (
    orders.push(await request.json()),
    new Response('{}')
  )
  const program = shop({ guards: true, failed: 'idle', server: { init: () => [], fetch } })
  const real = globalThis.fetch
  const { steps } = await failure(program, { ...once, stories: 500 })
  expect(steps.slice(1, 3)).toEqual(['await app.handle(order)', 'await app.fail(order)'])
  expect(globalThis.fetch).toBe(real)
  await explore(program, { ...once, without: ['reload', 'fail'] })
})

test('a cancelled call may still be handled, and the server may change by itself', async () => {
  const app = testProgram<any, any>(
    shop({ server: { ...shop().server, changes: { restock: (orders) => [...orders, 'other'] } } }),
  )
  await app.submit('Order', { Item: 'elm' })
  await app.reload()
  await app.change('restock')
  await app.handle(order, { cancelled: true })
  expect([app.server, app.state.status]).toEqual([['other', 'elm'], 'idle'])
})

test.each([
  ['throws', { extra: (status) => status === 'done' && (null as any).name }, 'The view threw'],
  [
    'keys',
    { extra: (status) => status === 'done' && [m('p', { key: 1 }), m('p', { key: 1 })] },
    'have the key 1',
  ],
  [
    'text',
    { extra: (status) => status === 'done' && m('p', `Total: ${NaN}`) },
    '<p> says "Total: NaN"',
  ],
  ['busy', { failed: 'sending' }, '<form> has aria-busy'],
  [
    'rest',
    {
      init: () => [{ item: 'elm' }, Effect.from({ action: 1 })],
      update: (state) => [state, Effect.delay(5, Effect.from({ action: 1 }))],
    },
    'does not come to rest',
  ],
])(
  'the built-in check "%s" finds its fault, and can be turned off',
  async (name, more, message) => {
    const options = { texts: { item: ['elm'] }, seed: 1, stories: 30, steps: 10 }
    expect((await failure(shop(more), options)).message).toContain(message)
    await explore(shop(more), { ...options, without: [name as never] })
  },
)

test('a failing story can be written as a history file', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ulmus-explore-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const historyFile = join(folder, 'story.json')
  const { message } = await failure(shop(), { ...once, historyFile })
  expect(message).toContain(`Import ${historyFile}`)
  expect(replay<any, any>(shop(), readFileSync(historyFile)).map(({ status }) => status)).toContain(
    'sending',
  )
})

function site() {
  const router = createRouter({ routes: { home: '/', a: '/a', hidden: '/hidden' } })
  const link = (href) => ({ view: () => m('a', { href }, href) })
  const pages: any = createPages(router, {
    home: link('/a'),
    a: link('/'),
    hidden: link('/'),
    notFound: link('/'),
  })
  const key = 'loads'
  return {
    ...pages.embed({
      init: () => [
        { page: pages.init() },
        Effect.from({
          func: readStorage,
          input: { key },
          done: (text) => ({ type: 'read', text }),
        }),
      ],
      update(state, action) {
        if (action.type === 'unused') return [state, []]
        return [
          state,
          action.type === 'read'
            ? Effect.from({ func: writeStorage, input: { key, text: `${action.text ?? ''}+` } })
            : [],
        ]
      },
    }),
    view: ({ page, dispatch }) => pages.view(page, dispatch),
    browser: {},
    server: shop().server,
  }
}

test('a reload keeps the history and storage', async () => {
  const app = testProgram<any, any>(site())
  await app.click('link', '/a')
  await app.reload()
  await app.back()
  await app.forward()
  expect([app.url, app.storage]).toEqual(['/a', { loads: '++' }])
  await expect(app.click('button', 'None')).rejects.toThrow(
    "an enabled button named 'None'. The page has: none",
  )
  await expect(app.forward()).rejects.toThrow('an entry of the history')
})

test('a pass says what it never reached, and a prepared story gets further', async () => {
  const options = { seed: 1, stories: 10 }
  const report: any = await explore(site() as any, options)
  expect(report.unreached).toEqual({
    pages: ['hidden', 'notFound'],
    actions: [],
    functions: ['order'],
    fields: [],
    widgets: [],
  })
  expect(console.log).toHaveBeenCalledWith(
    expect.stringContaining('never reached these pages: hidden, notFound'),
  )
  const further: any = await explore(site() as any, {
    ...options,
    starts: [(app) => app.visit('/hidden')],
  })
  expect(further.unreached.pages).toEqual(['notFound'])
})

const dial = (size) => ({
  init: (): any => [0, []],
  update: (at, by): any => [(at + by) % size, []],
})

test('an exhaustive search counts each world once, and says when it was cut short', () => {
  const prove = (options) =>
    explore(dial(10), {
      actions: [1, 3],
      invariant: () => true,
      exhaustive: true,
      ...options,
    }) as any
  expect(prove({}).proof).toEqual({ states: 10, depth: 4 })
  expect(prove({}).summary).toContain('all that can be reached')
  expect(prove({ steps: 2 }).proof).toEqual({ states: 6, depth: 2, cutBy: 'steps' })
  expect(prove({ exhaustive: { maxStates: 4 } }).summary).toContain(
    'all within 1 step. The limit on maxStates cut it short',
  )
})

test('an exhaustive search gives a shortest story', () => {
  expect(() =>
    explore(dial(1000), { actions: [1, 7, 50], invariant: (at) => at !== 115, exhaustive: true }),
  ).toThrow('after 5 steps (exhaustive search)')
})

test('worlds that differ only in what a handler remembers are not merged', () => {
  const wait = () => new Promise(() => {})
  const program = {
    init: (): any => ['', []],
    update: (_, action): any =>
      action.back
        ? [action.back, []]
        : ['', Effect.latest('k', Effect.from({ promise: wait, then: () => ({ back: action }) }))],
  }
  const options: any = {
    actions: ['a', 'b'],
    outcomes: [[wait, () => [null]]],
    invariant: (state) => state !== 'b',
    exhaustive: true,
  }
  expect(() => explore(program, options)).toThrow('after 2 steps')
})

test('eventually holds only once all is quiet, and a fault of the model is not blamed on the app', async () => {
  const options = { ...once, invariant: undefined }
  await explore(shop(), { ...options, eventually: ({ status }: any) => status !== 'sending' })
  const { message } = await failure(shop(), {
    ...options,
    eventually: ({ status }, { server }) => status !== 'failed' || !server.length,
  })
  expect(message).toMatch(/^All is quiet, and the eventually check failed after 3 steps/)
  const broken = { init: () => [], calls: [[order, () => 'reply']] }
  await expect(explore(shop({ server: broken }), options)).rejects.toThrow(
    /^The model server threw on order/,
  )
})

test('an error of the program in a prepared story is told as a story', async () => {
  const extra = (status) => (status === 'sending' ? (undefined as any).length : null)
  const starts = [() => {}, (app) => app.submit('Order', { Item: 'elm' }).then(() => app.page.text)]
  const { message, steps } = await failure(shop({ extra }), { ...once, starts })
  expect(message).toMatch(/^The view threw after 1 step \(starts\[1\]\)/)
  expect(steps).toEqual(["await app.submit('Order', { Item: 'elm' })"])
})

test('a prepared story that cannot be told is named', async () => {
  const { message } = await failure(shop(), { starts: [(app) => app.click('link', 'Order')] })
  expect(message).toBe(
    "starts[0] failed: Expected an enabled link named 'Order'. The page has: none. A form has that name.",
  )
})

test('a mistake in an effect function is found, although the program handles its failure', async () => {
  const broken = async (input) => input.no.such
  const program = shop({
    init: () => [{ item: '' }, Effect.from({ promise: broken, input: {}, error: () => 'failed' })],
    server: { init: () => [], fetch: () => new Response('{}') },
  })
  const options = { seed: 1, stories: 5 }
  expect((await failure(program, options)).message).toMatch(/^An effect function threw.*'such'/)
  await explore(program, { ...options, without: ['throws'] })
})

test('a file is chosen by its name, and explore picks one that the input accepts', async () => {
  const program: any = {
    init: () => [{}, []],
    update: (_, file) => [{ name: file?.name, type: file?.type }, []],
    view: ({ dispatch }) =>
      m('input[type=file][accept=image/*][aria-label=Cover]', {
        onchange: ({ target }: any) => dispatch(target.files[0]),
      }),
    browser: {},
  }
  const app = testProgram(program)
  await app.type('Cover', 'elm.pdf')
  expect(app.state).toEqual({ name: 'elm.pdf', type: 'application/pdf' })
  const { steps } = await failure(program, { invariant: ({ type }) => type !== 'image/png' })
  expect(steps).toEqual(["await app.type('Cover', 'file.png')"])
})

test('a pass names the texts that no field took', async () => {
  const report: any = await explore(shop(), { texts: { Item: ['a'], Itme: ['b'] }, stories: 2 })
  expect(report.unreached.fields).toEqual(['Itme'])
})

test('a story keeps the way to an address that is itself the fault', async () => {
  const router = createRouter({ routes: { list: '/:page' } })
  const view = ({ params }) => m('a', { href: `/${+params.page + 1}` }, 'Next')
  const pages: any = createPages(router, { list: { view }, notFound: { view: () => '' } } as any)
  const program = pages.embed({
    init: () => [{ page: pages.init() }, []],
    update: (state) => [state, []],
    view: ({ page, dispatch }) => pages.view(page, dispatch),
  })
  const { steps } = await failure(
    { ...program, browser: { url: '/1' } },
    { invariant: (_, { url }) => url !== '/3', seed: 1 },
  )
  expect(steps).toEqual(Array(2).fill("await app.click('link', 'Next')"))
})

test('pages that no program embeds say so', () => {
  const page = { view: () => '' }
  const pages: any = createPages(createRouter({ routes: { a: '/' } }), { a: page, notFound: page })
  expect(() => pages.view(pages.init(), () => {})).toThrow('pages.embed')
})

test("with no DOM, a widget's own controls are refused and reported, and what it holds is explored", async () => {
  const program: any = {
    init: () => [{ last: 'none' }, []],
    update: (_, last) => [{ last }, []],
    view: ({ last, dispatch }) =>
      widget(dialog, { id: 'ask', open: last === 'open' }, (api) => [
        m('button', api.getTriggerProps(), 'Open'),
        m('div', api.getContentProps(), m('button', { onclick: () => dispatch('yes') }, 'Yes')),
      ]),
    browser: { dom: false },
  }
  expect(testProgram(program).page.text).toBe('Open')
  await expect(testProgram(program).click('button', 'Open')).rejects.toThrow('Send the action')
  const options = { exhaustive: true, invariant: ({ last }) => last !== 'yes' }
  const report: any = await explore(program, options as any)
  expect(report.summary).toMatch(/cannot use these widgets.*: dialog\./)
  const { steps } = await failure(program, { ...options, actions: ['open'] })
  expect(steps).toEqual(["app.send('open')", "await app.click('button', 'Yes')"])
})

test('a select refuses a text that is none of its options', async () => {
  const extra = () => m('select[aria-label=Size]', m('option', 'Small'))
  await expect(testProgram(shop({ extra })).type('Size', 'Huge')).rejects.toThrow(
    "'Size' has no option 'Huge'. It has: 'Small'.",
  )
})

test('a write from before a reload lands before the new page reads, or never', async () => {
  const list = async () => []
  const program: any = {
    init: () => [{}, Effect.from({ promise: list, then: (shown) => ({ shown }) })],
    update: (state, action) =>
      action === 'order'
        ? [state, Effect.from({ promise: order, then: (shown) => ({ shown }) } as any)]
        : [action, []],
    browser: {},
    server: {
      init: () => 0,
      calls: [
        [list, (count) => [count, count]],
        [order, (count) => [count + 1, count + 1]],
      ],
    },
  }
  const app = testProgram(program)
  app.send('order')
  await app.reload()
  await app.settle()
  await expect(app.handle(order, { cancelled: true })).rejects.toThrow('Expected a cancelled call')
  app.send('order')
  await app.reload()
  await app.handle(order, { cancelled: true })
  await app.settle()
  expect(app.state).toEqual({ shown: 1 })
})

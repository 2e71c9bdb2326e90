import fc from 'fast-check'
import { compose, Effect, m } from 'ulmus'
import { createData, resource, write } from 'ulmus/data'
import { createForm } from 'ulmus/form'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { testProgram } from 'ulmus/testing'
import { afterEach, expect, test, vi } from 'vitest'
import * as z from 'zod'

afterEach(() => vi.restoreAllMocks())

const anyCompose: any = compose
const FAULT = new Error('The planted fault')
const getWords = (): Promise<any> => new Promise(() => {})
const postWord = (_: any): Promise<any> => new Promise(() => {})

/** An app with one of each callback. `trap` is called as each one starts, with its name. */
function build(trap: (name: string) => void) {
  const as =
    (name, work) =>
    (...args) => (trap(name), work(...args))
  const router = createRouter({ routes: { list: '/', add: '/add/:id' } })
  const words = resource('words', getWords, { refreshEvery: as('refreshEvery', () => false) })
  const withWord = ({ word }) =>
    words.change(
      undefined,
      as('change', (old) => [...new Set([...old, word])]),
    )
  const add = write('add', postWord, {
    optimistic: as('optimistic', withWord),
    confirmed: as('confirmed', (_, input) => withWord(input)),
    invalidates: as('invalidates', () => words),
    subject: as('subject', () => 'words'),
  })
  const form = createForm('add', {
    schema: z.object({ word: z.string() }),
    values: { word: '' },
    submit: add as any,
    errors: as('errors', () => ({ '': 'Refused' })),
    done: as('done', () => Effect.tell({ type: 'added' })),
  })
  const List = anyCompose({
    reads: as('reads', () => ({ all: words.of() })),
    update: as('page update', (state, { word }) => [
      state,
      word
        ? add.send({ word }, { then: as('then', () => ({})), error: as('error', () => ({})) })
        : [],
    ]),
    subscriptions: as('page subscriptions', () => []),
    title: as('title', () => 'Words'),
    view: (_, dispatch, { reads: { all } }) => [
      m('p', all.value?.join(' ') ?? all.status),
      m('input[aria-label=Quick]', {
        onchange: (event: any) => dispatch({ word: event.target.value }),
      }),
    ],
  })
  const Add = anyCompose({
    init: as('page init', ({ params }) => [params]),
    revisit: as('revisit', (state, { params }) => [{ ...state, ...params }]),
    parts: { form: { program: form, input: as('input', () => ({})) } },
    unsaved: as('unsaved', () => false),
    view: (_, __, { parts: { form } }) =>
      m(
        'form',
        form.attrs,
        m('input[aria-label=Word]', form.field('word').attrs),
        m('button', form.submitting ? 'Saving' : 'Save'),
      ),
  })
  const pages = (createPages as any)(router, {
    list: List,
    add: { page: Add, guard: as('guard', () => 'enter') },
    notFound: { view: () => '' },
  })
  const data = createData([words, add], {
    userOf: as('userOf', () => 'elm'),
    onFailure: as('onFailure', () => ({ type: 'failed' })),
  })
  const program = anyCompose({
    parts: { data, page: pages },
    provide: as('provide', () => ({})),
    hears: ['added'],
    update: as('update', (state) => [state]),
    subscriptions: as('subscriptions', () => []),
  })
  // A view that throws is the renderer's to handle, so these run with no trap.
  return { program: { ...program, pages }, add, words }
}

const server = {
  init: () => [],
  calls: [
    [getWords, (all) => [all, all]],
    [postWord, (all, { word }) => [[...new Set([...all, word])], null]],
  ],
}

function start(trap) {
  let isDrawing = false
  const { program, add } = build((name) => isDrawing || trap(name))
  const errors: unknown[] = []
  const view = ({ dispatch, ...state }) => {
    isDrawing = true
    const page = program.parts.page.draw(
      state.page,
      dispatch,
      program.parts.data.provide(state.data),
    )
    isDrawing = false
    return [['/', '/add/1', '/add/2'].map((href) => m('a', { href }, href)), m('main', page)]
  }
  const onError = (error) => errors.push(error)
  const app: any = testProgram({ ...program, view, onError, browser: {}, server })
  const has = (selector) => app.page.find(selector).length > 0
  const oldest = () => (app.pending.find(({ run }) => run === postWord) ?? app.pending[0])?.run
  const moves = {
    list: () => app.click('link', '/'),
    add: () => app.click('link', '/add/1'),
    other: () => app.click('link', '/add/2'),
    write: (word) => has('[aria-label=Quick]') && app.type('Quick', word),
    submit: (word) => app.page.text.endsWith('Save') && app.submit('Save', { Word: word }),
    answer: () => oldest() && app.answer(oldest()),
    fail: () => oldest() && app.fail(oldest()),
    refocus: () => app.refocus(),
  }
  return { app, add, errors, moves }
}

const TOUR = 'answer write write fail answer add submit fail submit answer other list refocus'

/** Plays a story in which one call throws, and checks that everything works afterwards. */
async function check(story: string[], throwsAt: (name: string, count: number) => boolean) {
  let [count, thrown, isArmed] = [0, 0, false]
  const { app, add, errors, moves } = start((name) => {
    if (!isArmed || thrown || !throwsAt(name, count++)) return
    thrown++
    throw FAULT
  })
  isArmed = true
  for (const [index, move] of story.entries()) await moves[move](`word${index}`)
  await app.settle()
  isArmed = false
  expect(errors).toEqual(Array(thrown).fill(FAULT))
  expect([app.pending, add.pending(app.state.data)]).toEqual([[], []])
  expect(app.page.text).not.toMatch(/loading|Saving/)
  const { current, pending } = app.state.page
  expect(pending ? [pending.status, current] : current.url).toEqual(
    pending ? ['failed', null] : app.url,
  )

  await moves.list()
  await moves.add()
  await moves.submit('submitted')
  await app.settle()
  await moves.list()
  await moves.write('written')
  await app.settle()
  expect(app.server.slice(-2)).toEqual(['submitted', 'written'])
  expect(app.page.find('p')[0].text).toBe(app.server.join(' '))
  return thrown
}

const CALLBACKS =
  'refreshEvery,change,optimistic,confirmed,invalidates,subject,errors,done,reads,page update,then,error,page subscriptions,title,page init,revisit,input,unsaved,guard,userOf,onFailure,provide,update,subscriptions'

test.each(CALLBACKS.split(','))(
  'work ends when %s throws, at each of its first calls',
  { tags: 'long' },
  async (culprit) => {
    let total = 0
    for (let nth = 0; nth < 4; nth++) {
      let calls = 0
      total += await check(TOUR.split(' '), (name) => name === culprit && calls++ === nth)
    }
    expect(total).toBeGreaterThan(0)
  },
)

test('work ends whichever call throws, in any story', async () => {
  const move = fc.constantFrom(...TOUR.split(' '))
  await fc.assert(
    fc.asyncProperty(
      fc.array(move, { minLength: 6, maxLength: 14 }),
      fc.nat(120),
      async (story, at) => {
        await check(story, (_, count) => count === at)
      },
    ),
  )
})

test("a mistake in a resource's function is logged, whatever its message says", () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  const { app } = start(() => {})
  const slip = new TypeError("Cannot read properties of undefined (reading 'fetchedAt')")
  app.reject(getWords, slip)
  expect(logged.mock.calls).toEqual([[slip]])
})

import fc from 'fast-check'
import { compose } from 'ulmus'
import { createData, pagedList, record, refreshAll, serverEvent, write } from 'ulmus/data'
import { createOfflineData } from 'ulmus/offline'
import { respond } from 'ulmus/server'
import { replay, testProgram } from 'ulmus/testing'
import { describe, expect, test } from 'vitest'

const getPage = (_request: any): Promise<any> => new Promise(() => {})
const post = (_id: number): Promise<any> => new Promise(() => {})
const descending = (a, b) => b - a

/** How each kind of server answers. Its rows are numbers, the highest first. */
const KINDS = {
  cursors: {
    options: () => ({ next: (page) => page.next, previous: (page) => page.previous }),
    answer(all: number[], cursor, size: number) {
      const { below = Infinity, above } = cursor ?? {}
      const rows =
        above === undefined
          ? all.filter((row) => row < below).slice(0, size)
          : all.filter((row) => row > above).slice(-size)
      const [first = above ?? below - 0.01, last = above === undefined ? below : above + 0.01] = [
        rows[0],
        rows.at(-1),
      ]
      return {
        rows,
        previous: all.some((row) => row > first) ? { above: first } : null,
        next: all.some((row) => row < last) ? { below: last } : null,
      }
    },
  },
  offsets: {
    options: (pageSize) => ({ pageSize }),
    answer: (all: number[], offset, size: number) => ({ rows: all.slice(offset, offset + size) }),
  },
}

function start(kind: keyof typeof KINDS, rows: number[], size = 2, options = {}) {
  const list: any = pagedList('feed', getPage, {
    rows: (page) => page.rows,
    id: (row: any) => row,
    ...KINDS[kind].options(size),
    ...options,
  } as any)
  const added = serverEvent('added', (row: number) => list.add('all', row, descending))
  const removed = serverEvent('removed', (row: number) => list.removeRow('all', row))
  const staled = serverEvent('staled', () => [], { invalidates: () => list })
  const send = write('send', post, { optimistic: (row) => list.add('all', row, 'start') })
  const errors: unknown[] = []
  const program = (compose as any)({
    parts: {
      data: createData([list, added, removed, staled, send], {
        onFailure: () => ({ type: 'failed' }),
      }),
    },
    reads: () => ({ feed: list.of('all') }),
    update: (state, action) => [state, effects[action.type]?.(action.row) ?? []],
  })
  const effects = {
    next: () => list.loadNext('all'),
    previous: () => list.loadPrevious('all'),
    refresh: () => list.refresh('all'),
    reconnect: refreshAll,
    added: added.apply,
    removed: removed.apply,
    invalidate: staled.apply,
    send: send.send,
  }
  const app: any = testProgram({ ...program, onError: (error) => errors.push(error), browser: {} })
  const server = { rows }
  const asked = () => app.pending.find(({ run }) => run === getPage)
  const reply = () => KINDS[kind].answer(server.rows, asked().input.cursor, size)
  const read = () => list.read(app.state.data, 'all')
  const run = (type: string, row?: number) => app.send({ type, row })
  /** Gives the number of requests. */
  function settle() {
    let count = 0
    for (; asked(); count++) {
      if (count > 500) throw new Error('The list never stops loading.')
      app.resolve(getPage, reply())
    }
    return count
  }
  const load = (...ends: string[]) => ends.forEach((end) => (run(end), settle()))
  const insert = (row: number) => (server.rows = [...server.rows, row].sort(descending))
  const push = (...rows: number[]) => rows.forEach((row) => (insert(row), run('added', row)))
  settle()
  const shown = () => read().value.join(' ')
  return {
    app,
    program,
    server,
    errors,
    asked,
    reply,
    read,
    run,
    settle,
    load,
    insert,
    push,
    shown,
  }
}

const upTo = (count: number) => Array.from({ length: count }, (_, index) => count - index)

describe.each(['cursors', 'offsets'] as const)('a list by %s', (kind) => {
  /** Both kinds then have four rows. */
  const twoMore = kind === 'cursors' ? ['next'] : ['next', 'next']

  test('keeps its oldest rows when others were pushed and it is read again', async () => {
    const { app, program, load, push, shown, asked, reply, read } = start(kind, upTo(5))
    load(...twoMore)
    push(6, 7, 8)
    await app.refocus()
    while (asked()) {
      expect([shown(), read().refreshing]).toEqual(['8 7 6 5 4 3 2', true])
      app.resolve(getPage, reply())
    }
    expect(shown()).toMatch(/^8 7 6 5 4 3 2( 1)?$/)
    expect(replay(program, app.history()).at(-1)).toEqual(app.state)
  })

  test('takes one request to grow after pushes and removals, however often it is asked', () => {
    const { server, push, run, settle, shown, read } = start(kind, upTo(9), 3)
    push(10, 11, 12, 13)
    server.rows = server.rows.filter((row) => row !== 8)
    run('removed', 8)
    run('next')
    run('next')
    expect(read()).toMatchObject({ loadingNext: true, loadingPrevious: false, refreshing: false })
    expect([settle(), shown()]).toEqual([1, expect.stringMatching(/^13 12 11 10 9 7 6 5( 4)?$/)])
  })

  test('keeps its rows beside the error of a page, and can ask for that page again', () => {
    const { app, run, read, load, shown } = start(kind, upTo(9), 3)
    run('next')
    app.reject(getPage, 'offline')
    expect(read()).toMatchObject({ value: [9, 8, 7], error: 'offline', loadingNext: false })
    load('next')
    expect([shown(), read().error]).toEqual([expect.stringMatching(/^9 8 7 6 5/), undefined])
  })

  test('still grows if a refresh takes the place of that request', () => {
    const { run, settle, shown } = start(kind, upTo(9), 3)
    run('next')
    run('refresh')
    expect([settle(), shown()]).toEqual([2, expect.stringMatching(/^9 8 7 6 5/)])
  })

  test('with a cap, drops the far end, takes no push there, and loads it again', () => {
    const { load, push, read, shown } = start(kind, upTo(20), 3, { maxPages: 2 })
    load('next', 'next')
    push(21)
    expect([read().value[0], read().hasPrevious]).toEqual([17, true])
    while (read().hasPrevious) load('previous')
    expect([shown(), read().value.length <= 6]).toEqual([expect.stringMatching(/^21 20 19/), true])
  })

  test('gives up looking for a last row that was deleted, and shows no more than it did', () => {
    const { server, run, settle, shown } = start(kind, upTo(999), 3)
    server.rows = server.rows.filter((row) => row !== 997)
    run('refresh')
    expect([settle(), shown()]).toEqual([11, '999 998 996'])
  })

  test('shows a write at once, once beside its event, and takes back one that fails', () => {
    const { app, run, push, settle, shown } = start(kind, upTo(2), 3)
    run('send', 3)
    expect(shown()).toBe('3 2 1')
    push(3)
    app.resolve(post, null)
    expect([settle(), shown()]).toEqual([0, '3 2 1'])
    run('send', 4)
    app.reject(post, 'refused')
    expect(shown()).toBe('3 2 1')
  })

  const moves = fc.array(
    fc.tuple(
      fc.constantFrom(
        ...['next', 'next', 'previous', 'refresh', 'reconnect', 'invalidate', 'focus', 'fail'],
        ...['push', 'push', 'insert', 'remove', 'hear', 'hear', 'serve', 'reply', 'reply', 'reply'],
      ),
      fc.nat(99),
    ),
    { maxLength: 60, size: 'max' },
  )

  test('never loses or repeats a loaded row, and at rest is a stretch of the server’s list', async () => {
    const cap = fc.constantFrom(undefined, 2, 3)
    const property = fc.asyncProperty(
      moves,
      fc.integer({ min: 3, max: 5 }),
      cap,
      async (moves, size, maxPages) => {
        const { app, server, asked, reply, read, run, settle, insert } = start(
          kind,
          upTo(14),
          size,
          { maxPages },
        )
        // Events and replies are delayed, each by itself.
        const events: [string, number][] = []
        let served: { call: unknown; page: unknown } | undefined
        let newest = 14
        const hear = () => events.length && run(...events.shift()!)
        for (const [step, [move, pick]] of moves.entries()) {
          const before = read()
          if (move === 'focus') await app.refocus()
          else if (move === 'hear') hear()
          else if (!asked() && ['fail', 'serve', 'reply'].includes(move)) continue
          else if (move === 'fail') app.reject(getPage, 'offline')
          else if (move === 'serve') served = { call: asked().input, page: reply() }
          else if (move === 'reply')
            app.resolve(getPage, served?.call === asked().input ? served!.page : reply())
          else if (move === 'push' || move === 'insert') {
            const row = move === 'push' ? ++newest : (pick % 14) + (step + 1) / 64
            insert(row)
            events.push(['added', row])
          } else if (move === 'remove') {
            const row = server.rows[pick % server.rows.length]
            server.rows = server.rows.filter((other) => other !== row)
            if (row !== undefined) events.push(['removed', row])
          } else run(move)

          const { value } = read()
          expect(value).toEqual([...new Set<number>(value)].sort(descending))
          if (maxPages && (before.loadingNext || before.loadingPrevious)) continue
          const kept = before.value.filter((row) => server.rows.includes(row))
          expect(value).toEqual(expect.arrayContaining(kept))
        }
        while (events.length) hear()
        settle()
        const { value } = read()
        const between = server.rows.filter((row) => row <= value[0] && row >= value.at(-1))
        expect(value).toEqual(between)
      },
    )
    await fc.assert(property)
  })
})

test('a function of the list that throws fails the read, and is reported once', () => {
  const rows = (page) => (page.previous ? page.rows.x.y : page.rows)
  const { load, read, errors } = start('cursors', upTo(5), 2, { rows })
  load('next')
  expect(read()).toMatchObject({ value: [5, 4], error: { name: 'TypeError' }, loadingNext: false })
  expect(errors).toHaveLength(1)
})

test('a reply that was made before a push and comes after it does not lose that row', () => {
  const { app, run, asked, reply, push, shown } = start('cursors', upTo(2))
  run('refresh')
  const [call, page] = [asked().input, reply()]
  push(3)
  expect(asked().input).toBe(call)
  app.resolve(getPage, page)
  expect(shown()).toBe('3 2 1')
})

test('a list by offsets that shifts under every request fails, and keeps its rows', () => {
  const { app, server, load, run, asked, reply, read } = start('offsets', upTo(99), 3)
  load('next', 'next', 'next', 'next')
  const { value } = read()
  run('refresh')
  while (asked()) {
    server.rows = upTo(asked().input.cursor ? 99 : 100)
    app.resolve(getPage, reply())
  }
  expect(read()).toMatchObject({ value, error: { message: expect.stringMatching(/faster/) } })
})

test.each([
  [{ id: undefined }, /rows and id/],
  [{}, /either cursors/],
  [{ pageSize: 5, next: String }, /either cursors/],
  [{ pageSize: 1 }, /pageSize from 2/],
  [{ pageSize: 5, maxPages: 1.5 }, /maxPages from 2/],
  [{ next: String, maxPages: 3 }, /next and previous/],
])('bad options are named: %o', (options, message) => {
  expect(() => pagedList('feed', getPage, { rows: Array, id: String, ...options } as any)).toThrow(
    message,
  )
})

describe('a list among the other features', () => {
  const rowsOf = (...ids: number[]) => ids.map((id) => ({ id, text: 'old' }))
  const options = { rows: (page) => page.rows, id: (row: any) => row.id, next: (page) => page.next }
  const programOf = (data, list) =>
    (compose as any)({
      parts: { data },
      reads: () => ({ feed: list.of() }),
      update: (state, { run }) => [state, run],
      view: (_, __, { reads }) => reads.feed.value?.map(({ id }) => id).join(' '),
    })

  test('the kept cache brings back every page, and the refresh reads as far as they went', async () => {
    const list: any = pagedList('feed', getPage, options)
    const data = createOfflineData([list], { name: 'lists', version: 1, keep: [list] })
    const app: any = testProgram({ ...programOf(data, list), browser: {} })
    app.resolve(getPage, { rows: rowsOf(4, 3), next: 3 })
    app.send({ run: list.loadNext() })
    app.resolve(getPage, { rows: rowsOf(2, 1), next: 1 })
    await app.reload()
    for (const top of [6, 4, 2]) {
      expect(app.page.text).toBe('4 3 2 1')
      app.resolve(getPage, { rows: rowsOf(top, top - 1), next: top - 1 })
    }
    expect([app.page.text, app.pending]).toEqual(['6 5 4 3 2 1', []])
  })

  test("the server renders the first page, and the browser grows the server's list", async () => {
    const load = async ({ cursor = 5 }: any) => ({ rows: rowsOf(cursor - 1), next: cursor - 1 })
    const list: any = pagedList('feed', load, options)
    const program = programOf(createData([list]), list)
    let state
    const response = await respond(new Request('http://localhost/'), program, {
      document: (page) => ((state = JSON.parse(JSON.stringify(page.state))), page.body),
    })
    expect(await response.text()).toBe('4')
    const app: any = testProgram({ ...program, init: () => [state, []], browser: {} })
    app.send({ run: list.loadNext() })
    app.resolve(load, await load(app.pending[0].input))
    expect(app.page.text).toBe('4 3')
  })

  test('a record that changes or goes between the requests of a refresh stays so', () => {
    const kind: any = record('post', (row: any) => row.id)
    const list: any = pagedList('feed', getPage, { ...options, holds: kind })
    const told = serverEvent('told', () => [
      kind.change(4, (row) => ({ ...row, text: 'new' })),
      kind.remove(3),
    ])
    const app: any = testProgram({
      ...programOf(createData([list, kind, told]), list),
      browser: {},
    })
    const [first, second] = [
      { rows: rowsOf(4, 3), next: 3 },
      { rows: rowsOf(2), next: null },
    ]
    app.resolve(getPage, first)
    app.send({ run: list.loadNext() })
    app.resolve(getPage, second)
    app.send({ run: list.refresh() })
    app.resolve(getPage, first)
    app.send({ run: told.apply(null) })
    app.resolve(getPage, second)
    expect(list.read(app.state.data).value).toEqual([{ id: 4, text: 'new' }, ...rowsOf(2)])
  })
})

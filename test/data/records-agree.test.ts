// The rules of records, against a server whose every step is taken in a random order.
import fc from 'fast-check'
import { compose, runProgram } from 'ulmus'
import { createData, pagedList, record, resource, serverEvent, write } from 'ulmus/data'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

type Edit = { id: number; field: 'title' | 'body' | 'bio' | 'by' | 'gone'; value: number }
type Call = { answer: () => unknown; end: (ok: boolean) => void; signal; reply?: [unknown] }

const LISTS = [
  [0, 1],
  [1, 2],
  [2, 1, 0],
]

function createServer() {
  const people = [0, 1].map((name) => ({ name, bio: 0 }))
  const posts = [0, 1, 2].map((id) => ({ id, title: 0, body: 0, by: id % 2, gone: 0 }))
  const person = (name) => ({ ...people[name] })
  const summary = (id) => ({ id, title: posts[id].title, by: person(posts[id].by) })
  const post = (id) => ({ ...summary(id), body: posts[id].body })
  const list = (at) => ({ rows: LISTS[at].filter((id) => !posts[id].gone).map(summary) })
  const page = ({ cursor = 0 }) => ({
    rows: posts[cursor].gone ? [] : [summary(cursor)],
    next: cursor < 2 ? cursor + 1 : null,
  })
  /** Returns the news of the edit. */
  const apply = (edit: Edit) => {
    const { id, field, value } = edit
    if (field === 'bio') people[id % 2].bio = value
    else posts[id][field] = field === 'by' ? value % 2 : value
    return { ...edit, post: post(id) }
  }
  return { person, post, list, page, apply, isGone: (id) => !!posts[id].gone }
}

/** A fault leaves out one part of the declarations, or of the order of replies. */
function createWorld(fault?: 'holds' | 'order') {
  const server = createServer()
  const calls: Call[] = []
  const news: unknown[] = []
  const calling =
    (answer) =>
    (input, { signal }) =>
      new Promise<any>((resolve, reject) => {
        const end = (ok) => (ok ? resolve(call.reply![0]) : reject(new Error('Lost')))
        const call: Call = { signal, answer: () => answer(input), end }
        calls.push(call)
      })
  const edit = (one: Edit) => {
    const told = server.apply(one)
    news.push(told)
    return told.post
  }

  const person = record('person', (one: any) => one.name)
  const story = record('story', (one: any) => one.id, { holds: { by: person } })
  const options = { staleAfter: Infinity, keepFor: 100 }
  const profile = resource('person', calling(server.person), {
    ...options,
    ...(fault !== 'holds' && { holds: person }),
  })
  const post = resource('post', calling(server.post), { ...options, holds: story })
  const list = resource('list', calling(server.list), { ...options, holds: { rows: [story] } })
  const feed: any = pagedList('feed', calling(server.page), {
    ...options,
    rows: ({ rows }) => rows,
    id: ({ id }: any) => id,
    next: ({ next }) => next,
    holds: story,
  })
  const changes = ({ id, field, value, post: saved }: any) => {
    if (field === 'gone') return story.remove(id)
    if (field === 'bio') return person.change(id % 2, (old) => ({ ...old, bio: value }))
    if (field === 'by') return saved && story.set(saved)
    return story.change(id, (old) => ({ ...old, [field]: value }))
  }
  const writes = [
    write('save', calling(edit), { optimistic: changes, subject: ({ value }) => value % 2 }),
    write('put', calling(edit), {
      optimistic: changes,
      confirmed: (saved, one) => (one.field === 'gone' ? changes(one) : post.set(saved.id, saved)),
    }),
    write('patch', calling(edit), { confirmed: (saved) => post.change(saved.id, () => saved) }),
  ]
  const told = serverEvent('told', changes)
  const entries = [0, 1, 2].flatMap(
    (at) =>
      [
        [list, at],
        [post, at],
        [profile, at % 2],
      ] as any[],
  )
  entries.push([feed, undefined])
  const data: any = createData([person, story, profile, post, list, feed, told, ...writes], {
    onFailure: () => ({ type: 'failed' }),
  })
  const program = (compose as any)({
    init: () => [{ needed: [0, 4, 9] }],
    parts: { data },
    reads: ({ needed }) => ({ all: needed.map((at) => entries[at][0].of(entries[at][1])) }),
    update: (state, { needed = state.needed, run }) => [{ ...state, needed }, run],
  })
  const unordered = (state, action, context) => {
    const reads = Object.entries<any>(state.data.reads).map(([id, read]) => [
      id,
      { ...read, order: 1 },
    ])
    const data = { ...state.data, reads: Object.fromEntries(reads) }
    return program.update({ ...state, data }, action, context)
  }
  const errors: unknown[] = []
  const store: any = runProgram(fault === 'order' ? { ...program, update: unordered } : program, {
    onError: (error) => errors.push(error),
  } as any)
  const valueAt = (at) => entries[at][0].read(store.getState().data, entries[at][1]).value

  /** By record and field, each value that some entry shows. */
  function shown() {
    const fields = new Map<string, Set<unknown>>()
    const note = (copy) => {
      if (Array.isArray(copy)) return copy.forEach(note)
      if (copy.rows) return copy.rows.forEach(note)
      if (copy.by) note(copy.by)
      for (const [field, value] of Object.entries<any>(copy)) {
        const key = `${'id' in copy ? `post ${copy.id}` : `person ${copy.name}`} ${field}`
        fields.set(key, (fields.get(key) ?? new Set()).add(value.name ?? value))
      }
    }
    for (const at of entries.keys()) if (valueAt(at)) note(valueAt(at))
    return fields
  }

  const live = () => calls.filter(({ signal }) => !signal.aborted)
  const pick = (at) => live()[at % live().length]
  const serve = (call?: Call) => call && (call.reply ??= [call.answer()])
  const end = (call: Call | undefined, ok: boolean) => {
    if (!call) return
    if (ok) serve(call)
    calls.splice(calls.indexOf(call), 1)
    call.end(ok)
  }
  let count = 0
  const editOf = (at): Edit => {
    const field = (['title', 'title', 'body', 'bio', 'bio', 'by', 'gone'] as const)[at % 7]
    return { id: at % 3, field, value: ++count }
  }
  const moves = {
    toggle(at) {
      const { needed } = store.getState()
      const one = at % entries.length
      store.dispatch({
        needed: needed.includes(one) ? needed.filter((n) => n !== one) : [...needed, one],
      })
    },
    refresh(at) {
      const [some, input] = entries[at % entries.length]
      store.dispatch({ run: some.refresh(input) })
    },
    grow: () => store.dispatch({ run: feed.loadNext() }),
    write: (at) => store.dispatch({ run: writes[(at >> 2) % 3].send(editOf(at)) }),
    otherWrites: (at) => edit(editOf(at)),
    changeSilently: (at) =>
      server.apply({ id: at % 3, field: at % 2 ? 'title' : 'bio', value: ++count }),
    push: () => news.length && store.dispatch({ run: told.apply(news.shift()) }),
    serve: (at) => serve(pick(at)),
    reply: (at) => end(pick(at), true),
    fail: (at) => end(pick(at), false),
    wait: () => vi.advanceTimersByTime(60),
  }

  async function play(move: keyof typeof moves, at = 0) {
    moves[move](at)
    await vi.advanceTimersByTimeAsync(0)
    expect(
      [...shown()].filter(([, values]) => values.size > 1),
      'copies disagree',
    ).toEqual([])
    expect(errors).toEqual([])
  }

  async function expectServersAtRest() {
    for (let round = 0; round < 2; round++) {
      while (news.length || live().length) await play(live().length ? 'reply' : 'push')
      // Every entry is shown in the end. Those that failed or are stale are read; no other is.
      store.dispatch({ needed: [] })
      if (!round) store.dispatch({ needed: [...entries.keys()] })
      await vi.advanceTimersByTimeAsync(0)
    }
    for (const [at, [{ name }, input]] of entries.entries()) {
      if (name === 'feed') {
        const all = server.list(2).rows.toReversed()
        expect(valueAt(at), 'feed at rest').toMatchObject(all.slice(0, valueAt(at).length))
      } else if (name !== 'post' || !server.isGone(input))
        expect(valueAt(at), `${name} ${input} at rest`).toMatchObject(server[name](input))
    }
  }

  return {
    play,
    shown,
    expectServersAtRest,
    serveAll: () => live().forEach(serve),
    stop: store.stop,
  }
}

const stories = (...moves: string[]) =>
  fc.array(fc.tuple(fc.constantFrom<any>(...moves), fc.nat(125)), { maxLength: 60, size: 'max' })

const agreement = (fault?: 'holds') =>
  fc.asyncProperty(
    stories(...'toggle refresh grow write otherWrites push serve reply reply fail wait'.split(' ')),
    async (story) => {
      const world = createWorld(fault)
      try {
        for (const [move, at] of story) await world.play(move, at)
        await world.expectServersAtRest()
      } finally {
        world.stop()
      }
    },
  )

/** Each value is higher than the last, and a read is answered as it starts, so a lower one is older. */
const progress = (fault?: 'order') =>
  fc.asyncProperty(
    stories('refresh', 'refresh', 'grow', 'changeSilently', 'reply'),
    async (story) => {
      const world = createWorld(fault)
      const highest = new Map<string, number>()
      try {
        for (const [move, at] of [['wait', 0], ...story]) {
          await world.play(move, at)
          world.serveAll()
          for (const [key, [value]] of world.shown()) {
            expect(value, `${key} went back`).toBeGreaterThanOrEqual(highest.get(key) ?? 0)
            highest.set(key, value as number)
          }
        }
      } finally {
        world.stop()
      }
    },
  )

test('in any order of replies, pushes, writes and failures, all copies agree, and at rest are the server’s', () =>
  fc.assert(agreement()))

test('in any order of replies, an older one never overwrites a newer one', () =>
  fc.assert(progress()))

test.each([
  ['a resource that does not say what it holds', () => agreement('holds'), /disagree|at rest/],
  ['replies that are taken in the order of their arrival', () => progress('order'), /went back/],
])('those searches can fail: they find %s', async (_, property, message) => {
  const { errorInstance } = await fc.check(property(), { numRuns: 200, endOnFailure: true })
  expect(String(errorInstance)).toMatch(message)
})

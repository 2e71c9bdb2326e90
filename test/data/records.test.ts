import { createData, record, resource, serverEvent, write } from 'ulmus/data'
import { testProgram } from 'ulmus/testing'
import { describe, expect, test, vi } from 'vitest'
import { cacheApp } from '../support/cache-app'

const never = () => (_: any) => new Promise<any>(() => {})
const [getPost, getList, getName, put] = [never(), never(), never(), never()]

const person = record('person', (one: any) => one.name)
const story = record('story', (one: any) => one.id, { holds: { by: person } })
const fresh = { staleAfter: Infinity }
const post = resource('post', getPost, { ...fresh, holds: story })
const list = resource('list', getList, { ...fresh, keepFor: 1000, holds: { rows: [story] } })
const profile = resource('profile', getName, { ...fresh, holds: person })

const assign = ({ id, ...fields }) => story.change(id, (old) => ({ ...old, ...fields }))
const adding = (row) =>
  list.change('a', ({ rows }) => ({ rows: [...rows.filter(({ id }) => id !== row.id), row] }))
const definitions = {
  person,
  story,
  post,
  list,
  profile,
  save: write('save', put, { optimistic: assign }),
  publish: write('publish', put, { confirmed: (saved) => post.set(saved.id, saved) }),
  drop: write('drop', put, { optimistic: story.remove, subject: () => 'drop' }),
  add: write('add', put, { optimistic: adding, confirmed: adding, subject: () => 'add' }),
  told: serverEvent('told', (changes: () => any) => changes()),
  moved: serverEvent('moved', () => [], { invalidates: () => person }),
}
const { save, publish, drop, add, told, moved } = definitions

const row = (id, title = 'Old', name = 'ada') => ({ id, title, by: { name, bio: '' } })

/** `load` keeps needing all that it has loaded. */
function start(options = {}) {
  const app: any = testProgram(cacheApp(definitions, { onFailure: () => ({}), ...options }))
  const needs: any[] = []
  const need = (...more) => app.send({ needs: [...(needs.push(...more) && needs)] })
  const answer = (run, input, value) => app.resolve(run, value, { input })
  const load = (one, value) => {
    need(one)
    answer({ post: getPost, list: getList, profile: getName }[one.name], one.input, value)
  }
  load(list.of('a'), { rows: [row(1), row(2)] })
  load(post.of(1), { ...row(1), body: 'Text' })
  return {
    app,
    need,
    load,
    answer,
    run: (run) => app.send({ run }),
    tell: (changes) => app.send({ run: told.apply(() => changes) }),
    rows: (name = 'a') => list.read(app.state.data, name).value.rows,
    full: (id = 1) => post.read(app.state.data, id).value,
  }
}

describe('a change of a record', () => {
  test('shows in every entry at once, and is confirmed with no read and no new object', () => {
    const { app, run, rows, full } = start()
    const other = rows()[1]
    run(save.send({ id: 1, title: 'New' }))
    const shown = rows()
    expect([shown[0].title, full().title]).toEqual(['New', 'New'])
    app.resolve(put, null)
    expect(rows()).toBe(shown)
    expect(rows()[1]).toBe(other)
    expect(app.pending).toEqual([])
  })

  test('is taken back everywhere when it fails, and only its holders are read again', () => {
    const { app, run, load, rows, full } = start()
    load(list.of('b'), { rows: [row(3)] })
    run(save.send({ id: 1, title: 'New' }))
    app.reject(put, 'no')
    expect([rows()[0].title, full().title]).toEqual(['Old', 'Old'])
    expect(app.pending.map(({ input }) => input)).toEqual(['a', 1])
  })

  test('never looks into an entry that does not hold the record', () => {
    const idOf = vi.fn(({ id }: any) => id)
    const item = record('item', idOf)
    const items = resource('items', getList, { holds: [item] })
    const app: any = testProgram(cacheApp([item, items, told]))
    app.send({ needs: [items.of(0), items.of(1)] })
    app.resolve(getList, [{ id: 'a' }])
    app.resolve(getList, [{ id: 'b' }])
    idOf.mockClear()
    app.send({ run: told.apply(() => item.change('a', (old) => ({ ...old, seen: true }))) })
    expect(new Set(idOf.mock.calls.map(([{ id }]) => id))).toEqual(new Set('a'))
  })

  test('reaches nested records', () => {
    const { app, tell, load, rows, full } = start()
    load(profile.of('ada'), { name: 'ada', bio: '' })
    tell(person.change('ada', (old) => ({ ...old, bio: 'Counts' })))
    const copies = [
      rows()[0].by,
      rows()[1].by,
      full().by,
      profile.read(app.state.data, 'ada').value,
    ]
    expect(copies.map(({ bio }) => bio)).toEqual(Array(4).fill('Counts'))
  })

  test('reaches a record inside one of its own kind', () => {
    const note: any = record('note', (one: any) => one.id, { holds: () => ({ replies: [note] }) })
    const thread = resource('thread', getList, { holds: note })
    const app: any = testProgram(cacheApp([note, thread, told]))
    app.send({ needs: [thread.of(1)] })
    app.resolve(getList, { id: 1, replies: [{ id: 2, replies: [{ id: 3 }, { id: 4, n: 0 }] }] })
    app.send({ run: told.apply(() => [note.remove(3), note.set({ id: 4, n: 1 })]) })
    expect(thread.read(app.state.data, 1).value.replies[0].replies).toEqual([{ id: 4, n: 1 }])
  })

  test('may give it another id, by which it is then found', () => {
    const { tell, rows, full } = start()
    tell(story.change(1, (old) => ({ ...old, id: 9 })))
    tell([assign({ id: 1, title: 'Lost' }), assign({ id: 9, title: 'New' })])
    expect([rows()[0], full().title]).toEqual([row(9, 'New'), 'New'])
  })

  test('through a resource reaches the other copies once it is confirmed', () => {
    const { tell, rows } = start()
    tell(post.change(1, (old) => ({ ...old, title: 'New' })))
    expect(rows()[0]).toEqual(row(1, 'New'))
  })
})

describe('a removal', () => {
  test('takes the record out of lists and removes its own entry, until it fails', () => {
    const { app, run, rows, full } = start()
    run(drop.send(1))
    expect([rows(), post.read(app.state.data, 1).removed]).toEqual([[row(2)], true])
    app.reject(put, 'no')
    expect([rows().length, full().body]).toEqual([2, 'Text'])
  })

  test('that is confirmed needs no read, and leaves no trace of the write', () => {
    const { app, run, tell, rows } = start()
    run(drop.send(1))
    app.resolve(put, null)
    tell(assign({ id: 2, title: 'New' }))
    expect([rows(), app.pending]).toEqual([[row(2, 'New')], []])
  })

  test('leaves a field that holds the record, which only the server can fill', () => {
    const { tell, full } = start()
    tell(person.remove('ada'))
    expect(full().by.name).toBe('ada')
  })

  test('that fails brings back a record that a pending write had added', () => {
    const { app, run, rows } = start()
    run(add.send(row(3)))
    run(drop.send(3))
    expect(rows()).toHaveLength(2)
    app.reject(put, 'no', { input: 3 })
    expect(rows()).toHaveLength(3)
  })
})

describe('a copy in a reply', () => {
  test('updates the fields that each other copy has, and adds none', () => {
    const { app, run, load, rows, full } = start()
    load(list.of('b'), { rows: [{ ...row(1, 'New'), rank: 1, body: undefined }] })
    expect(full()).toEqual({ ...row(1, 'New'), body: 'Text' })
    run(publish.send(null))
    app.resolve(put, { ...row(1, 'Newer'), body: 'More' })
    expect(rows()[0]).toEqual(row(1, 'Newer'))
  })

  test('keeps the fields of a nested copy, unless it names another record', () => {
    const { load, full } = start()
    load(list.of('b'), { rows: [{ id: 1, by: { name: 'ada' } }] })
    expect(full().by).toEqual({ name: 'ada', bio: '' })
    load(list.of('c'), { rows: [row(1, 'Old', 'bob')] })
    expect(full().by.name).toBe('bob')
  })

  test('lies beneath a pending write', () => {
    const { app, run, load, rows, full } = start()
    run(save.send({ id: 1, title: 'Mine' }))
    load(list.of('b'), { rows: [row(1, 'Theirs')] })
    expect([rows('b')[0].title, full().title]).toEqual(['Mine', 'Mine'])
    app.reject(put, 'no')
    expect([rows()[0].title, full().title]).toEqual(['Theirs', 'Theirs'])
  })

  test('yields to that of a read which started later, even once that entry is evicted', () => {
    const { app, answer, rows, full } = start()
    const kept = [list.of('a'), post.of(1), list.of('slow')]
    app.send({ needs: kept })
    app.send({ needs: [...kept, list.of('quick')] })
    answer(getList, 'quick', { rows: [row(1, 'New'), row(5, 'New')] })
    app.send({ needs: kept })
    app.advance(2000)
    expect(list.read(app.state.data, 'quick').status).toBe('loading')
    answer(getList, 'slow', { rows: [row(1), row(5), row(2, 'Only here')] })
    expect(rows('slow').map(({ title }) => title)).toEqual(['New', 'New', 'Only here'])
    expect([full().title, rows()[1].title]).toEqual(['New', 'Only here'])
  })

  test('yields to the events since its read started, about records that no entry held', () => {
    const { need, tell, answer, rows } = start()
    need(list.of('b'))
    tell([assign({ id: 5, title: 'New' }), story.remove(6)])
    answer(getList, 'b', { rows: [row(5), row(6)] })
    expect(rows('b')).toEqual([row(5, 'New')])
  })

  test('yields to the cache when it has missed too many events to replay', { tags: 'long' }, () => {
    const { app, need, tell, answer, rows, full } = start()
    need(list.of('b'))
    for (let count = 1; count <= 1100; count++) tell(assign({ id: 1, title: count }))
    answer(getList, 'b', { rows: [row(1)] })
    expect([rows('b')[0].title, full().title, app.pending.length]).toEqual([1100, 1100, 1])
  })
})

test('a row that is created under a passing id is found by the server’s id once it is confirmed', () => {
  const { app, run, tell, rows } = start()
  run(add.send(row('new')))
  app.resolve(put, row(3))
  tell(assign({ id: 3, title: 'New' }))
  expect(rows().slice(2)).toEqual([row(3, 'New')])
})

test('a record in invalidates stands for the resources that hold it, at any depth', () => {
  const { app, run } = start()
  run(moved.apply(undefined))
  app.advance(50)
  expect(app.pending.map(({ input }) => input)).toEqual(['a', 1])
})

test('nothing of one user’s records reaches the next', () => {
  const { app, tell, need, answer, rows } = start()
  need(list.of('b'))
  tell(assign({ id: 1, title: 'Secret' }))
  app.send({ user: 'oak' })
  answer(getList, 'b', { rows: [row(1)] })
  expect(rows('b')).toEqual([row(1)])
  expect(JSON.stringify(app.state.data)).not.toContain('Secret')
})

test('an earlier state, and one that has been through JSON, find their own holders', () => {
  const { app, load, tell } = start()
  const early = app.state.data
  load(list.of('b'), { rows: [row(1)] })
  const late = app.state.data
  tell(story.remove(1))
  const { part } = createData(definitions) as any
  const input = () => assign({ id: 1, title: 'New' })
  const action = { type: 'data', action: { type: 'pushed', name: 'told', input, time: 0 } }
  const titles = [early, late, early, JSON.parse(JSON.stringify(late))].map((cache) => {
    const [next] = part.update(cache, action)
    return ['a', 'b'].map((name) => list.read(next, name).value?.rows[0].title).join()
  })
  expect(titles).toEqual(['New,', 'New,New', 'New,', 'New,New'])
})

describe('a mistake is named', () => {
  test('a record that createData was not given', () => {
    expect(() => createData([list])).toThrow('"list" holds records, but createData was given none')
  })

  test.each([[[]], [[story, story]], ['story'], [{ rows: undefined }]])('holds: %j', (holds) => {
    const bad = resource('bad', getList, { holds: holds as any })
    expect(() => createData([story, bad])).toThrow('holds of bad must be')
  })

  test('two kinds with one name', () => {
    const twin = resource('twin', getList, { holds: record('story', (one: any) => one.id) })
    expect(() => createData([story, list, twin])).toThrow('Two kinds of record are named "story"')
  })

  test('a copy with no id, which is still shown', () => {
    const { load, rows } = start()
    const reply = { rows: [{ title: 'Nameless' }, null] }
    expect(() => load(list.of('b'), reply)).toThrow('list("b") holds a record "story" whose id is')
    expect(rows('b')).toEqual(reply.rows)
  })

  test('a change that returns nothing, or is of a record that no resource holds', () => {
    const { tell, rows } = start()
    expect(() => tell(story.change(1, () => undefined))).toThrow('gave undefined')
    expect(() => tell(record('stray', Number).remove(1))).toThrow('No resource holds')
    expect(() => story.set({})).toThrow('has no id')
    expect(rows()[0]).toEqual(row(1))
  })
})

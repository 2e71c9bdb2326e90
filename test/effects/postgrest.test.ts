import { PostgrestClient } from '@supabase/postgrest-js'
import fc from 'fast-check'
import { child, Effect, runProgram } from 'ulmus'
import { createPostgrest, pagination } from 'ulmus/postgrest'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { api, reply, type Seen } from '../support/api'

const fieldsOf = ({ url }: Seen) => [...new URLSearchParams(url.split('?')[1])]

async function films(answer: Parameters<typeof api>[0] = (call) => reply(call, []), options = {}) {
  const { origin, seen } = await api(answer)
  const client = createPostgrest({ url: `${origin}/v1/`, ...options })
  const model = client.model<any>('films')
  const query = async (filter) => {
    await model.getPage({ filter })
    return fieldsOf(seen.at(-1)!)
      .slice(0, -2)
      .map((pair) => pair.join('='))
      .join('&')
  }
  return { origin, seen, client, model, query }
}

describe('requests are those of @supabase/postgrest-js', () => {
  const awkward = 'a,b (c) "d" & é+'
  test.each<[string, (ours) => unknown, (theirs) => unknown]>([
    [
      'a page',
      (ours) =>
        ours.getPage({
          filter: { title: { eq: awkward }, year: { gte: 1, lt: 9 } },
          order: { year: 'desc.nullslast', id: 'asc' },
          offset: 20,
        }),
      (theirs) =>
        theirs
          .select('*', { count: 'exact' })
          .eq('title', awkward)
          .gte('year', 1)
          .lt('year', 9)
          .order('year', { ascending: false, nullsFirst: false })
          .order('id')
          .range(20, 29),
    ],
    [
      'a row',
      (ours) =>
        ours.getRow({
          filter: {
            a: { in: [1, 'b,c'] },
            b: { not: { is: null } },
            c: { ilike: '*x*' },
            'd->>e': { wfts: 'f g' },
            or: [{ a: { lt: 1 } }, { a: { gt: 2 } }],
          },
        }),
      (theirs) =>
        theirs
          .select()
          .in('a', [1, 'b,c'])
          .not('b', 'is', null)
          .ilike('c', '*x*')
          .textSearch('d->>e', 'f g', { type: 'websearch' })
          .or('a.lt.1,a.gt.2')
          .limit(1),
    ],
    [
      'a post',
      (ours) => ours.post({ values: { a: 1 } }),
      (theirs) => theirs.insert({ a: 1 }).select(),
    ],
    [
      'a patch',
      (ours) => ours.patch({ filter: { id: { eq: 7 } }, values: { a: null } }),
      (theirs) => theirs.update({ a: null }).eq('id', 7).select(),
    ],
    [
      'a delete',
      (ours) => ours.delete({ filter: { id: { eq: 7 } } }),
      (theirs) => theirs.delete().eq('id', 7).select(),
    ],
  ])('%s', async (_, ours, theirs) => {
    const { origin, seen, client } = await films()
    await ours(client.model('films', { select: '*' }))
    await theirs(new PostgrestClient(`${origin}/v1`).from('films'))
    const [first, second] = seen.map((call) => [
      call.method,
      call.url.split('?')[0],
      fieldsOf(call).sort(),
      call.headers.prefer,
      call.body,
    ])
    expect(first).toEqual(second)
  })
})

describe('filters', () => {
  test.each([
    [
      { or: [{ a: { eq: 1 } }, { not: { a: { gte: 2, lte: 3 } } }] },
      'or=(a.eq.1,not.and(a.gte.2,a.lte.3))',
    ],
    [
      { not: { or: [{ a: { is: true } }, { b: { not: { in: ['x y'] } } }] } },
      'not.or=(a.is.true,b.not.in.("x y"))',
    ],
    [{ a: { not: { not: { eq: 1 } } } }, 'a=eq.1'],
    [{ a: { in: ['q"', 'b\\'] } }, String.raw`a=in.("q\"","b\\")`],
    [{ 'a.b': { eq: 1 }, 'j->k->>0': { eq: 2 } }, '"a.b"=eq.1&j->k->>0=eq.2'],
    [{ tags: { cs: ['a,b', 'null'] } }, 'tags=cs.{"a,b","null"}'],
    [{ or: [{ span: { adj: '[1,2)' } }] }, 'or=(span.adj."[1,2)")'],
    [{ order: { eq: 1 } }, 'and=(order.eq.1)'],
    [{ at: { gt: new Date(0) } }, 'at=gt.1970-01-01T00:00:00.000Z'],
    [
      { a: { eq: undefined }, b: undefined, or: [{ c: { eq: undefined } }], d: { eq: '' } },
      'd=eq.',
    ],
  ])('%j', async (filter, expected) => {
    expect(await (await films()).query(filter)).toBe(expected)
  })

  const text = fc.string({ unit: fc.constantFrom(...'a,()[]{}"\\.:*%_&=+ é^$?|') })

  test('any text is one value, alone, in a list and in a group', async () => {
    const { query } = await films()
    // A value as PostgREST's URL grammar has it: quoted with backslash escapes, or free of reserved characters.
    const value = String.raw`("(?:[^"\\]|\\.)*"|[^",.:*()\\]+)`
    const shape = new RegExp(String.raw`^or=\(a\.eq\.${value},b\.in\.\(${value},1\)\)$`)
    const unquote = (found) =>
      found[0] === '"' ? found.slice(1, -1).replace(/\\(.)/g, '$1') : found
    await fc.assert(
      fc.asyncProperty(text, async (typed) => {
        expect(await query({ a: { eq: typed } })).toBe(`a=eq.${typed}`)
        const found = shape.exec(
          await query({ or: [{ a: { eq: typed } }, { b: { in: [typed, 1] } }] }),
        )
        expect(found?.slice(1).map(unquote)).toEqual([typed, typed])
      }),
    )
  })

  test('includes has no wildcards', async () => {
    const { query } = await films()
    await fc.assert(
      fc.asyncProperty(text, text, async (typed, other) => {
        const pattern = new RegExp(
          (await query({ a: { includes: typed } })).replace('a=imatch.', ''),
        )
        expect([pattern.test(other), pattern.test(other + typed)]).toEqual([
          other.includes(typed),
          true,
        ])
      }),
    )
  })

  test.each([
    [{ a: 7 }, 'must be an object'],
    [{ a: { equals: 7 } }, 'no such operator'],
    [{ a: { eq: null } }, 'is: null'],
    [{ a: { is: 'null,b.eq.1' } }, 'null, true or false'],
    [{ a: { in: 'x' } }, 'Give a list'],
    [{ or: [] }, 'at least one'],
  ])('%j is explained', async (filter, message) => {
    await expect((await films()).query(filter)).rejects.toThrow(message)
  })

  test.each([
    undefined,
    {},
    { id: {} },
    { id: { eq: undefined } },
    { a: { eq: 1 }, id: undefined },
    { and: [{}] },
    { not: {} },
    { or: [{ a: { eq: 1 } }, {}] },
  ])('a patch, delete or getRow with the filter %o is refused unsent', async (filter: any) => {
    const { model, seen } = await films()
    for (const call of [model.patch, model.delete, model.getRow]) {
      await expect(call({ filter, values: { a: 1 } } as any)).rejects.toThrow('is refused')
    }
    expect(seen).toEqual([])
  })

  test('a direction is never free text', async () => {
    const { model } = await films()
    await expect(model.getPage({ order: { a: 'asc,b' as any } })).rejects.toThrow('no direction')
  })
})

describe('replies', () => {
  test('a page has its total, and one past the end is empty', async () => {
    const { model } = await films((call, index) =>
      index
        ? reply(call, {}, 416, { 'content-range': '*/31' })
        : reply(call, [{ id: 1 }], 206, { 'content-range': '0-0/31' }),
    )
    expect(await model.getPage()).toEqual({ rows: [{ id: 1 }], total: 31 })
    expect(await model.getPage({ offset: 99 })).toEqual({ rows: [], total: 31 })
  })

  test('rows are checked, and no row is null', async () => {
    const bodies = [[], [{ id: 'x' }], { paths: {} }]
    const { client } = await films((call, index) => reply(call, bodies[index]))
    const { getRow } = client.model('films', { schema: z.object({ id: z.number() }) })
    const input = { filter: { id: { eq: 1 } } }
    expect([getRow.name, await getRow(input)]).toEqual(['films.getRow', null])
    await expect(getRow(input)).rejects.toMatchObject({ kind: 'body', issues: [{ path: ['id'] }] })
    await expect(getRow(input)).rejects.toThrow('no list of rows')
  })
})

describe('tokens', () => {
  const jwt = (exp: number) =>
    `x.${Buffer.from(JSON.stringify({ exp, name: '>>>???é' })).toString('base64url')}.x`
  const tokensOf = (seen: Seen[]) => seen.map(({ headers }) => headers.authorization?.slice(7))
  const later = () => {
    let give!: (token: string) => void
    const promise = new Promise<string>((resolve) => (give = resolve))
    return { give, getToken: vi.fn(() => promise) }
  }

  test('concurrent calls share one refresh; anonymous ones need none; shared headers go with all', async () => {
    const getToken = vi.fn(async () => 'one')
    const { client, model, seen } = await films(undefined, {
      getToken,
      headers: { ApiKey: 'k', Prefer: 'timezone=UTC' },
    })
    await model.getPage({ anonymous: true })
    await Promise.all([
      model.getPage(),
      model.getPage(),
      client.request({ url: 'rpc/f', json: {} }),
    ])
    expect([getToken.mock.calls.length, client.token(), tokensOf(seen)]).toEqual([
      1,
      'one',
      [undefined, 'one', 'one', 'one'],
    ])
    expect(seen[0].headers).toMatchObject({ apikey: 'k', prefer: 'timezone=UTC,count=exact' })
  })

  test('an expired token is replaced before it is sent', async () => {
    const fresh = jwt(Date.now() / 1000 + 3600)
    const getToken = vi.fn(() => fresh)
    const { client, model, seen } = await films(undefined, { getToken })
    client.setToken(jwt(1))
    await Promise.all([model.getPage(), model.getPage()])
    await model.getPage()
    expect([getToken.mock.calls.length, tokensOf(seen)]).toEqual([1, [fresh, fresh, fresh]])
  })

  test('isExpired may be asynchronous', async () => {
    const { client, model, seen } = await films(undefined, {
      getToken: () => 'new',
      isExpired: async (token) => token === 'old',
    })
    client.setToken('old')
    await model.getPage()
    expect(tokensOf(seen)).toEqual(['new'])
  })

  test('a 401 that comes after the refresh causes no second one', async () => {
    const getToken = vi.fn(() => 'new')
    const { client, model, seen } = await films(
      (call, index) => {
        // The second refusal is held back until the first request has been sent again.
        if (index === 1) reply(seen[0], {}, 401)
        if (index === 2) reply(seen[1], {}, 401)
        if (index >= 2) reply(call, [])
      },
      { getToken },
    )
    client.setToken('old')
    await Promise.all([model.post({ values: {} }), model.getPage()])
    expect([getToken.mock.calls.length, tokensOf(seen)]).toEqual([1, ['old', 'old', 'new', 'new']])
  })

  test('a second 401 is the answer', async () => {
    let count = 0
    const { model, seen } = await films((call) => reply(call, { code: 'PGRST301' }, 401), {
      getToken: () => `t${++count}`,
    })
    await expect(model.getPage()).rejects.toMatchObject({ status: 401, body: { code: 'PGRST301' } })
    expect(tokensOf(seen)).toEqual(['t1', 't2'])
  })

  test('a failed refresh fails its callers, and the next call tries again', async () => {
    const getToken = vi.fn().mockRejectedValueOnce(new Error('down')).mockResolvedValue('up')
    const { model, seen } = await films(undefined, { getToken })
    const outcomes = await Promise.allSettled([model.getPage(), model.getPage()])
    expect(outcomes).toMatchObject([
      { reason: { message: 'down' } },
      { reason: { message: 'down' } },
    ])
    await model.getPage()
    expect(tokensOf(seen)).toEqual(['up'])
  })

  test('aborting one caller leaves the refresh to the others', async () => {
    const { give, getToken } = later()
    const { model, seen } = await films(undefined, { getToken })
    const controller = new AbortController()
    const [first, second] = [model.getPage({}, controller), model.getPage()]
    controller.abort('gone')
    await expect(first).rejects.toBe('gone')
    give('one')
    await second
    expect(tokensOf(seen)).toEqual(['one'])
  })

  test('signing out during a refresh is not undone by it', async () => {
    const { give, getToken } = later()
    const { client, model, seen } = await films(undefined, { getToken })
    const page = model.getPage()
    client.setToken(null)
    give('late')
    await page
    expect([client.token(), tokensOf(seen)]).toEqual([null, [undefined]])
  })
})

test('pagination, as a child, appends pages, survives a failure and drops the reply to an old query', async () => {
  let down = false
  // Sends at most two rows, as a server with db-max-rows does.
  const { model } = await films((call) => {
    const { offset, id } = Object.fromEntries(fieldsOf(call))
    const all = id ? [9] : [1, 2, 3, 4, 5]
    reply(call, all.slice(+offset, +offset + 2), down ? 500 : 200, {
      'content-range': `*/${all.length}`,
    })
  })
  const pages = pagination(model)
  const list = child('list', pages)
  const store = runProgram<any, any>(
    list.embed({
      init() {
        const [state, effect] = list.start(pages.init())
        return [{ list: state }, effect]
      },
      update: (state) => [state, Effect.none()],
    }) as any,
  )
  const after = async (...actions) => {
    actions.forEach((action) => list.dispatch(store.dispatch)(action))
    await store.settled()
    return store.getState().list
  }
  const next = { type: 'next' }
  expect(await after(next)).toMatchObject({ rows: [1, 2], total: 5, status: 'more' })
  down = true
  expect(await after(next)).toMatchObject({
    rows: [1, 2],
    status: 'failed',
    error: { status: 500 },
  })
  down = false
  expect(await after(next, next)).toMatchObject({ rows: [1, 2, 3, 4], status: 'more', error: null })
  expect(await after(next)).toMatchObject({ rows: [1, 2, 3, 4, 5], status: 'done' })
  const first = (filter) => ({ type: 'first', query: { filter } })
  expect(await after(first({}), first({ id: { eq: 9 } }))).toMatchObject({
    rows: [9],
    total: 1,
    status: 'done',
  })
})

describe('empty operands', () => {
  const all = { title: { includes: '' } }
  const none = { id: { in: [] } }
  test.each<object>([
    all,
    { id: { not: { in: [] } } },
    { tags: { cs: [] } },
    { data: { cs: '{}' } },
    { tags: { not: { ov: [] } } },
    { title: { ilike: '**' } },
    { title: { like: '%' } },
    { title: { match: '' } },
    { title: { imatch: '^' } },
    { title: { match: 'a|' } },
    { title: { gte: '' } },
    { title: { not: { wfts: ' ' } } },
    { not: { ...none, year: { eq: 1 } } },
    { or: [{ id: { eq: 1 } }, all] },
    { and: [all, { not: none }] },
  ])('%j reaches every row, and writes none', async (filter) => {
    const { model, seen } = await films()
    await expect(model.delete({ filter })).rejects.toThrow('true of every row')
    await expect(model.patch({ filter, values: {} })).rejects.toThrow('true of every row')
    expect(seen).toEqual([])
  })

  test.each<object>([
    none,
    { ...all, id: { eq: 1 } },
    { title: { eq: '' } },
    { title: { match: '^$' } },
    { title: { match: 'a(b||c)' } },
    { or: [none, { id: { eq: 1 } }] },
  ])('%j is sent', async (filter) => {
    const { model, seen } = await films()
    await model.delete({ filter })
    expect(seen).toHaveLength(1)
  })

  test('a list of the empty text is not the empty list', async () => {
    const { query } = await films()
    expect(await query({ name: { in: [''] } })).toBe('name=in.("","")')
  })
})

test("uneven rows name their columns, and a model's preferences win", async () => {
  const headers = { Prefer: 'Return=minimal, timezone="a,b", missing=null' }
  const { model, seen } = await films(undefined, { headers })
  await model.post({ values: [{ a: 1, c: undefined }, { 'b,': 2 }] })
  expect(fieldsOf(seen[0])).toEqual([['columns', '"a","b,"']])
  expect(seen[0].headers.prefer).toBe('timezone="a,b",return=representation,missing=default')
})

// Whose a durable write is, when the user comes from a kept resource.
import { compose } from 'ulmus'
import { resource, write } from 'ulmus/data'
import { createOfflineData, durable, sync } from 'ulmus/offline'
import { testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'

const getMe = async (): Promise<any> => null
const post = async (_: any): Promise<any> => null
const put = async (_: any): Promise<any> => null
const me = resource('me', getMe, { staleAfter: Infinity })
const add = durable('add', post, { subject: () => 'notes' })
const plain = write('plain', put, { subject: () => 'notes' })
const data = createOfflineData([me, add, plain], {
  name: 'notes',
  version: 1,
  keep: [me],
  userOf: ({ user }: any) => user,
  onFailure: ({ input }) => ({ failed: input }) as any,
})
const program = (compose as any)({
  init: () => [{ failed: [] }],
  parts: { data },
  reads: () => ({ me: me.of() }),
  provide: (_, { reads }) => ({ user: reads.me.value }),
  update: (state, { failed, run }) =>
    failed ? [{ ...state, failed: [...state.failed, failed] }] : [state, run()],
})

function start() {
  const app: any = testProgram({ ...program, browser: {} })
  const become = (user) => {
    app.send({ run: () => me.refresh() })
    app.resolve(getMe, user)
  }
  const sent = () => app.pending.filter(({ run }) => run === post).map(({ input }) => input)
  return { app, become, sent }
}

test.each([
  ['Ada', 1, 0],
  ['Bob', 0, 1],
])(
  "a write that cannot be stored outlasts Ada's session, and when %s comes, %i is sent",
  (next, sends, failures) => {
    const { app, become, sent } = start()
    become('Ada')
    // A symbol cannot be cloned.
    app.send({ run: () => add.send(Symbol('note')) })
    become(null)
    expect([sent(), sync.read(data.part.provide(app.state.data))]).toMatchObject([
      [],
      { waiting: 0, unstored: 1 },
    ])
    become(next)
    expect([sent().length, app.state.failed.length]).toEqual([sends, failures])
  },
)

test.each([
  ['Ada', ['draft']],
  ['Bob', []],
])(
  'what is written between a switch in another tab and the storage naming %s is sent only as Ada',
  (user, sends) => {
    const { app, become } = start()
    become('Ada')
    const step = (state, action) => program.update(state, { type: 'data', action })[0]
    const { data: cache } = [
      { type: 'switched' },
      { type: 'queued', key: 'one', ticket: 1, name: 'add', input: 'draft' },
      { type: 'loaded', user, entries: [{ id: 'me()', value: user }], writes: [] },
    ].reduce(step, app.state)
    expect([cache.offline.status, add.pending(cache)]).toEqual(['ready', sends])
  },
)

test('a first read of the user that hangs is made again, so that a write can be stored', () => {
  const { app, sent } = start()
  app.send({ run: () => add.send('note') })
  const before = app.state.data.reads
  app.advance(30_000)
  expect(app.state.data.reads).not.toEqual(before)
  app.resolve(getMe, 'Ada')
  expect(sent()).toEqual(['note'])
})

test('a durable write waits for a plain one of its subject, and goes on if that hangs', () => {
  const { app, become, sent } = start()
  become('Ada')
  app.send({ run: () => [...plain.send('first'), ...add.send('second')] })
  expect(sent()).toEqual([])
  app.advance(31_000)
  expect(sent()).toEqual(['second'])
})

test('the oldest write is sent when the storage has put the writes in another order', () => {
  const { app, become, sent } = start()
  become('Ada')
  for (const input of ['a', 'b']) app.send({ run: () => add.send(input) })
  const [a, b] = app.state.data.writes.map(({ ticket, name, input }) => ({
    key: ticket,
    name,
    input,
  }))
  const writes = [b, a, { key: 'c', name: 'add', input: 'c' }]
  app.send({ type: 'data', action: { type: 'synced', isSender: true, writes } })
  app.send({ run: () => me.refresh() })
  expect(sent()).toEqual(['b'])
})

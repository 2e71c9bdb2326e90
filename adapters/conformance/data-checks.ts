import type { ListReading, Sender } from '../../src/data/index'
import type { Probe } from './harness'
import { createLibrary, type Library, provide, reader } from './library'
import { type Checks, expect, recording } from './stage'

type AnySender = Sender<unknown, unknown>

/** A component that shows how its write went. `seen.sender` is what it drew last. */
const writer = (seen: { sender?: AnySender }, { rename }: Library): Probe => ({
  key: 'writer',
  input: null,
  use(hooks) {
    const sender = hooks.write(rename)
    const waiting = hooks.read(() => rename.waiting)
    return () => {
      const { sending, value, error } = (seen.sender = sender())
      const outcome = (error as Error | undefined)?.message ?? value ?? 'idle'
      return sending ? `sending ${(waiting() as unknown[]).length}` : `${outcome}`
    }
  },
})

export const dataChecks: Checks = {
  async 'loads what many components read with one action, and one request for each entry'(stage) {
    const library = createLibrary()
    const { transformProgram, actions } = recording()
    const probes = Array.from({ length: 50 }, (_, at) => reader(`${at}`, library.book, at % 2))
    await provide(stage, library, probes, { transformProgram })
    expect(
      'the requests',
      library.reads.calls.map(({ input }) => input),
      [0, 1],
    )
    expect('the number of actions', actions().length, 1)
  },

  async 'draws only the readers of the entry that has come'(stage) {
    const library = createLibrary()
    const drawn: string[] = []
    const { book, reads } = library
    const page = await provide(stage, library, [reader('a', book, 1), reader('b', book, 2, drawn)])
    drawn.length = 0
    await stage.step(() => reads.calls[0].resolve('Emma'))
    page.shows('Emma', 'loading')
    expect("the other reader's draws", drawn, [])
  },

  async 'aborts a request when its last reader leaves, or asks for something else'(stage) {
    const library = createLibrary()
    const { book, reads } = library
    const page = await provide(stage, library, [reader('a', book, 1), reader('b', book, 1)])
    await page.draw([reader('a', book, 1)])
    await page.draw([reader('c', book, 1)])
    expect('the requests', [reads.calls.length, reads.live()], [1, [1]])
    await page.draw([reader('c', book, 2)])
    expect('the requests', reads.live(), [2])
    await page.draw([reader('c', book, null)])
    page.shows('nothing')
    expect('the requests', reads.live(), [])
  },

  async 'loads the next page of a list when its reader asks'(stage) {
    const library = createLibrary()
    let list: ListReading<string> & { readonly loadNext: () => void }
    const probe: Probe = {
      key: 'list',
      input: null,
      use(hooks) {
        const reading = hooks.read(() => library.series())
        return () => {
          list = reading() as typeof list
          return `${list.value}${list.loadingNext ? ' and more' : ''}`
        }
      },
    }
    const page = await provide(stage, library, [probe])
    await stage.step(() => library.reads.calls[0].resolve('Emma'))
    await stage.step(() => list.loadNext())
    page.shows('Emma and more')
    await stage.step(() => library.reads.calls[1].resolve('Persuasion'))
    page.shows('Emma,Persuasion')
  },

  async 'never shows a gap between two inputs of a resource that keeps the previous'(stage) {
    const library = createLibrary()
    const drawn: string[] = []
    const page = await provide(stage, library, [reader('a', library.shelf, 1, drawn)])
    await stage.step(() => library.reads.calls[0].resolve('First'))
    drawn.length = 0
    await page.draw([reader('a', library.shelf, 2, drawn)])
    await stage.step(() => library.reads.calls[1].resolve('Second'))
    expect(
      'the texts that were drawn',
      [...new Set(drawn)].filter((text) => text !== 'First'),
      ['Second'],
    )
  },

  async "drops the last user's data, and loads the next one's"(stage) {
    const library = createLibrary()
    const { book, reads } = library
    const page = await provide(stage, library, [reader('a', book, 1)])
    await stage.step(() => reads.calls[0].resolve("Ada's"))
    await page.set({ user: 'bob' })
    page.shows('loading')
    expect('the number of requests', reads.calls.length, 2)
    await stage.step(() => reads.calls[1].resolve("Bob's"))
    page.shows("Bob's")
  },

  async 'records and loads nothing for what mounts in the past, until the present is back'(stage) {
    const library = createLibrary()
    const { book, reads } = library
    const { transformProgram, actions, travel } = recording()
    const page = await provide(stage, library, [reader('a', book, 1)], { transformProgram })
    await stage.step(() => reads.calls[0].resolve('Emma'))
    const steps = actions().length
    await stage.step(() => travel(0))
    page.shows('loading')
    await page.draw([reader('a', book, 1), reader('b', book, 2)])
    expect('the actions and the requests', [actions().length, reads.calls.length], [steps, 1])
    await stage.step(() => travel())
    page.shows('Emma', 'loading')
    // The devtools stop what a view does in the half second after a travel.
    for (const end = Date.now() + 5000; reads.calls.length < 2 && Date.now() < end;)
      await stage.step(() => {})
    expect('the requests', reads.live(), [1, 2])
  },

  async 'sends a write, shows it at once, and tells how it ended'(stage) {
    const library = createLibrary()
    const { writes, errors } = library
    const seen: { sender?: AnySender } = {}
    const heard: unknown[] = []
    const send = (title: string): Promise<unknown> =>
      stage.step(() =>
        seen.sender!.send(
          { title },
          { then: (value) => heard.push(value), error: () => heard.push('error') },
        ),
      )
    const page = await provide(stage, library, [
      writer(seen, library),
      reader('a', library.book, 1),
    ])
    await stage.step(() => library.reads.calls[0].resolve('Emma'))
    await send('Ivanhoe')
    page.shows('sending 1', 'Ivanhoe')
    await stage.step(() => writes.calls[0].reject(new Error('refused')))
    page.shows('refused', 'Emma')
    await send('Waverley')
    await stage.step(() => writes.calls[1].resolve('saved'))
    page.shows('saved', 'Waverley')
    expect('what the handlers heard, and the errors', [heard, errors], [['error', 'saved'], []])
  },

  async 'goes on with a write whose component has left, and reports its failure once'(stage) {
    const library = createLibrary()
    const seen: { sender?: AnySender } = {}
    const heard: unknown[] = []
    const page = await provide(stage, library, [writer(seen, library)])
    await stage.step(() =>
      seen.sender!.send({ title: 'Emma' }, { error: (error) => heard.push(error) }),
    )
    await page.draw([])
    expect('the writes', library.writes.live(), [{ title: 'Emma' }])
    await stage.step(() => library.writes.calls[0].reject(new Error('refused')))
    expect(
      'what the handler heard, and the errors',
      [heard, library.errors],
      [[], ['effect: refused']],
    )
  },

  async 'tells the next user nothing of a write that a change of user has ended'(stage) {
    const library = createLibrary()
    const seen: { sender?: AnySender } = {}
    const page = await provide(stage, library, [writer(seen, library)])
    const send = (error?: () => void): void =>
      seen.sender!.send({ title: "Ada's" }, error && { error })
    await stage.step(() => send(() => send()))
    await page.set({ user: 'bob' })
    page.shows('idle')
    expect('the number of writes', library.writes.calls.length, 1)
  },

  async "reports the error of a write's handler once"(stage) {
    const library = createLibrary()
    const seen: { sender?: AnySender } = {}
    const page = await provide(stage, library, [writer(seen, library)])
    const then = (): never => {
      throw new Error('handler broke')
    }
    await stage.step(() => seen.sender!.send({ title: 'Emma' }, { then }))
    await stage.step(() => library.writes.calls[0].resolve('saved'))
    await page.set({ count: 1 })
    page.shows('saved')
    expect('the errors', library.errors, ['view: handler broke'])
  },
}

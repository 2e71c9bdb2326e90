import { compose } from 'ulmus'
import { createData, refreshFailed, resource, write } from 'ulmus/data'
import { testProgram } from 'ulmus/testing'
import { describe, expect, test } from 'vitest'
import { cacheApp } from '../support/cache-app'

const getPage = (_after: number | null): Promise<any> => new Promise(() => {})
const send = (_id: number): Promise<any> => new Promise(() => {})
const feed = resource('feed', getPage)
const hide = write('hide', send, {
  optimistic: (id) =>
    feed.changeAll((page) => ({ ...page, ids: page.ids.filter((one) => one !== id) })),
})
const next = (page) => page.next
const gathered = (app) => feed.gather(app.state.data, null, 3, next)

const starts = {
  gather() {
    const app: any = testProgram({ ...cacheApp([feed, hide]), browser: {} })
    app.send({ needs: (data) => feed.gather(data, null, 3, next).needs })
    return app
  },
  pages: () =>
    testProgram({
      ...(compose as any)({
        parts: { data: createData([feed, hide]) },
        reads: () => ({ posts: feed.pages(null, 3, next) }),
        update: (state, { run }) => [state, run],
      }),
      browser: {},
    }),
}

describe.each(Object.entries(starts))('a list from %s that is read again', (_, start) => {
  /** Posts are numbered, the newest first, two to a page. */
  const answer = (app, newest: number) => {
    const after = app.pending.find(({ run }) => run === getPage).input ?? newest + 1
    app.resolve(getPage, { ids: [after - 1, after - 2], next: after - 2 })
  }
  const shown = (app) =>
    gathered(app)
      .value!.flatMap(({ ids }) => ids)
      .join(' ')
  async function refocused() {
    const app: any = start()
    while (app.pending.length) answer(app, 9)
    await app.refocus()
    return app
  }

  test('stays as it was until the new one is whole', async () => {
    const app = await refocused()
    const seen = new Set()
    while (app.pending.length) {
      answer(app, 10)
      seen.add(shown(app))
    }
    expect([[...seen], gathered(app).refreshing]).toEqual([['9 8 7 6 5 4', '10 9 8 7 6 5'], false])
  })

  test('shows a write meanwhile, and stays beside the error if a new page fails', async () => {
    const app = await refocused()
    answer(app, 10)
    app.reject(getPage, 'offline')
    app.send({ run: hide.send(5) })
    expect([shown(app), gathered(app).error]).toEqual(['9 8 7 6 4', 'offline'])
    app.send({ run: refreshFailed() })
    while (app.pending.some(({ run }) => run === getPage)) answer(app, 10)
    expect(shown(app)).toBe('10 9 8 7 6')
  })
})

describe('a write that removes an entry', () => {
  function start(options) {
    const remove = write('remove', send, { invalidates: () => feed, ...options })
    const app: any = testProgram({
      ...cacheApp([feed, remove], { onFailure: () => ({}) }),
      browser: {},
    })
    app.send({ needs: [feed.of(1)] })
    app.resolve(getPage, 'elm')
    app.send({ run: remove.send(1) })
    return { app, read: () => feed.read(app.state.data, 1) }
  }

  test('leaves it unread while it is on show, and a later need reads it afresh', async () => {
    const { app, read } = start({ confirmed: (_, id) => feed.remove(id) })
    app.resolve(send, null)
    await app.refocus()
    expect([read(), app.pending]).toMatchObject([{ status: 'failed', removed: true }, []])
    app.send({ needs: [] })
    app.send({ needs: [feed.of(1)] })
    expect([read().status, app.pending.length]).toEqual(['loading', 1])
  })

  test('shows at once if it is optimistic, and is rolled back', () => {
    const { app, read } = start({ optimistic: (id) => feed.remove(id) })
    expect(read().removed).toBe(true)
    app.reject(send, 'refused')
    expect(read()).toMatchObject({ status: 'ready', value: 'elm' })
  })
})

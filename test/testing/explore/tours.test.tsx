import { bind, Effect } from 'ulmus'
import { newId } from 'ulmus/data'
import { explore } from 'ulmus/explore'
import { request } from 'ulmus/http'
import { testProgram } from 'ulmus/testing'
import { beforeEach, expect, test, vi } from 'vitest'

beforeEach(() => void vi.spyOn(console, 'log').mockImplementation(() => {}))

/** A page whose actions are changes of its state, each with an effect or none. */
const pageOf = (state: object, view: (state, set) => unknown, server?: object): any => ({
  init: () => [state, []],
  update: (state, { change, effect = [] }) => [{ ...state, ...change }, effect],
  view: ({ dispatch, ...state }) => view(state, (change, effect) => dispatch({ change, effect })),
  browser: { dom: false },
  server,
})

const search = (program, options = {}): Promise<any> =>
  explore(program, { checks: 'all', seed: 1, stories: 30, ...options }) as any

test('a key with a modifier reaches its handler', async () => {
  const program = pageOf({ place: 0 }, ({ place }, set) => (
    <a
      href="#card"
      onkeydown={({ key, shiftKey }) => shiftKey && key === 'ArrowLeft' && set({ place: -1 })}
    >
      {`In ${['To do'][place]}`}
    </a>
  ))
  await expect(search(program)).rejects.toThrow("press('In To do', 'Shift+ArrowLeft')")
})

test.for([{ type: 'number' }, { inputmode: 'decimal' }])('%j is given a zero', async (attrs) => {
  const program = pageOf({ text: '' }, ({ text }, set) => [
    <input
      aria-label="Share"
      {...(attrs as object)}
      {...bind.text(text, (text) => set({ text }))}
    />,
    text === '0' && <p>{0 / +text}</p>,
  ])
  await expect(search(program)).rejects.toThrow("type('Share', '0')")
})

test('a filter is given a word of its list, as it is written there', async () => {
  const program = pageOf({ text: '' }, ({ text }, set) => [
    <input aria-label="Filter" {...bind.text(text, (text) => set({ text }))} />,
    <li>Rowan berries</li>,
  ])
  await expect(search(program, { invariant: ({ text }) => text !== 'Rowan' })).rejects.toThrow(
    "type('Filter', 'Rowan')",
  )
})

const putFile = (_, call) => request({ method: 'PUT', url: '/file', json: {} }, call)

const uploader = (sign: unknown, afterFailure: object) =>
  pageOf(
    { isSending: false, problem: '' },
    ({ isSending, problem }, set) => {
      const upload = Effect.from({
        promise: putFile,
        // A new file at each telling of a story, which must still find this call.
        input: new File([], 'notes.txt'),
        done: () => ({ change: { isSending: false } }),
        error: () => ({ change: { problem: 'Not sent.', ...afterFailure } }),
      })
      return [
        <button onclick={() => set({ isSending: true, problem: '' }, upload)}>Send</button>,
        isSending && sign,
        <p role="alert">{problem}</p>,
      ]
    },
    { init: () => ({}), fetch: () => Response.json({}) },
  )

test.for([
  ['a progress bar', <progress />],
  ['a status', <p role="status">Sending…</p>],
] as const)('%s may not outlive a call that has failed', async ([, sign]) => {
  await expect(search(uploader(sign, {}))).rejects.toThrow('shows work in progress')
  await search(uploader(sign, { isSending: false }), { stories: 10 })
})

test('a status that is still true may outlive a call that has failed', async () => {
  const { summary } = await search(uploader(<p role="status">Not on the server</p>, {}))
  expect(summary).toContain('found nothing')
})

test('settle gives a seeded id to an effect that asks for one', async () => {
  async function idOf() {
    const effect = Effect.from({ func: newId, done: (id) => ({ change: { id } }) })
    const app: any = testProgram(pageOf({}, () => null))
    app.send({ effect })
    await app.settle()
    return app.state.id
  }
  expect(await idOf()).toMatch(/^[\da-f-]{36}$/)
  expect(await idOf()).toBe(await idOf())
})

test('a search lets other tasks run between its stories, so that their memory is freed', async () => {
  let hasRun = false
  setImmediate(() => (hasRun = true))
  await search(
    pageOf({ count: 0 }, ({ count }, set) => (
      <button onclick={() => set({ count: count + 1 })}>{`${count}`}</button>
    )),
  )
  expect(hasRun).toBe(true)
})

test('each key that is pressed on a link is an act of its own, and no repeat', async () => {
  const postNudge = (_, call) => request({ url: '/nudges', json: {} }, call)
  const nudge = Effect.from({
    promise: postNudge,
    done: () => ({}),
    error: () => ({ change: { problem: 'Not sent.' } }),
  })
  const program = pageOf(
    { problem: '' },
    ({ problem }, set) => [
      <button onclick={() => set({ problem: '' }, nudge)}>Nudge</button>,
      <a href="#card" onkeydown={({ key }) => key === 'ArrowRight' && set({ problem: '' }, nudge)}>
        Card
      </a>,
      <p role="alert">{problem}</p>,
    ],
    { init: () => ({ nudges: 0 }), fetch: (_, state) => Response.json(++state.nudges) },
  )
  const nudgeTwice = async (app) => {
    await app.click('button', 'Nudge')
    await app.press('Card', 'ArrowRight')
    await app.settle()
  }
  const report = await search(program, { starts: [nudgeTwice], stories: 1 })
  expect(report.summary).toContain('found nothing')
})

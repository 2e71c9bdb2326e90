// What the kept cache stores, and which copy it shows.
import { compose } from 'ulmus'
import { resource } from 'ulmus/data'
import { createOfflineData } from 'ulmus/offline'
import { testProgram } from 'ulmus/testing'
import { expect, onTestFinished, test, vi } from 'vitest'

const get = async (): Promise<any> => null
const kept = resource('kept', get)
const data = createOfflineData([kept], { name: 'kept', version: 1, keep: [kept] })
const program = (compose as any)({
  parts: { data },
  init: () => [{}],
  reads: () => ({ kept: kept.of() }),
})

class Day {
  get year() {
    return 2026
  }
}

test.each([
  [{ due: [new Day()] }, 'an instance of Day'],
  [new Map([[1, new URL('http://localhost')]]), 'an instance of URL'],
  [new (class Later extends Date {})(0), 'an instance of Later'],
  [{ format() {} }, 'a function'],
])(
  '%o is not kept, nor is the value before it, and development says why',
  async (value, reason) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    const app: any = testProgram({ ...program, browser: {} })
    app.resolve(get, 'old')
    await app.refocus()
    app.resolve(get, value)
    await app.reload()
    expect(kept.read(app.state.data).status).toBe('loading')
    expect(warn.mock.calls).toEqual([
      [expect.stringContaining(`kept() is not kept offline. It holds ${reason}`)],
    ])
  },
)

test('dates, maps, sets and bytes are kept', async () => {
  const value = { at: new Date(5), names: new Map([[1, new Set('a')]]), bytes: new Uint8Array(2) }
  const app: any = testProgram({ ...program, browser: {} })
  app.resolve(get, value)
  await app.reload()
  expect(kept.read(app.state.data).value).toEqual(value)
})

test('a reply that comes before the storage has loaded stays, whatever the clock said then', () => {
  const entries = [{ id: 'kept()', input: undefined, value: 'stored', time: 3_600_000 }]
  const [state] = [
    { type: 'linked', session: 'one' },
    { type: 'read', id: 'kept()', ok: true, value: 'fresh', time: 0 },
    { type: 'loaded', user: null, entries, writes: [] },
  ].reduce(([state], action) => program.update(state, { type: 'data', action }), program.init())
  expect([state.data.offline.status, kept.read(state.data).value]).toEqual(['ready', 'fresh'])
})

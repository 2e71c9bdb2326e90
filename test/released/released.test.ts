import { loadCode } from '../../src/program/inspect'
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { savedState } from 'ulmus/browser'
import { explore } from 'ulmus/explore'
import { replay, testProgram } from 'ulmus/testing'
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { readHistory } from '../../src/history/history-file'
import { performChecked, withCode } from '../../src/history/recording'
import { program as conduitProgram } from './0.2.0/conduit/program'
import { view } from './0.2.0/conduit/view'
import { program as template } from './0.2.0/template/app'
import { app as board3 } from './0.3.0/board/app'
import { program as conduit3 } from './0.3.0/conduit/program'
import { server as nursery } from './0.3.0/template/api/server'
import { program as template3 } from './0.3.0/template/src/app'
import { readBaseline } from '../../src/testing/explore/baseline/file'

/** A point of a visit: its step in the history, the page then, and what `savedState` stored. */
interface Moment {
  readonly moment: string
  readonly step: number
  readonly url: string
  readonly text: string
  readonly saved: string
}

const conduit = { ...conduitProgram, view }

/** The text that the app draws for a state, before anything has happened to it. */
function textOf(app: any, state: unknown): string {
  const still = { init: () => [state, []], update: (same) => [same, []], view: app.view }
  return testProgram({ ...still, draw: app.draw, browser: {} } as any).page.text
}

describe.each<[string, string, any]>([
  ['0.2.0', 'conduit-member', conduit],
  ['0.2.0', 'conduit-guest', conduit],
  ['0.2.0', 'conduit-reader', conduit],
  ['0.2.0', 'template', template],
  ['0.3.0', 'conduit-member', conduit3],
  ['0.3.0', 'board-sender', board3],
  ['0.3.0', 'board-second-tab', board3],
])('what %s stored of %s', (release, name, app) => {
  const read = (ending: string) =>
    readFileSync(`${import.meta.dirname}/${release}/fixtures/${name}.${ending}`, 'utf8')
  const file = read('history')
  const moments: Moment[] = JSON.parse(read('moments'))
  beforeAll(() => loadCode(app))

  test('the history replays, with every state as it was recorded', () => {
    expect(replay(app, file)).toHaveLength(JSON.parse(file).steps.length + 1)
  })

  test('the history imports, and its steps show the pages that were seen', async () => {
    const { steps } = await withCode(() =>
      performChecked(readHistory(file), app.update, app.init()[0]),
    )
    for (const { moment, step, text } of moments) {
      expect([moment, textOf(app, steps[step - 1].state)]).toEqual([moment, text])
    }
  })

  test('each saved state loads, shows the page that was seen, and runs', () => {
    for (const { moment, url, text, saved } of moments) {
      const localStorage = { getItem: () => saved }
      vi.stubGlobal('window', { localStorage })
      const state = savedState({ key: 'app', version: 1 }).load()
      vi.unstubAllGlobals()
      expect([moment, textOf(app, state)]).toEqual([moment, text])

      const running = testProgram({ ...app, init: () => [state, []], browser: { url } })
      expect([moment, running.url]).toEqual([moment, url])
      // A start ends each pending write as a failure, and its visit takes away Conduit's notice.
      const isAtRest = !saved.includes('"ticket"') && moment !== 'a write failed'
      if (isAtRest) expect([moment, running.page.text]).toEqual([moment, text])
    }
  })
})

test('a baseline of 0.3.0 passes, notices a change, and is accepted with every step', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ulmus-released-'))
  onTestFinished(() => (vi.unstubAllEnvs(), rmSync(folder, { recursive: true })))
  const baseline = join(folder, 'template.baseline')
  copyFileSync(`${import.meta.dirname}/0.3.0/fixtures/template.baseline`, baseline)
  const recorded = readBaseline(baseline)
  const search = (server) =>
    explore({ ...template3, browser: { url: '/' }, server }, { baseline, stories: 1, seed: 1 })

  expect((await search(nursery)).summary).toContain('has recorded, in 34 stories')
  await expect(search({ ...nursery, init: () => nursery.init().toReversed() })).rejects.toThrow(
    /- Alder/,
  )

  vi.stubEnv('ULMUS_ACCEPT', '1')
  await search(nursery)
  expect(readFileSync(baseline, 'utf8')).toContain('"version":2')
  expect(readBaseline(baseline)).toEqual(recorded)
})

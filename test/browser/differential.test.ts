// A story goes the same way in the test kit as in Chromium. `VIEWS=200 STORIES=20 SEED=7` looks further.
import * as fc from 'fast-check'
import type { Browser, Page } from 'playwright-core'
import { type BrowserTab, testInBrowser } from 'ulmus/playwright'
import { describe, expect, onTestFinished, test } from 'vitest'
import { launchBrowser } from '../../scripts/launch-browser.js'
import { board, signInAll } from '../../examples/board/test/world'
import { conduitTexts } from '../../examples/conduit/test/search'
import { conduit, elmToken } from '../../examples/conduit/test/world'
import { actionName } from '../../src/program/action-name'
import { printMove } from '../../src/testing/program/moves'
import { confirmLeaving } from 'ulmus/part'
import { marking, sinceLoad, storiesOf } from './differential/stories'
import { createRandom } from '../../src/testing/program/random'
import { controlsOf } from '../../src/testing/program/screen/controls'
import type { Snapshot } from '../../src/testing/program/screen/tags'
import { bundle } from '../support/bundle'
import { serveScript } from '../support/serve'
import { useSharedBrowser } from '../support/shared-browser'
import { descriptions, stepsOn } from './differential/generate'
import { programFor } from './differential/views'

const browser = useSharedBrowser<Browser>('playwright', launchBrowser)
const seed = Number(process.env.SEED ?? 1)
const VIEWS = Number(process.env.VIEWS ?? 4)
const STORIES = Number(process.env.STORIES ?? 1)
const STEPS = 14

/** Serves a program, whose page keeps its actions. */
async function venueFor(imports: string, program: string) {
  const site = await serveScript(
    await bundle(`
      import { createElmishRootComponent, mount } from 'ulmus'
      ${imports}
      const whole = ${program}
      import { actionName } from './src/program/action-name'
      Object.assign(window, { actions: [], actionName })
      const update = (state, action) => (window.actions.push(action), whole.update(state, action))
      mount(document.getElementById('root'), createElmishRootComponent({ ...whole, update }))`),
  )
  onTestFinished(site.close)
  return { browser: await browser(), origin: site.origin }
}

const actionsIn = async (app: BrowserTab): Promise<unknown[]> =>
  JSON.parse(await (await app.page()).evaluate('JSON.stringify(actions)'))

const closed = new WeakSet<BrowserTab>()

/**
 * Node has its lazy code once and for all. IndexedDB answers when it likes, so the actions that tell
 * of it, and what they let the cache do, are compared without their order.
 */
function outline(names: string[], usesDatabase: boolean): string {
  const kept = names.filter((name) => name !== 'pages/loaded')
  const isUnordered = (name: string) => usesDatabase && name.startsWith('data/')
  return [...kept.filter((name) => !isUnordered(name)), ...kept.filter(isUnordered).sort()].join(
    ' ',
  )
}

/** Compares the names of the actions since the page was loaded. Their data has errors and files. */
async function expectSameActions(tab: BrowserTab) {
  if (tab.simulated.pending.some(({ run }) => run === confirmLeaving)) return
  const page = await tab.page()
  const names = sinceLoad(tab).map((action) => actionName(action))
  const usesDatabase = names.includes('data/linked')
  const real = async () =>
    outline(await page.evaluate('actions.map((action) => actionName(action))'), usesDatabase)
  await expect.poll(real, { timeout: 15_000 }).toBe(outline(names, usesDatabase))
}

async function namesIn(page: Page): Promise<string[]> {
  const session = await page.context().newCDPSession(page)
  const { nodes } = await session.send('Accessibility.getFullAXTree')
  return nodes
    .filter(({ ignored }) => !ignored)
    .map(({ role, name }) => `${role?.value} ${name?.value?.trim()}`)
}

describe.each([
  [
    'Conduit',
    conduit({ storage: { jwtToken: elmToken } }),
    { texts: conduitTexts },
    `import { program } from './examples/conduit/program'`,
  ],
  [
    'the board',
    board(),
    // What a second tab finds in IndexedDB when the first signs in is a race, which no story can decide.
    { users: { ada: {}, bob: {} }, starts: [signInAll] },
    `import { app as program } from './examples/board/app'`,
  ],
])('on %s', (_, program: any, options, imports) => {
  test(
    "explore's stories, as it prints them, give the actions and text of Chromium",
    { timeout: 60_000 * STORIES },
    async () => {
      const venue = await venueFor(imports, 'program')
      const stories = await storiesOf(program, { ...options, seed, stories: STORIES, steps: 25 })
      expect(stories.flat().length).toBeGreaterThan(STORIES * 20)
      for (const moves of stories) {
        const first = 'users' in options ? 'ada' : 'app'
        const tabs: Record<string, BrowserTab> = {
          [first]: await testInBrowser(marking(program), venue),
        }
        onTestFinished(() => tabs[first].finish().catch(() => {}))
        const told: string[] = []
        for (const move of moves) {
          told.push(printMove(move, first))
          const run = (move as any).run ?? (move as any).except
          const scope = { ...tabs, ...(run && { [run.name]: run }) }
          const line = `return (async () => { ${told.at(-1)}; return ${(move as any).name ?? null} })()`
          try {
            const opened = await new Function(...Object.keys(scope), line)(...Object.values(scope))
            if (opened) tabs[(move as any).name] = opened
            if (move.type === 'close') closed.add(tabs[move.who ?? first])
            for (const tab of Object.values(tabs))
              if (!closed.has(tab)) await expectSameActions(tab)
          } catch (error) {
            throw new Error(`${told.join('\n')}\n${(error as Error).message}`, { cause: error })
          }
        }
        await tabs[first].finish()
      }
    },
  )
})

describe.each([true, false])('with dom: %s', (dom) => {
  test(
    'generated forms, controls, dialogs and popovers give the actions, text, roles and names of Chromium',
    { timeout: 20_000 * VIEWS },
    async () => {
      const venue = await venueFor(
        `import { programFor } from './test/browser/differential/views'`,
        'programFor(JSON.parse(localStorage.view))',
      )
      const random = createRandom(seed)
      const differences: string[] = []
      let compared = 0
      for (const description of fc.sample(descriptions(dom), {
        seed,
        numRuns: VIEWS,
        unbiased: true,
      })) {
        const view = JSON.stringify(description)
        const app = await testInBrowser(
          { ...programFor(description), browser: { dom, storage: { view } } },
          venue,
        )
        const snapshot = (): Snapshot => (app.simulated.page as any).snapshot
        const story: unknown[] = []
        try {
          const names = await namesIn(await app.page())
          for (const { role, accessibleName, tag } of controlsOf(snapshot())) {
            // ARIA has no role for these.
            if (role === 'summary' || role === 'label') continue
            // ARIA has no role for a date, so Chromium has names of its own for those.
            const isDate = /date|month/.test(`${tag.attrs.type}`)
            expect(isDate ? names.map((one) => one.replace(/^Date\w*/, role)) : names).toContain(
              `${role} ${accessibleName}`,
            )
          }
          for (let count = 0; count < STEPS; count++) {
            const [method, ...args] = random.pick(stepsOn(snapshot(), dom))
            const before = app.simulated.actions.length
            story.push([method, ...args])
            await app[method](...args)
            const [kit, real] = [app.simulated.actions, await actionsIn(app)].map((all) =>
              JSON.stringify(all.slice(before)),
            )
            if (kit !== real) throw new Error(`The kit had ${kit}\nChromium had ${real}`)
            compared += app.simulated.actions.length - before
          }
        } catch (error) {
          differences.push(`${view}\n${JSON.stringify(story)}\n${(error as Error).message}`)
        }
        await app.finish().catch(() => {})
      }
      expect(differences.join('\n\n')).toBe('')
      expect(compared).toBeGreaterThan(VIEWS * STEPS * 0.5)
    },
  )
})

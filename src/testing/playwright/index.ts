import type { Page } from 'playwright-core'
import { hasView } from '../../../adapters/root-program'
import { messageOf } from '../../history/print-value'
import { loadCode } from '../../program/inspect'
import { flushPages } from '../program/apply'
import type { Visitor } from '../program/browser/options'
import { runCoroutine } from '../program/coroutine'
import { type Move, printMove } from '../program/moves'
import { simulate } from '../program/simulation'
import type { Tab } from '../program/state'
import { subjectOf } from '../program/subject'
import { controlsFor } from '../program/test-program'
import type { TestProgram } from '../program/types'
import { createMirror, type Venue } from './mirror'

export type { Venue }

const STEPS = [
  ...(['click', 'type', 'press', 'submit', 'drag', 'confirm'] as const),
  ...(['back', 'forward', 'reload', 'visit', 'refocus', 'close'] as const),
  ...(['handle', 'answer', 'fail', 'settle', 'settleAll', 'change'] as const),
  ...(['receive', 'disconnect', 'offline', 'online'] as const),
]

/** The steps that only the kit can take. */
const SIMULATED_STEPS = [
  'renewSession',
  'clearStorage',
  'freeze',
  'resume',
  'stream',
  'hydrate',
] as const

async function refuse(step: string): Promise<never> {
  throw new TypeError(
    `testInBrowser cannot repeat ${step} in a real page. Play this story with testProgram.`,
  )
}

/** A tab of a real browser, with the steps of `testProgram`. */
export interface BrowserTab extends Pick<
  TestProgram<unknown, unknown>,
  (typeof STEPS)[number] | 'advance'
> {
  /** The same tab in the test kit, for reading. */
  readonly simulated: Pick<
    TestProgram<unknown, unknown>,
    'state' | 'actions' | 'pending' | 'page' | 'url' | 'server'
  >
  /** Playwright's page, once the steps so far have ended. */
  readonly page: () => Promise<Page>
  readonly openTab: (url?: string) => BrowserTab
  readonly openBrowser: (browser?: Visitor) => BrowserTab
  /** Waits for the steps so far, and closes the pages of every user. */
  readonly finish: () => Promise<void>
}

/**
 * Plays a story in a real browser. Each step is taken there and in the test kit, and fails if the two
 * pages then differ. The page's requests wait for the story, and go to the program's model server.
 *
 * @example
 * const app = await testInBrowser(program, { browser, origin: 'http://localhost:5173' })
 * await app.click('link', 'Sign in')
 * await app.finish()
 */
export async function testInBrowser(program: object, options: Venue): Promise<BrowserTab> {
  const given = subjectOf(program)
  if (!hasView(given) && !given.screen)
    throw new TypeError('testInBrowser needs a program with a view or a screen.')
  if (given.server?.calls?.length)
    throw new TypeError(
      'A real page sends requests, so its model server needs fetch in place of calls.',
    )
  if (!options?.browser?.newContext || !URL.canParse(options.origin))
    throw new TypeError(
      "testInBrowser needs { browser, origin }: Playwright's browser, and the address of the app.",
    )
  if (given.parts) await loadCode(given)

  const subject = { ...given, browser: { seed: 0, ...given.browser } }
  const mirror = createMirror(subject, { ...options, origin: new URL(options.origin).origin })
  const first = simulate(subject, [], 'app', mirror.recorder)
  const moves: Move[] = []
  let queue: Promise<unknown> = Promise.resolve()

  /** Repeats the newest move in the browser, after those before it. */
  function repeat(): Promise<unknown> {
    const move = moves.at(-1)
    const job = mirror.follow(first.simulation, move)
    const explain = async (cause: unknown): Promise<never> => {
      await mirror.close()
      throw new Error(
        `${move ? printMove({ ...move, who: undefined }).replace(/^.*?app\./, '') : 'At the start'}: ${messageOf(cause)}`,
        { cause },
      )
    }
    queue = queue.then(() => job().catch(explain))
    // The failure of a step that is not awaited is thrown by the next.
    queue.catch(() => {})
    return queue
  }

  function tabFor(tab: Tab, simulated = controlsFor(tab, moves)): BrowserTab {
    const opened = (controls: typeof simulated): BrowserTab => {
      void repeat()
      return tabFor(first.simulation.tabs.at(-1)!, controls)
    }
    const steps = STEPS.map((name) => [
      name,
      async (...args: unknown[]) => {
        const { as, silently } = Object(args.at(-1))
        if (name === 'fail' && as) await refuse(`fail with as: '${as}'`)
        if (name === 'disconnect' && silently) await refuse('a silent disconnect')
        await (simulated[name] as (...args: unknown[]) => Promise<void>)(...args)
        await repeat()
      },
    ])
    return {
      ...Object.fromEntries(SIMULATED_STEPS.map((name) => [name, () => refuse(name)])),
      ...(Object.fromEntries(steps) as Pick<BrowserTab, (typeof STEPS)[number]>),
      simulated,
      advance(ms) {
        simulated.advance(ms)
        void repeat()
      },
      openTab: (url) => opened(simulated.openTab(url)),
      openBrowser: (browser) => opened(simulated.openBrowser(browser)),
      page: () => queue.then(() => mirror.realTab(tab).page),
      async finish() {
        await queue.finally(mirror.close)
        for (const { driver } of first.simulation.tabs) driver?.clear()
      },
    }
  }

  await runCoroutine(flushPages(first))
  await repeat()
  return tabFor(first)
}

import type { Browser, BrowserContext } from 'playwright-core'
import { printBriefly } from '../../history/print-value'
import { confirmLeaving } from '../../program/host'
import { ORIGIN } from '../program/browser/device'
import { addressOf } from '../program/browser/documents'
import { SHORT_TIMER } from '../program/dom/timers'
import type { Move } from '../program/moves'
import { submitButtonOf } from '../program/screen/activation'
import type { Driver } from '../program/screen/driver'
import { isDisabled } from '../program/screen/fields'
import { rawText, type Tag, tidy } from '../program/screen/tags'
import { createHub } from '../program/server/hub'
import type { Device, Recorder, Simulation, Subject, Tab } from '../program/state'
import { installPageControl, readText } from './page-script'
import { type Backend, createProxy, type NetworkProxy, type Poll } from './proxy'
import { openRealTab, type RealTab, refOf } from './real-tab'

/** The options of `testInBrowser`: which browser plays the story, and where the app is served. */
export interface Venue {
  /** A browser that Playwright has launched. */
  readonly browser: Pick<Browser, 'newContext'>
  /** Where the app's page and scripts are served, such as `http://localhost:5173`. */
  readonly origin: string
  /** How many milliseconds the page may take to do what the story expects: 5,000 by default. */
  readonly timeout?: number
}

type Job = () => Promise<unknown>

/** Repeats in a real browser what happens in a simulation. */
export interface Mirror {
  readonly recorder: Recorder
  /** Notes a move that has been made, and gives the work of repeating it and comparing the pages. */
  readonly follow: (simulation: Simulation, move: Move | undefined) => Job
  readonly realTab: (tab: Tab) => RealTab
  readonly close: () => Promise<void>
}

const POLL = 10

function shownIn({ driver }: Tab): string {
  const { root } = driver!.snapshot()
  const isLive = (child: Tag | string): unknown =>
    root.element && (child as Tag).attrs?.['aria-live']
  return tidy(rawText({ ...root, children: root.children.filter((child) => !isLive(child)) }))
}

export function createMirror(
  { server: model, screen }: Subject,
  { browser, origin, timeout = 5000 }: Venue,
): Mirror {
  let state = model?.init()
  const hub = createHub(model ?? {}, () => state)
  const backend: Backend = {
    connect: hub.connect,
    fetch: async (request) => model!.fetch!(request, state, hub.clients),
  }
  const contexts = new Map<Device, BrowserContext>()
  const reals = new Map<Tab, RealTab & { readonly proxy: NetworkProxy }>()
  const offline = new Set<Device>()
  const errors: Error[] = []
  let jobs: Job[] = []
  let draws = new Map<Tab, number[]>()
  const real = (tab: Tab): RealTab & { readonly proxy: NetworkProxy } => reals.get(tab)!
  const realUrl = (tab: Tab): string => (addressOf(tab) ?? `${ORIGIN}/`).replace(ORIGIN, origin)

  const until: Poll = async (ask, missing) => {
    for (const end = Date.now() + timeout; ;) {
      if (errors.length) throw errors.shift()
      const value = await ask()
      if (value != null && value !== false) return value
      if (Date.now() > end) throw new Error(missing())
      await new Promise((resolve) => setTimeout(resolve, POLL))
    }
  }

  /** Queues something that a person or the network does in a tab. */
  const act = (
    tab: Tab,
    work: (real: RealTab & { readonly proxy: NetworkProxy }) => Promise<unknown>,
  ): void =>
    void jobs.push(async () => {
      await real(tab).unlessAsked(work(real(tab)))
      if (!real(tab).question && !real(tab).page.isClosed())
        await real(tab).unlessAsked(real(tab).frames())
    })

  function open(tab: Tab): void {
    const { device } = tab
    const localStorage = Array.from(device.local, ([name, value]) => ({ name, value }))
    const cookies = device.jar.map(({ name, value }) => ({ name, value, url: origin }))
    const url = realUrl(tab)
    jobs.push(async () => {
      if (!contexts.has(device)) {
        const storageState = { cookies: [], origins: [{ origin, localStorage }] }
        const context = await browser.newContext({
          storageState,
          reducedMotion: 'reduce',
          serviceWorkers: 'block',
        })
        contexts.set(device, context)
        context.setDefaultTimeout(timeout)
        await context.addCookies(cookies)
        await context.addInitScript(installPageControl)
      }
      const opened = await openRealTab(contexts.get(device)!, () => offline.has(device))
      opened.page.on('pageerror', (error) => errors.push(error))
      reals.set(
        tab,
        Object.assign(opened, {
          proxy: await createProxy(opened, origin, backend, (ask, missing) =>
            until(ask, () => `The page of ${tab.name} ${missing()}`),
          ),
        }),
      )
    })
    jobs.push(prepare(tab))
    act(tab, ({ page }) => page.goto(url))
  }

  /** Gives a page, and any that replaces it in this step, the time and the random numbers of the kit's. */
  function prepare(tab: Tab): Job {
    const drawn = draws
    const now = tab.simulation.now()
    return async () => {
      const { page, question } = real(tab)
      const numbers = drawn.get(tab) ?? []
      const value = encodeURIComponent(JSON.stringify({ now, draws: numbers }))
      await page.context().addCookies([{ name: 'ulmus-story', value, url: origin }])
      if (!question && numbers.length)
        await page.evaluate(
          (draws) => Object.assign(Reflect.get(window, 'ulmusControl') ?? {}, { draws }) && 0,
          numbers,
        )
    }
  }

  function mirrorDriver(tab: Tab, driver: Driver): Driver {
    const ref = (tag: Tag): ReturnType<typeof refOf> => refOf(tag, driver.snapshot())
    const mirrored =
      <Args extends unknown[], Result>(
        original: (...args: Args) => Result,
        plan: (...args: Args) => (real: RealTab) => Promise<unknown>,
      ) =>
      (...args: Args): Result => {
        act(tab, plan(...args))
        return original(...args)
      }
    return {
      ...driver,
      click: mirrored(driver.click, ({ tag }) => {
        const at = ref(tag)
        return ({ click }) => click(at)
      }),
      type: mirrored(driver.type, ({ tag }, text) => {
        const at = ref(tag)
        return ({ type }) => type(at, text)
      }),
      press: mirrored(driver.press, (control, key) => {
        const at = control && ref(control.tag)
        return ({ press }) => press(at, key)
      }),
      drag: mirrored(driver.drag, (source, target) => {
        const [from, to] = [ref(source.tag), ref(target.tag)]
        return ({ drag }) => drag(from, to)
      }),
      submit: mirrored(driver.submit, ({ tag }) => {
        const button = submitButtonOf(tag, driver.snapshot())
        const at = ref(button ?? tag)
        if (button && isDisabled(button)) return async () => {}
        return ({ click, submit }) => (at.tag === tag ? submit : click)(at)
      }),
    }
  }

  /** Queues the work for a move that the recorder does not see. */
  function plan(simulation: Simulation, move: Move): void {
    const tab = simulation.tab(move.who)!
    const url =
      move.type === 'visit' ? new URL(move.text, realUrl(tab)).href.replace(ORIGIN, origin) : ''
    switch (move.type) {
      case 'advance':
        return simulation
          .open()
          .forEach((one) => act(one, ({ control }) => control('advance', move.ms)))
      case 'change':
        return void jobs.push(
          async () => (state = model!.changes![move.text](state, hub.clients) ?? state),
        )
      case 'offline':
      case 'online':
        return void jobs.push(() => {
          offline[move.type === 'offline' ? 'add' : 'delete'](tab.device)
          return contexts.get(tab.device)!.setOffline(offline.has(tab.device))
        })
      case 'back':
        return act(tab, ({ page }) => page.evaluate(() => history.back()).catch(() => {}))
      case 'forward':
        return act(tab, ({ page }) => page.evaluate(() => history.forward()).catch(() => {}))
      case 'reload':
        return act(tab, ({ page }) => page.reload())
      case 'visit':
        return act(tab, ({ page }) => page.goto(url))
      case 'refocus':
        return act(tab, ({ page }) => page.evaluate(() => dispatchEvent(new Event('focus'))))
      case 'close':
        return act(tab, ({ page }) => page.close())
      case 'confirm':
        return act(tab, async (one) => {
          const question = await until(
            () => one.question,
            () => 'The page asked no question.',
          )
          one.question = undefined
          await (move.value ? question.accept() : question.dismiss())
        })
    }
  }

  function compare(tab: Tab): Job {
    const [text, url] = [shownIn(tab), realUrl(tab)]
    const isAsking = tab.world.calls.some(({ call }) => call.run === confirmLeaving)
    // The page cannot tell a component's timer from a delay of the program's, except by its length.
    const delays = tab.world.timers.map(({ ms }) => ms)
    let seen = ''
    const agrees = async (): Promise<boolean> => {
      const { page, question, control } = real(tab)
      if (isAsking || question) return isAsking === !!question
      // A page that is loading cannot be asked, and is asked again at the next try.
      if (screen) await control('endTransitions', SHORT_TIMER, delays).catch(() => {})
      seen = await page.evaluate(readText).catch(() => '')
      return seen === text && (!tab.host!.router || page.url() === url)
    }
    return () =>
      until(agrees, () =>
        [
          `The page of ${tab.name} differs from the story's.`,
          `In the story, at ${url}: ${printBriefly(text, 2000)}`,
          `In the browser, at ${real(tab).page.url()}: ${printBriefly(seen, 2000)}`,
        ].join('\n'),
      )
  }

  return {
    recorder: {
      opened(tab) {
        tab.driver = mirrorDriver(tab, tab.driver!)
        open(tab)
      },
      drewRandom: (tab, number) => void draws.set(tab, [...(draws.get(tab) ?? []), number]),
      sent(tab, waiting, request, isLost) {
        const isCancelled = !tab.world.calls.includes(waiting)
        const sent = { call: waiting, request: request.clone(), isLost, isCancelled }
        jobs.push(() => real(tab).proxy.send(sent))
      },
      delivered: (tab, waiting) => act(tab, ({ proxy }) => proxy.deliver(waiting)),
      client: (tab, event) =>
        event.kind === 'cut'
          ? void jobs.push(() => real(tab).proxy.onConnection(event))
          : act(tab, ({ proxy }) => proxy.onConnection(event)),
    },
    follow(simulation, move) {
      const seen = jobs
      jobs = simulation
        .open()
        .filter((tab) => !move || !('name' in move) || tab.name !== move.name)
        .map(prepare)
      if (!move) jobs = []
      else plan(simulation, move)
      const all = [...jobs, ...seen, ...simulation.open().map(compare)]
      jobs = []
      draws = new Map()
      return async () => {
        for (const job of all) await job()
      }
    },
    realTab: real,
    close: async () => void (await Promise.all([...contexts.values()].map((one) => one.close()))),
  }
}

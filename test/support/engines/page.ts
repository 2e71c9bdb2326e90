import { createRequire } from 'node:module'
import { readFileSync } from 'node:fs'
import { expect, vi } from 'vitest'
import type { Tab } from './driver'
import { type Code, evaluate } from './evaluate'
import type { Target } from './find'
import type { Reports } from './proxy'

declare const __probe, axe

export const PATIENCE = { timeout: 30_000, interval: 20 }

/** `expect` that reads again until the matcher passes: `await eventually(read).toBe(1)`. */
export const eventually = <Value>(read: () => Value) => expect.poll(read, PATIENCE)

export type Page = ReturnType<typeof createPage>

/** A page, the same in every engine. A method that takes one target waits for its first match. */
export function createPage(tab: Tab, origin: string, reports: Reports) {
  const run = (code: Code, ...values: unknown[]) => evaluate(tab, code, values)

  /** Calls a function, in the page, with the target's element and the values. */
  async function read(
    target: Target,
    use: (element: any, ...values: any[]) => unknown,
    ...values: unknown[]
  ) {
    const { value, failure } = await vi.waitFor(async () => {
      const outcome = await run(
        async (target, use, ...values) => {
          const [element] = __probe.findAll(target)
          try {
            return element && { value: await use(element, ...values) }
          } catch (error) {
            return { failure: String(error) }
          }
        },
        target,
        use,
        ...values,
      )
      if (!outcome) throw new Error(`Nothing matches ${JSON.stringify(target)}.`)
      return outcome
    }, PATIENCE)
    if (failure) throw new Error(`In the page: ${failure}`)
    return value
  }

  /** Waits until the target can be clicked, and gives its middle. */
  const pointOf = (target: Target): Promise<[number, number]> =>
    vi.waitFor(async () => {
      const point = await run((target) => {
        const [element] = __probe.findAll(target)
        return element ? __probe.pointOf(element) : 'matches nothing'
      }, target)
      if (typeof point === 'string') throw new Error(`${JSON.stringify(target)} ${point}.`)
      return point
    }, PATIENCE)

  /** Waits until the code gives something truthy, and returns that. */
  const waitFor = (code: Code, ...values: unknown[]) =>
    vi.waitFor(async () => {
      const value = await run(code, ...values)
      if (!value) throw new Error(`This is still ${value} in the page: ${code}`)
      return value
    }, PATIENCE)

  /** Does something that loads a page or moves in the history, and waits for the arrival. */
  async function navigation(act: () => Promise<unknown>, { loaded = true } = {}) {
    // The page tells of it: WebKit never answers a script that is sent to a page on its way out.
    const signs = loaded ? reports.arrival : reports.start
    const before = signs.length
    await act()
    await vi.waitFor(() => {
      if (signs.length === before) throw new Error('No page has arrived.')
    }, PATIENCE)
    await tab.catchUp?.()
  }
  // The script returns first, or its page could be gone before it has answered.
  const travel = (script: string) => navigation(() => run(`void setTimeout(() => ${script})`))

  const press = (...keys: string[]) => tab.press(keys.map((key) => key.split(/(?<=.)\+/)))

  return {
    /** The page's own origin, which is not that of the visited server. */
    origin,
    /** `evaluate('count + 1')` or `evaluate((a, b) => a + b, 1, 2)`. */
    evaluate: run,
    waitFor,
    /** `await page.expect('scrollY').toBe(0)` evaluates until the matcher passes. */
    expect: (code: Code, ...values: unknown[]) => eventually(() => run(code, ...values)),
    /** Waits until the next frame has been drawn. */
    frame: () => run(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))),

    read,
    text: (target: Target): Promise<string> => read(target, (element) => element.textContent),
    html: (target: Target): Promise<string> => read(target, (element) => element.innerHTML),
    value: (target: Target): Promise<string> => read(target, (element) => element.value),
    checked: (target: Target): Promise<boolean> => read(target, (element) => element.checked),
    /** The text of every match, at once. */
    texts: (target: Target): Promise<string[]> =>
      run((target) => __probe.findAll(target).map((element) => element.textContent), target),
    count: (target: Target): Promise<number> =>
      run((target) => __probe.findAll(target).length, target),

    pointOf,
    click: async (target: Target, { count = 1 } = {}) =>
      tab.click(...(await pointOf(target)), count),
    /** Clicks a point of the viewport, such as one on a dialog's backdrop. */
    clickAt: (x: number, y: number) => tab.click(x, y, 1),
    hover: async (target: Target) => tab.pointAt(...(await pointOf(target))),
    focus: (target: Target) => read(target, (element) => element.focus()),
    /** Real keys, named as `event.key` does: `press('End', 'Shift+ArrowLeft', ' ')`. */
    press,
    /** Types at the focus, a real key for each character. */
    type: (text: string) => tab.press([...text].map((key) => [key === '\n' ? 'Enter' : key])),

    navigation,
    /** Loads a path of the same server. */
    goto: (path: string, options?: { loaded?: boolean }) =>
      navigation(() => tab.navigate(origin + path), options),
    back: () => travel('history.back()'),
    forward: () => travel('history.forward()'),
    reload: () => travel('location.reload()'),
    async resize(width: number, height: number) {
      await tab.resize(width, height)
      await eventually(() => run('[innerWidth, innerHeight]')).toEqual([width, height])
    },

    /** Runs axe-core on the page, or on a selector: the ids of the passed rules, and a line for each fault. */
    async axe(selector?: string): Promise<{ passes: string[]; violations: string[] }> {
      if (!(await run('Boolean(window.axe)')))
        await run(
          `${readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'))}\n;0`,
        )
      return run(async (selector) => {
        const { passes, violations } = await axe.run(selector ?? document)
        return {
          passes: passes.map(({ id }) => id),
          violations: violations.flatMap(({ id, nodes }) =>
            nodes.map(({ html }) => `${id}: ${html}`),
          ),
        }
      }, selector)
    },
    /** Sends a command of the DevTools protocol. Only Chromium has it. */
    protocol: tab.protocol!,
  }
}

// @vitest-environment jsdom
import { conformance, type Harness } from 'ulmus/conformance'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import * as harnesses from '../support/harnesses'
import { loadReact } from '../support/react'

const [react18, react19] = [await loadReact(18), await loadReact(19)]

describe.each(
  Object.entries({
    ulmus: harnesses.bundled,
    'a custom element': harnesses.customElement,
    Mithril: harnesses.realMithril,
    'React 18': harnesses.reactHarness(react18, 'Fragment'),
    'React 18 in StrictMode': harnesses.reactHarness(react18, 'StrictMode'),
    'React 19': harnesses.reactHarness(react19, 'Fragment'),
    'React 19 in StrictMode': harnesses.reactHarness(react19, 'StrictMode'),
    Vue: harnesses.vue,
    Svelte: await harnesses.svelteHarness(),
  }),
)('%s', (_, harness) => {
  let messages: unknown[]
  // React 18 also throws a caught error at the window.
  const quiet = (event: Event) => event.preventDefault()

  beforeEach(() => {
    messages = []
    window.addEventListener('error', quiet)
    for (const level of ['error', 'warn'] as const)
      vi.spyOn(console, level).mockImplementation((message) => messages.push(message))
  })
  afterEach(() => {
    window.removeEventListener('error', quiet)
    vi.restoreAllMocks()
  })

  for (const [name, check] of conformance(harness))
    test(name, async () => {
      await check()
      // React 18 logs what a boundary catches.
      if (!name.includes('an error of the view')) expect(messages).toEqual([])
    })
})

const failures = async (harness: Harness, about: RegExp) => {
  const checks = conformance(harness).filter(([name]) => about.test(name))
  const messages: string[] = []
  for (const [, check] of checks) await check().catch((error) => messages.push(error.message))
  return messages
}

test('an adapter that never stops its program fails', async () => {
  const root: Harness['root'] = (element, program, button) => {
    const transformProgram = (run) => (config) => ({ ...run(config), stop() {} })
    return harnesses.vue.root(element, { ...program, transformProgram }, button)
  }
  expect(await failures({ root }, /is removed/)).toEqual([
    'Expected the requests and subscriptions to be [[], 0], and got [[7], 1].',
  ])
})

test('an adapter that draws every component for each action fails', async () => {
  const provider: Harness['provider'] = (...args) => {
    const draw = harnesses.vue.provider!(...args)
    const eager = (probe) => (hooks, input) => {
      const [state, text] = [hooks.select((state) => state), probe.use(hooks, input)]
      return () => (state(), text())
    }
    return (probes) => draw(probes && probes.map((probe) => ({ ...probe, use: eager(probe) })))
  }
  expect(await failures({ ...harnesses.vue, provider }, /only/)).toHaveLength(2)
})

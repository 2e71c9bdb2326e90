import { runInContext } from 'node:vm'
import { JSDOM, VirtualConsole } from 'jsdom'
import { afterEach, beforeAll, expect } from 'vitest'
import { bundle } from './bundle'

/**
 * Runs one story on the real Mithril and on ulmus/compat, each in a window of its own, and expects
 * the same log from both. The story is sent as text, so it sees only its arguments and the window.
 */
export function useBothMithrils() {
  const scripts: string[] = []
  const windows: any[] = []
  beforeAll(async () => {
    for (const name of ['mithril', 'ulmus/compat'])
      scripts.push(await bundle(`import m from '${name}'; window.m = m`, { format: 'iife' }))
  })
  afterEach(() => windows.splice(0).forEach((window) => window.close()))

  async function tell(
    script,
    story,
    { url = 'http://127.0.0.1/', argument = undefined as unknown },
  ) {
    const dom = new JSDOM('<!doctype html><div id="root"></div>', {
      url,
      runScripts: 'dangerously',
      resources: 'usable',
      pretendToBeVisual: true,
      virtualConsole: new VirtualConsole(),
    })
    windows.push(dom.window)
    const log: unknown[] = []
    const frame = () =>
      new Promise((done) => dom.window.setTimeout(() => dom.window.requestAnimationFrame(done)))
    await runInContext(
      `${script}; (${story})`,
      dom.getInternalVMContext(),
    )({
      m: dom.window.m,
      root: dom.window.document.getElementById('root'),
      log: (...values) =>
        void log.push(JSON.parse(JSON.stringify(values.length > 1 ? values : (values[0] ?? null)))),
      settle: async () => void (await frame(), await frame(), await frame()),
      argument,
    })
    return log
  }

  const both = async (story: (tools: any) => unknown, options = {}) => {
    // Stories mostly wait for frames, so they wait together.
    const [real, ours] = await Promise.all(scripts.map((script) => tell(script, story, options)))
    expect(ours).toEqual(real)
    expect(real).not.toEqual([])
    return real
  }
  return Object.assign(both, {
    compatAlone: (story, options = {}) => tell(scripts[1], story, options),
  })
}

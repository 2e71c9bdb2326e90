import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Capabilities, Key, WebDriver } from 'selenium-webdriver'
import { Executor, HttpClient } from 'selenium-webdriver/http/index.js'
import { findFreePort } from 'selenium-webdriver/net/portprober.js'
import { vi } from 'vitest'
import { findWebKitDriver } from '../../../scripts/find-browser.js'
import type { Driver } from './driver'

// WebDriver's ENTER is the key of the number pad.
const KEYS = { Enter: Key.RETURN, Backspace: Key.BACK_SPACE }

function codeOf(key: string) {
  if ([...key].length === 1) return key
  const code = KEYS[key] ?? Key[key.replace(/(?<=.)[A-Z]/g, '_$&').toUpperCase()]
  if (!code) throw new Error(`WebDriver has no key named ${key}. Name it as event.key does.`)
  return code
}

/** WebKitGTK has no headless mode, so its driver gets a display of its own. */
async function startServer() {
  const port = await findFreePort('127.0.0.1')
  // The toolbar's buttons would keep the window wider than a phone.
  const settings = mkdtempSync(join(tmpdir(), 'ulmus-webkit-'))
  mkdirSync(join(settings, 'gtk-3.0'))
  writeFileSync(
    join(settings, 'gtk-3.0/gtk.css'),
    'button, entry { min-width: 0; padding: 0; margin: 0; border: 0; font-size: 4px }',
  )
  // The shell ends the driver when its input closes, which it does even if this process is killed.
  const script = `xvfb-run -a -s '-screen 0 1920x1200x24' sh -c '"$0" --port=$1 & read _; kill $!' "$0" "$1"`
  const child = spawn('sh', ['-c', script, findWebKitDriver()!, String(port)], {
    stdio: ['pipe', 'ignore', 'ignore'],
    env: {
      ...process.env,
      XDG_CONFIG_HOME: settings,
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
      NO_AT_BRIDGE: '1',
    },
  })
  const exited = once(child, 'exit')
  process.once('exit', () => rmSync(settings, { recursive: true, force: true }))
  const url = `http://127.0.0.1:${port}`
  await vi.waitFor(() => fetch(`${url}/status`), { timeout: 60_000 })
  return { url, stop: () => (child.stdin.end(), exited) }
}

/** Drives WebKitGTK, over WebDriver. */
export async function startWebKit(): Promise<Driver> {
  const server = await startServer()
  const session = WebDriver.createSession(
    new Executor(new HttpClient(server.url)),
    new Capabilities({ pageLoadStrategy: 'none', timeouts: { script: 60_000 } }),
  )
  // The first window stays empty: the session would end with its last one.
  const home = await session.getWindowHandle()
  let current = home

  // A session has one current window, so commands take turns.
  let queue: Promise<unknown> = Promise.resolve()
  function inWindow<Result>(handle: string, command: () => Promise<Result>) {
    const result = queue.then(async () => {
      if (current !== handle) await session.switchTo().window((current = handle))
      return command()
    })
    queue = result.catch(() => {})
    return result
  }

  return {
    close: () => session.quit().finally(server.stop),
    async newTab() {
      const handle = await inWindow(home, async () => {
        await session.switchTo().newWindow('window')
        return (current = await session.getWindowHandle())
      })
      const act = (add) => inWindow(handle, () => add(session.actions({ async: false })).perform())
      const moveTo = (actions, x, y) =>
        actions.move({ x: Math.round(x), y: Math.round(y), duration: 0 })
      return {
        navigate: (url) => inWindow(handle, () => session.get(url)),
        run: (expression) => inWindow(handle, () => session.executeScript(`return ${expression}`)),
        pointAt: (x, y) => act((actions) => moveTo(actions, x, y)),
        click: (x, y, count) =>
          act((actions) => {
            moveTo(actions, x, y)
            for (let done = 0; done < count; done++) actions.press().release()
            return actions
          }),
        press: (chords) =>
          act((actions) => {
            for (const keys of chords) {
              for (const key of keys) actions.keyDown(codeOf(key))
              for (const key of keys.toReversed()) actions.keyUp(codeOf(key))
            }
            return actions
          }),
        resize: (width, height) =>
          inWindow(handle, async () => {
            const [extraWidth, extraHeight] = await session.executeScript(
              'return [outerWidth - innerWidth, outerHeight - innerHeight]',
            )
            await session
              .manage()
              .window()
              .setRect({ width: width + extraWidth, height: height + extraHeight })
          }),
        close: () => inWindow(handle, () => session.close()),
      }
    },
  }
}

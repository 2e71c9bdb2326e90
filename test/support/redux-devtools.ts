import { readFileSync } from 'node:fs'
import { extname, join } from 'node:path'
import { onTestFinished } from 'vitest'
import { bundle, serve, type useBrowser } from './browser'
import { projectRoot } from './root'

const extension = join(
  projectRoot,
  'node_modules/electron-devtools-vendor/extensions/redux-devtools',
)

/**
 * Chromium no longer loads the extension's Manifest V2, so its four scripts run in frames of one
 * page, and this stands in for the `chrome` API between them. As there, a port carries only JSON.
 */
function installChrome() {
  const ignore = () => {}
  const event = (listeners = new Set<any>()) => ({
    addListener: (listener) => listeners.add(listener),
    removeListener: (listener) => listeners.delete(listener),
    emit: (value) => listeners.forEach((listener) => listener(value)),
  })
  const background: any = window.top
  const port = (name, other) => ({
    name,
    sender: name === 'tab' ? { tab: { id: 1 } } : { id: 'extension' },
    onMessage: event(),
    onDisconnect: event(),
    postMessage(message) {
      const text = JSON.stringify(message)
      background.setTimeout(() => other().onMessage.emit(JSON.parse(text)))
    },
  })
  const storage = { get: (defaults, done) => done(defaults), set: ignore }
  ;(window as any).chrome = {
    runtime: {
      onConnect: event(),
      onConnectExternal: event(),
      onMessage: event(),
      onMessageExternal: event(),
      onInstalled: event(),
      getBackgroundPage: (done) => done(background),
      connect({ name }) {
        const near = port(name, () => far)
        const far = port(name, () => near)
        background.chrome.runtime.onConnect.emit(far)
        addEventListener('pagehide', () => far.onDisconnect.emit(far))
        return near
      },
    },
    storage: { sync: storage, local: storage, onChanged: event() },
    notifications: { onClicked: event(), create: ignore },
    contextMenus: { onClicked: event() },
    commands: { onCommand: event() },
    pageAction: { show: ignore, setIcon: ignore },
    tabs: { query: ignore },
  }
}

/** Today's monitor, which is newer than the extension's own, attached as a DevTools panel is. */
const CURRENT_MONITOR = `
  import { App, coreReducers, getActiveInstance, LIFTED_ACTION, middlewares } from '@redux-devtools/app-core'
  import { createElement } from 'react'
  import { createRoot } from 'react-dom/client'
  import { Provider } from 'react-redux'
  import { applyMiddleware, combineReducers, legacy_createStore } from 'redux'

  const toPage = ({ getState }) => (next) => (action) => {
    const instanceId = getActiveInstance(getState().instances)
    if (action.type === LIFTED_ACTION) port.postMessage({ ...action, instanceId, id: 1 })
    return next(action)
  }
  const store = legacy_createStore(combineReducers(coreReducers), applyMiddleware(...middlewares, toPage))
  // A panel's port is named for its tab, to which the background then sends START.
  const port = chrome.runtime.connect({ name: '1' })
  port.onMessage.addListener((action) =>
    store.dispatch(action.type === 'NA' ? { type: 'devTools/REMOVE_INSTANCE', id: action.id } : action),
  )
  createRoot(document.getElementById('root')).render(createElement(Provider, { store }, createElement(App)))
`
let currentMonitor: Promise<string> | undefined

const TYPES = { '.js': 'text/javascript', '.css': 'text/css', '.html': 'text/html' }
const chrome = `<script>(${installChrome})()</script>`

/** Opens an app beside the real Redux DevTools: page script, content script, background and monitor. */
export async function openWithDevTools(
  browser: ReturnType<typeof useBrowser>,
  script: string,
  monitor: 'bundled' | 'current',
  { late = false } = {},
) {
  const files = {
    '/index.html': `<!doctype html>${chrome}<script src="/background.bundle.js"></script>
      <iframe name="app" width="1100" height="60"></iframe>
      <iframe name="monitor" src="${late ? 'about:blank' : `/${monitor}.html#left`}" width="1100" height="720"></iframe>`,
    '/app.html': `<!doctype html><title>App</title>${chrome}<script src="/content.bundle.js"></script>
      <script src="/page.bundle.js"></script><script type="module" src="/app.js"></script><div id="root"></div>`,
    '/app.js': script,
    '/current.html': `<!doctype html>${chrome}<script type="module" src="/current.js"></script>
      <body style="margin: 0; font-size: 11px"><div id="root" style="height: 100vh"></div>`,
    '/current.js':
      monitor === 'current' &&
      (await (currentMonitor ??= bundle(CURRENT_MONITOR, {
        production: true,
        minify: false,
        loader: { '.css': 'empty' },
      }))),
    '/bundled.html': readFileSync(join(extension, 'window.html'), 'utf8').replace(
      '<head>',
      `<head>${chrome}`,
    ),
  }
  const site = await serve(({ url }, response) => {
    response.setHeader('content-type', `${TYPES[extname(url!)] ?? 'text/plain'}; charset=utf-8`)
    try {
      response.end(files[url!] ?? readFileSync(join(extension, url!)))
    } catch {
      response.writeHead(404).end()
    }
  })
  onTestFinished(site.close)
  const page = await browser.visit(`${site.origin}/index.html`, {
    viewport: { width: 1150, height: 850 },
  })
  const app = page.frame('app')!
  await app.goto(`${site.origin}/app.html`)
  const frame = page.frame('monitor')!
  return {
    page,
    app,
    monitor: frame,
    openMonitor: () => frame.goto(`${site.origin}/${monitor}.html#left`),
    closeMonitor: () => frame.goto('about:blank'),
  }
}

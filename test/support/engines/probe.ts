// Runs in every page, before the page's own scripts.
import { findAll, pointOf } from './find'

document.currentScript!.remove()

const beacon = navigator.sendBeacon.bind(navigator, '/__report')

/** The request is synchronous, so the test has heard of an error by its next step. */
function report(kind: string, text: string) {
  const body = JSON.stringify([kind, text])
  try {
    const request = new XMLHttpRequest()
    request.open('POST', '/__report', false)
    request.send(body)
  } catch {
    // A page that is being left may not block.
    beacon(body)
  }
}

/** This one must not block: Firefox holds back the user's input during a synchronous request. */
const announce = (kind: string) => window === top && beacon(JSON.stringify([kind, location.href]))

addEventListener('error', ({ error, message }) => report('error', error?.message ?? message))
addEventListener('unhandledrejection', ({ reason }) =>
  report('error', reason?.message ?? String(reason)),
)
for (const level of ['warn', 'error']) {
  const write = console[level]
  console[level] = (...parts) => (report('warning', parts.map(String).join(' ')), write(...parts))
}

for (const type of ['pageshow', 'popstate'])
  addEventListener(type, ({ isTrusted }) => isTrusted && announce('arrival'))
Object.defineProperty(window, '__probe', { value: { findAll, pointOf } })
announce('start')

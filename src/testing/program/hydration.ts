// Loads a tab as an app that renders on the server does: `respond`, then `resume`, then hydration.
import { HAND_OVER_ID, resumeFrom } from '../../../effects/browser/resume'
import { loadCode } from '../../program/inspect'
import { respond } from '../../server/respond'
import { ORIGIN } from './browser/device'
import { addressOf } from './browser/documents'
import { callerFor, keepCookies } from './browser/requests'
import { type Coroutine, nextTask } from './coroutine'
import { override, overridesOf } from './dom/overrides'
import type { Move } from './moves'
import { required } from './pending'
import { NeedsDom, Unsupported } from './screen/driver'
import { exchange } from './server/exchange'
import { ModelError } from './server/hub'
import { fetchFor } from './server/model-server'
import type { Subject, Tab } from './state'

/** A model server answers at once, so a render that is late has only met a busy machine. */
const DEADLINE = 20_000

interface Rendered {
  readonly url: string
  readonly body: string
  /** The text of the state's script. A page that needs no script has none. */
  readonly handOver: string | undefined
}

/** Asks for the page as a browser does, with its cookies and following redirects. */
async function render(tab: Tab, url: string): Promise<Rendered> {
  const { subject, args, server } = tab.simulation
  const caller = callerFor(tab, tab.device.jar)
  let modelError: ModelError | undefined
  let page: Rendered | undefined

  async function ask(call: Request): Promise<Response> {
    try {
      if (!subject.server?.fetch) throw new TypeError('To render a page it needs fetch.')
      return await subject.server.fetch(call, server!.state, server!.hub.clients)
    } catch (cause) {
      throw (modelError = new ModelError(`The model server threw on ${call.url}: ${cause}`, {
        cause,
      }))
    }
  }

  const answer = (request: Request): Promise<Response> =>
    respond(request, subject as never, {
      attrs: subject.respond?.attrs?.(request) ?? Object(args[0]),
      private: subject.respond?.private ?? [],
      deadline: DEADLINE,
      fetch(call) {
        const cookie = request.headers.get('cookie')
        if (cookie) call.headers.set('cookie', cookie)
        return ask(call)
      },
      document({ head, body }) {
        // The state is JSON in which every `<` is escaped.
        const handOver = new RegExp(`id="${HAND_OVER_ID}">([^<]*)`).exec(head)?.[1]
        page = { url: request.url, body, handOver }
        return body
      },
    })

  await loadCode(subject)
  const saved = override([
    ...overridesOf(globalThis, { fetch: fetchFor({ base: caller.origin, fetch: ask }) }),
    ...overridesOf(Date, { now: tab.simulation.now }),
  ])
  try {
    const { status } = await exchange(new Request(url), caller, answer)
    if (modelError) throw modelError
    if (!page) throw new Error(`respond answered ${url} with status ${status}, and no page.`)
    keepCookies(tab, caller.received)
    return page
  } finally {
    override(saved)
  }
}

export function* hydrate(tab: Tab, move: Move & { type: 'hydrate' }): Coroutine {
  const { simulation, device } = tab
  const { subject } = simulation
  const driver = required(tab.driver, move, 'a program with a view and a browser')
  if (subject.screen)
    throw new Unsupported("hydrate needs a view of Ulmus. It cannot hydrate a screen's framework.")
  if (subject.server?.calls?.length)
    throw new Unsupported(
      'A server calls the real functions, so hydrate needs a model server with fetch in place of calls.',
    )
  if (!driver.snapshot().root.element) throw new NeedsDom('hydrate')
  required(device.isOnline, move, 'a browser that is online')
  if (move.url !== undefined)
    required(tab.host!.router, move, 'a program that uses a router, to load a URL')

  // The page's globals must be gone, since a server has none.
  yield nextTask()
  const address = new URL(move.url ?? '', addressOf(tab) ?? ORIGIN)
  const { url, body, handOver } = (yield render(tab, address.href)) as Rendered
  if (handOver === undefined) return tab.perform(() => tab.reload(url))
  const { init } = (yield resumeFrom(subject, handOver)) as Subject
  tab.perform(() => tab.reload(url, { html: body, init }))
  yield* driver.flush()
  // `resume` leaves the effects that use storage until the first view has been drawn.
  tab.perform(() => simulation.advance(0))
}

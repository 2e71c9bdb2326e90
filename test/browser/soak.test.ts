// A day on the board, in minutes: two browsers and three tabs, edits, and every kind of trouble.
// SOAK_SEEDS lists the seeds, as in 1-20, and SOAK_STEPS is the length of each day.
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import type { Browser } from 'playwright-core'
import { expect, test } from 'vitest'
import { WebSocket } from 'ws'
import { cardsIn, COLUMNS } from '../../examples/board/model'
import { launchBrowser } from '../../scripts/launch-browser.js'
import { useBoard } from '../support/board'
import { useSharedBrowser } from '../support/shared-browser'
import { startNetwork, TROUBLES } from '../support/soak/network'
import { openTab, WATCH_NOTICES } from '../support/soak/tab'

const [first, last = first] = (process.env.SOAK_SEEDS ?? '1').split('-').map(Number)
const SEEDS = Array.from({ length: last - first + 1 }, (_, index) => first + index)
const STEPS = Number(process.env.SOAK_STEPS ?? 70)

const EDITS = ['add', 'add', 'add', 'add', 'refused add', 'rename', 'rename', 'nudge', 'remove']
const MISHAPS = [
  'offline',
  'silent socket',
  'expire',
  'freeze',
  'hide',
  'erase',
  'clock',
  'reload',
  'deploy',
]
const MOVES = [
  ...EDITS,
  ...EDITS,
  ...EDITS,
  ...TROUBLES,
  ...MISHAPS,
  'reload',
  'pause',
  ...Array(8).fill('recover'),
]

const chromium = useSharedBrowser<Browser>('playwright', launchBrowser)
let target: URL
useBoard((origin) => (target = new URL(origin)))

const api = (path: string, init?: RequestInit) => fetch(new URL(`/api/${path}`, target), init)
const cardsOnServer = async () => (await (await api('public/garden')).json()).cards
const eventually = (read, message: string) =>
  expect.poll(read, { timeout: 120_000, interval: 250, message })

/** Listens to the server as one more user, and leaves the board with a few cards. */
async function observe() {
  const reply = await api('session', { method: 'POST', body: '{"name":"Observer"}' })
  const cookie = reply.headers.get('set-cookie')!.split(';')[0]
  for (const { id } of (await cardsOnServer()).slice(6)) {
    const body = JSON.stringify({ board: 'garden', id, kind: 'remove', by: 'Observer' })
    await api('edits', { method: 'POST', headers: { cookie, 'idempotency-key': id }, body })
  }
  const socket = new WebSocket(`ws://${target.host}/api/events`, { headers: { cookie } })
  const titles: string[] = []
  socket.on('message', (text) => titles.push(JSON.parse(`${text}`).fields?.title))
  await once(socket, 'open')
  return { titles, close: () => socket.close() }
}

async function openBrowser(names: string[], count: number, notices: Set<string>, errors: string[]) {
  const network = await startNetwork(target)
  const context = await (await chromium()).newContext({ reducedMotion: 'reduce' })
  await context.exposeFunction('noticed', (text: string) => void notices.add(text))
  await context.addInitScript(WATCH_NOTICES)
  const tabs = [await openTab(context, network.origin, errors)]
  await eventually(
    async () => (await tabs[0].signIn(names[0]).catch(() => {}), tabs[0].status()),
    'Signing in',
  ).toBe('Saved')
  await tabs[0].page.evaluate('navigator.serviceWorker.ready.then(() => {})')
  while (tabs.length < count) tabs.push(await openTab(context, network.origin, errors))
  async function expire() {
    const cookie = (await context.cookies()).map(({ name, value }) => `${name}=${value}`).join('; ')
    await api('session', { method: 'DELETE', headers: { cookie } })
  }
  return { names, network, context, tabs, expire, close: () => (network.close(), context.close()) }
}

type Device = Awaited<ReturnType<typeof openBrowser>>

async function recover({ network, context, tabs }: Device) {
  network.trouble = undefined
  await context.setOffline(false)
  for (const tab of tabs) await tab.freeze(false)
}

/** Erases the database, if a tab is there that can store its writes again, and waits until it has. */
async function erase({ network, tabs }: Device, tab: Device['tabs'][number]) {
  if (!(await tab.status()) || (await tab.isOutdated())) return
  // The browser waits for a frozen tab to let go.
  for (const other of tabs) await other.freeze(false)
  await tab.session.send('Storage.clearDataForOrigin', {
    origin: network.origin,
    storageTypes: 'indexeddb',
  })
  await sleep(1000)
}

test.for(SEEDS)(
  'at rest every page equals the server, and each edit was applied once or its refusal was shown (seed %i)',
  { timeout: 300_000 + STEPS * 5000 },
  async (seed, { onTestFinished }) => {
    const notices = new Set<string>()
    const errors: string[] = []
    const observer = await observe()
    const devices = [
      await openBrowser(['Ada', 'Cy'], 2, notices, errors),
      await openBrowser(['Bob'], 1, notices, errors),
    ]
    onTestFinished(
      async () => void (observer.close(), await Promise.all(devices.map(({ close }) => close()))),
    )
    const places = devices.flatMap((device) => device.tabs.map((tab) => ({ device, tab })))
    const taken: string[] = []
    const log: string[] = []

    async function play(
      move: string,
      { device, tab }: (typeof places)[number],
      chance: number,
      title: string,
    ) {
      const { network, context, names } = device
      if (move === 'recover') return recover(device)
      if (move === 'pause') return sleep(3000 * chance)
      if (TROUBLES.includes(move as never)) return void (network.trouble = move as never)
      if (move === 'offline') return context.setOffline(true)
      if (move === 'silent socket') return network.silenceSockets()
      if (move === 'expire') return device.expire()
      if (move === 'deploy') return void (network.deploy++, network.dropSockets())
      if (move === 'freeze') return tab.freeze(true)
      if (tab.isFrozen) return chance < 0.3 && tab.freeze(false)
      if (move === 'hide') return tab.hide(true)
      if (move === 'clock') return tab.shiftClock((chance - 0.5) * 4 * 3_600_000)
      if (move === 'erase') return erase(device, tab)
      // The board asks before a reload that would lose an edit, and this user heeds that.
      if (move === 'reload') return /Saving|not stored/.test(await tab.status()) || tab.load()

      await tab.hide(false)
      if (!(await tab.status())) return tab.signIn(names.at(chance < 0.7 ? 0 : -1)!)
      await tab.closeDialog()
      if (!(await tab.columns()).flat().length && move !== 'add') return
      if (move === 'nudge')
        return tab.nudge(chance, chance < 0.5 ? 'Shift+ArrowDown' : 'Shift+ArrowRight')
      if (move === 'refused add') title = `Refuse ${title}`
      if (!move.endsWith('add')) await tab.open(chance)
      if (move === 'remove') return tab.remove()
      if (await (move === 'rename' ? tab.rename(title) : tab.add(title))) taken.push(title)
    }

    const step = fc.tuple(fc.nat(), fc.nat(), fc.nat())
    for (const [index, [a, b, c]] of fc
      .sample(fc.noBias(step), { seed, numRuns: STEPS })
      .entries()) {
      const move = MOVES[a % MOVES.length]
      log.push(`${index} ${move} ${b % 3}`)
      // A step may find its control gone, as when the session has just ended.
      await play(move, places[b % 3], (c % 1000) / 1000, `Card ${seed}.${index}.`).catch(
        (error) => {
          if (!/Timeout|net::|destroyed|interrupted/.test(error.message)) throw error
          log.push('(missed)')
        },
      )
    }

    // Each user comes back, since their edits wait for them.
    for (const device of devices) await recover(device)
    for (const device of devices) {
      for (const name of device.names) {
        const [tab] = device.tabs
        const settle = async () => {
          const user = await tab.user()
          if (user && user !== name) await device.expire()
          for (const one of device.tabs) {
            await one.hide(false)
            const isIdle = !/Saving|not stored/.test(await one.status())
            // A user does as the page says, and reloads one that is outdated or blank.
            const isStale =
              (await one.isOutdated()) ||
              (await one.page.content()).match(/Reload to send|did not load|^((?!<main).)*$/s)
            if (isIdle && isStale) await one.load()
          }
          await tab.signIn(name).catch(() => {})
          return Promise.all(
            device.tabs.map(async (one) => `${await one.user()}: ${await one.details()}`),
          )
        }
        await eventually(settle, log.join(', ')).toEqual(device.tabs.map(() => `${name}: Saved`))
      }
    }

    const differences = async () => {
      const cards = await cardsOnServer()
      const columns = COLUMNS.map((column) => cardsIn(cards, column).map(({ title }) => title))
      const pages = await Promise.all(places.map(({ tab }) => tab.columns()))
      return pages.flatMap((page, tab) =>
        JSON.stringify(page) === JSON.stringify(columns) ? [] : { tab, page, columns },
      )
    }
    await eventually(differences, log.join(', ')).toEqual([])

    const fateOf = (title: string) => {
      const count = observer.titles.filter((other) => other === title).length
      if (count) return count === 1 ? 'applied' : `${title} was applied ${count} times`
      const notice = [...notices].find((text) => text.includes(`“${title}” was not saved`))
      if (!notice) return `${title} was lost`
      // The last is for an edit in a tab that is too old to store it.
      return /No room|has been deleted|It depends on|The user changed/.test(notice)
        ? 'refused'
        : notice
    }
    const fates = taken.map(fateOf)
    const count = (fate: string) => fates.filter((other) => other === fate).length
    if (process.env.SOAK_SEEDS)
      console.log(
        `Seed ${seed}: ${count('applied')} applied, ${count('refused')} refused.`,
        ...devices.map(({ network }) => JSON.stringify(network.met)),
      )
    expect([fates.filter((fate) => fate.includes(' ')), errors], log.join(', ')).toEqual([[], []])
    expect(count('applied')).toBeGreaterThan(STEPS / 20)
  },
)

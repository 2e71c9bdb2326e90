// Two users and a second tab, over every kind of trouble. The rules judge the pages against the
// server, and each edit that a tab reported as stored against the server's answers.
import { deepEqual, ok } from 'node:assert/strict'
import { explore } from 'ulmus/explore'
import { expect, test } from 'vitest'
import { app } from '../app'
import { cardsIn, COLUMNS } from '../model'
import { model } from '../server/api'
import { createDb } from '../server/samples'

type Heard = { type: string; action?; failure? }

/** The actions of each tab in the story being told, with those of the tabs that have closed. */
let heard: Record<string, readonly Heard[]> = {}
const totals = { kept: 0, applied: 0, refused: 0, signedIn: 0 }

const program = {
  ...app,
  browser: { url: '/boards/garden', dom: false },
  server: { ...model, init: () => ((heard = {}), createDb(2, 0)) },
}

async function signIn(ada, { ada2, bob }) {
  await ada.settleAll()
  await ada.submit('Sign in', { Name: 'ada' })
  await bob.submit('Sign in', { Name: 'bob' })
  await ada.settleAll()
  await ada2.visit('/boards/garden')
  await ada.settleAll()
}

/** Bob deletes the card that Ada, who is offline, has open. */
async function clash(ada, tabs) {
  await signIn(ada, tabs)
  await ada.click('link', 'Plant the elm')
  await tabs.bob.click('link', 'Plant the elm')
  await ada.settleAll()
  await ada.offline()
  await tabs.bob.click('button', 'Delete')
}

function checkPage({ page, server, url }) {
  if (!/^\/boards\/garden($|\/)/.test(url) || url.includes('?')) return
  for (const column of COLUMNS) {
    deepEqual(
      page.find(`[aria-label="${column}"] a`).map(({ text }) => text),
      cardsIn(server.boards[0].cards, column).map(({ title }) => title),
    )
  }
}

/** A tab's name starts with its user's, who signs in under that name or as "cy". */
function checkEdits({ name, server, page }) {
  const browser = name.replace(/\d+$/, '')
  const actions = Object.entries(heard).flatMap(([tab, all]) =>
    tab.startsWith(browser) ? all : [],
  )
  const steps = actions.filter(({ type }) => type === 'data').map(({ action }) => action)
  const answers = Object.entries<{ status: number }>(server.answers)
  const isDiscarded = steps.some(({ type }) => type === 'discarded')
  // An edit waits for its own user, while nobody or someone else is signed in.
  const isSignedIn = page.text.includes(`${browser} Sign out`)
  if (isSignedIn) totals.signedIn++

  for (const { type, key, input } of steps) {
    if (type !== 'queued') continue
    const isKept = steps.some((step) => step.type === 'stored' && step.key === key && !step.problem)
    const [, answer] = answers.find(([own]) => own.endsWith(key)) ?? []
    const isShown = actions.some(
      ({ type, failure }) => type === 'failed' && failure.input?.id === input.id,
    )
    if (isKept) totals.kept++
    if (answer?.status === 200) totals.applied++
    else if (isShown) totals.refused++
    else ok(!isKept || isDiscarded || !isSignedIn, `An edit of ${input.id} was lost in silence`)
  }

  const queued = Object.values(heard).flatMap((all) => all.filter(({ action }) => action?.key))
  const keys = new Set(queued.map(({ action }) => action.key))
  ok(
    answers.every(([own]) => keys.has(own.split(' ')[1])),
    'An edit was sent under a second key',
  )
  const applied = server.log.filter(
    ({ fields }) => Object.keys(fields ?? {}).join() !== 'attachment',
  )
  deepEqual(applied.length, answers.filter(([, { status }]) => status === 200).length)
}

test.for([[[]], ['all']] as const)(
  'at rest every page equals the server, and each kept edit was applied once or refused aloud, under the conditions %j',
  { tags: 'long' },
  async ([conditions]) => {
    const fresh = (count: number) => `Card ${count}`
    await explore(program, {
      users: { ada: { tabs: 2 }, bob: {} },
      conditions,
      starts: [signIn, signIn, clash],
      texts: {
        name: ['ada'],
        title: [fresh],
        ...Object.fromEntries(
          COLUMNS.map((column) => [`New card in ${column}`, [fresh, fresh, () => 'x'.repeat(201)]]),
        ),
      },
      invariant: (_, { name, actions }) => void (heard[name] = actions),
      eventually: (_, world) => (checkPage(world), checkEdits(world)),
      stories: Number(process.env.STORIES ?? 60),
      steps: 40,
      seed: Number(process.env.SEED ?? 1),
    })
    expect(Math.min(...Object.values(totals))).toBeGreaterThan(0)
  },
)

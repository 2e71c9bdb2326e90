import { explore } from 'ulmus/explore'
import type { TestProgram } from 'ulmus/testing'
import { SAMPLE_PASSWORD } from '../server/samples'
import { type Action, always, type State } from './rules'
import { conduit, elmToken, exempt } from './world'

async function signOut(app: TestProgram<State, Action>): Promise<void> {
  await app.visit('/settings')
  await app.settle()
  await app.click('button', 'Or click here to logout.')
}

const stay = (): void => {}

export const conduitTexts = {
  email: ['elm@example.com', 'oak@example.com', 'new@example.com'],
  password: [SAMPLE_PASSWORD],
  username: ['sample-elm', 'sample-oak', 'sample-new'],
  title: [(count: number) => `Title ${count}`],
  body: [(count: number) => `Text ${count}`],
  tag: ['elm', 'new'],
}

/** Explores the whole app. The browser starts with an author signed in. */
export const exploreConduit = (options: { seed: number; stories?: number; historyFile?: string }) =>
  explore(conduit({ storage: { jwtToken: elmToken } }), {
    checks: 'all',
    // The rules read the storage to know who is signed in, so it must not be cleared behind the page.
    conditions: ['portal', 'hang', 'rate limit', 'expired session', 'frozen tab'],
    exempt,
    starts: [stay, stay, signOut, stay, stay, (app) => app.visit('/nowhere')],
    texts: conduitTexts,
    invariant: always,
    stories: 270,
    steps: 25,
    ...options,
  })

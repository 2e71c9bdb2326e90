import { explore } from 'ulmus/explore'
import type { TestProgram } from 'ulmus/testing'
import type { Action, State } from '../program'
import { SAMPLE_PASSWORD } from '../server/samples'
import { always, atRest } from './rules'
import { conduit, ELM } from './world'

async function signIn(app: TestProgram<State, Action>): Promise<void> {
  await app.visit('/login')
  await app.submit('Sign in', ELM)
  await app.settle()
}

/** Explores the whole app, for a visitor and, more often, for an author. */
export const exploreConduit = (options: { seed: number; stories?: number; historyFile?: string }) =>
  explore(conduit(), {
    starts: [signIn, () => {}, signIn, signIn, (app) => app.visit('/nowhere'), signIn],
    texts: {
      email: ['elm@example.com', 'oak@example.com', 'new@example.com'],
      password: [SAMPLE_PASSWORD],
      username: ['sample-elm', 'sample-oak', 'sample-new'],
      title: [(count) => `Title ${count}`],
      body: [(count) => `Text ${count}`],
      tag: ['elm', 'new'],
    },
    invariant: always,
    eventually: atRest,
    stories: 300,
    steps: 25,
    ...options,
  })

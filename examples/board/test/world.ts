import type { TestProgram } from 'ulmus/testing'
import { app } from '../app'
import { model } from '../server/api'
import { createDb } from '../server/samples'

export type Tab = Pick<TestProgram<unknown, never>, 'submit' | 'visit' | 'settleAll' | 'page'>

/** The whole app, in a browser and before its own API. */
export const board = () => ({
  ...app,
  browser: { url: '/boards/garden', dom: true },
  server: { ...model, init: () => createDb(4, 0) },
})

/** Signs in Ada and Bob. Ada may have a second tab. */
export async function signInAll(ada: Tab, { ada2, bob }: Readonly<Record<string, Tab>>) {
  await ada.settleAll()
  await ada.submit('Sign in', { Name: 'ada' })
  await bob.submit('Sign in', { Name: 'bob' })
  await ada.settleAll()
  await ada2?.visit('/boards/garden')
  await ada.settleAll()
}

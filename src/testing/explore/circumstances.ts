// What a step may turn out to depend on, as short phrases that leave out the app's data.
import { addressOf } from '../program/browser/documents'
import { controlsOf } from '../program/screen/controls'
import type { Simulation } from '../program/simulation'
import { isTrue } from './outline'
import { sortOrOwn } from './page-offers'

/** What the user has done since the page was loaded. */
export interface Past {
  /** The sorts of step that have written to the server. */
  readonly wrote: readonly string[]
  readonly typed: readonly string[]
  readonly pages: readonly unknown[]
}

export const NO_PAST: Past = { wrote: [], typed: [], pages: [] }

export interface Circumstances {
  /** What the browser keeps, which is all that outlives a load. */
  readonly kept: readonly string[]
  /** That, with the address and the user's past: what a link may carry to the next page. */
  readonly carried: readonly string[]
  /** That, with the controls on the page and their states. */
  readonly all: readonly string[]
}

const STATES = ['aria-disabled', 'aria-pressed', 'aria-expanded', 'aria-selected', 'checked']

/** The names of the browser's cookies and stored items. A session is among them. */
export function keptBy({ device, profile }: Simulation): string[] {
  const { local, session } = profile?.storage ?? { local: [], session: [] }
  return [...device.jar.map(({ name }) => name), ...[...local, ...session].map(([key]) => key)]
}

export function circumstancesOf(tab: Simulation, { wrote, typed }: Past): Circumstances {
  const controls = controlsOf(tab.screen!.drawing())
  const kept = [`keeps ${keptBy(tab).sort()}`]
  const carried = [
    ...kept,
    `at ${tab.host!.page?.name}`,
    ...(addressOf(tab)?.match(/[?&][^=&]*/g) ?? []).map((key) => `asks ${key.slice(1)}`),
    ...wrote.map((sort) => `wrote ${sort}`),
    ...controls
      .filter(({ kind, tag }) => kind === 'field' && typed.includes(tag.attrs.value as string))
      .map((field) => `typed in ${sortOrOwn(field)}`),
  ]
  const shown = controls
    .filter(({ kind }) => kind === 'click')
    .map((one) => `shows ${sortOrOwn(one)} ${STATES.filter((name) => isTrue(one.tag.attrs[name]))}`)
  return { kept, carried, all: [...carried, ...new Set(shown)] }
}

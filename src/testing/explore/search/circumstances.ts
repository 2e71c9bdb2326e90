// Describes what the result of a step may depend on, in short phrases that leave out the app's
// data.
import { addressOf } from '../../program/browser/documents'
import { controlsOf } from '../../program/screen/controls'
import type { Tab } from '../../program/state'
import { categoryOrCreated } from '../moves/on-page'
import { isTrue } from '../observe/outline'

/** What the user has done since the page was loaded. */
export interface Past {
  /** The categories of step that have written to the server. */
  readonly wrote: readonly string[]
  readonly typed: readonly string[]
  readonly pages: readonly unknown[]
}

export const NO_PAST: Past = { wrote: [], typed: [], pages: [] }

export interface Circumstances {
  /** The names of the cookies and stored items, which outlive a load. */
  readonly kept: readonly string[]
  /** `kept`, with the address and the user's past. These still apply on the next page. */
  readonly carried: readonly string[]
  /** The controls on the page with their states, and what has been written. A long path is kept only for a new one of these. */
  readonly major: readonly string[]
  /** `carried`, and the controls. */
  readonly all: readonly string[]
}

const STATES = ['aria-disabled', 'aria-pressed', 'aria-expanded', 'aria-selected', 'checked']

/** The names of the browser's cookies and stored items. A session is among them. */
export function keptBy({ device, profile }: Tab): string[] {
  const { local, session } = profile?.storage ?? { local: [], session: [] }
  return [...device.jar.map(({ name }) => name), ...[...local, ...session].map(([key]) => key)]
}

export function circumstancesOf(tab: Tab, { wrote, typed }: Past): Circumstances {
  const controls = controlsOf(tab.driver!.snapshot())
  const kept = [`keeps ${keptBy(tab).sort()}`]
  const written = wrote.map((category) => `wrote ${category}`)
  const carried = [
    ...kept,
    `at ${tab.host!.page?.name}`,
    ...(addressOf(tab)?.match(/[?&][^=&]*/g) ?? []).map((key) => `asks ${key.slice(1)}`),
    ...written,
    ...controls
      .filter(({ kind, tag }) => kind === 'field' && typed.includes(tag.attrs.value as string))
      .map((field) => `typed in ${categoryOrCreated(field)}`),
    // A library's select is clicked, where the browser's is typed in.
    ...controls
      .filter(({ kind, role, tag }) => kind === 'click' && role === 'combobox' && tag.attrs.value)
      .map((select) => `chose in ${categoryOrCreated(select)}`),
  ]
  const shown = controls.map(
    (one) =>
      `shows ${categoryOrCreated(one)} ${STATES.filter((name) => isTrue(one.tag.attrs[name]))}`,
  )
  return { kept, carried, major: [...written, ...shown], all: [...carried, ...new Set(shown)] }
}

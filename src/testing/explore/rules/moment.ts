// Keeps what a rule can read, so that it can still be read when the story has gone on.
import { sameValue } from '../../../program/same-value'
import { withEnvironment } from '../../program/environment'
import type { PageElement } from '../../program/screen/page-element'
import { copyOf } from '../../program/server/copy'
import type { Tab } from '../../program/state'
import { type Line, outlineOf } from '../observe/outline'
import type { RuleMoment } from './types'

export interface KeptMoment {
  readonly moment: RuleMoment<unknown>
  readonly lines: readonly Line[]
  /** A copy of the server's state, unless that is not plain data. */
  readonly server: unknown
}

const NOT_PLAIN =
  'before.server needs a server whose state is plain data, with no functions or class instances.'

/** The present. What the program lacks, such as a page, throws when it is read. */
export const presentOf = (tab: Tab): RuleMoment<unknown> =>
  withEnvironment({ state: tab.store.getState() }, tab)

export function keepMoment(tab: Tab, last: KeptMoment | undefined): KeptMoment {
  const present = presentOf(tab)
  const { state } = tab.server ?? {}
  const server = last && sameValue(last.server, state) ? last.server : copyOf(state)
  const kept = {
    ...(tab.profile && { url: present.url, storage: present.storage, cookies: present.cookies }),
    ...(tab.driver && { page: present.page }),
  }
  const readServer = (): unknown => {
    if (server === undefined && state !== undefined) throw new TypeError(NOT_PLAIN)
    return server
  }
  const moment: RuleMoment<unknown> = Object.create(present, {
    ...Object.getOwnPropertyDescriptors(kept),
    ...(tab.server && { server: { get: readServer } }),
  })
  return { moment, server, lines: tab.driver ? outlineOf(tab.driver.snapshot()) : [] }
}

function watchElement<Element extends PageElement>(
  element: Element,
  selectors: Map<string, boolean>,
): Element {
  const find = (selector: string): PageElement[] => {
    const found = element.find(selector)
    selectors.set(selector, found.length > 0 || !!selectors.get(selector))
    return found.map((one) => watchElement(one, selectors))
  }
  return Object.create(element, { find: { value: find } })
}

/** The same moment, whose page notes in `selectors` what is looked for. */
export const watchSelectors = (
  moment: RuleMoment<unknown>,
  selectors: Map<string, boolean>,
): RuleMoment<unknown> =>
  Object.create(moment, { page: { get: () => watchElement(moment.page, selectors) } })

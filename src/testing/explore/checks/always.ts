import { snapshotOf, withEnvironment } from '../../program/environment'
import { Unsupported } from '../../program/screen/driver'
import { describeTag, rawText, type Snapshot, tidy } from '../../program/screen/tags'
import type { Tab } from '../../program/state'
import { isQuiet, pendingIn } from '../observe/quiet'
import type { CheckName, SearchConfig } from '../options'

/** What went wrong, as the start of a sentence, and what was thrown or found. */
export interface Fault {
  readonly check: CheckName
  readonly what: string
  readonly thrown?: { readonly error: unknown }
  readonly found?: string
  /** The tab in which it was found. */
  readonly tab?: Tab
  /** Whether the option `exempt` applies to its check. */
  readonly isExemptable?: boolean
}

const BROKEN = /\bundefined\b|\bNaN\b|\[object Object\]/
const READ_ATTRS = ['href', 'src', 'value', 'class', 'title', 'alt', 'placeholder', 'aria-label']

function brokenText({ root, tags }: Snapshot, title: string | undefined): string | undefined {
  if (BROKEN.test(title ?? '')) return `The title is "${title}".`
  for (const tag of [root, ...tags]) {
    if (tag.name === 'script') continue
    if (tag.children.some((child) => typeof child === 'string' && BROKEN.test(child))) {
      return `<${describeTag(tag)}> says "${tidy(rawText(tag)).slice(0, 200)}".`
    }
    for (const name of READ_ATTRS) {
      const value = tag.attrs[name]
      if (value != null && value !== false && BROKEN.test(String(value))) {
        return `<${describeTag(tag)}> has ${name}="${value}".`
      }
    }
  }
}

function checkPage(config: SearchConfig, tab: Tab, isQuiet: boolean): Fault | undefined {
  let snapshot: Snapshot
  try {
    snapshot = snapshotOf(tab)
    if (tab.crashes.length && config.has('throws')) throw tab.crashes[0]
  } catch (error) {
    if (error instanceof Unsupported) throw error
    return {
      check: 'throws',
      what: config.has('throws') ? 'The view threw' : '',
      thrown: { error },
    }
  }
  const [duplicate] = snapshot.duplicateKeys
  if (duplicate && config.has('keys'))
    return { check: 'keys', what: 'A key is repeated', found: duplicate }
  const broken = config.has('text') && brokenText(snapshot, tab.host!.page?.title)
  if (broken) return { check: 'text', what: 'The page shows a missing value', found: broken }
  const busy =
    isQuiet &&
    config.has('busy') &&
    snapshot.tags.find(({ attrs }) => `${attrs['aria-busy']}` === 'true')
  if (busy) {
    const found = `Nothing is in flight, and <${describeTag(busy)}> has aria-busy.`
    return { check: 'busy', what: 'The page is still busy', found }
  }
}

/** Runs the built-in checks and the user's in each open tab. A fault without `what` ends the story and is not reported. */
export function check(config: SearchConfig, { simulation }: Tab): Fault | undefined {
  const isAtRest = isQuiet(simulation)
  for (const tab of simulation.open()) {
    const fault = checkTab(config, tab, isAtRest)
    if (fault) return { ...fault, tab }
  }
}

function checkTab(config: SearchConfig, tab: Tab, isQuiet: boolean): Fault | undefined {
  const { store, actions, driver } = tab
  const [codeError] = tab.server?.codeErrors ?? []
  if (codeError && config.has('throws'))
    return { check: 'throws', what: 'An effect function threw', thrown: { error: codeError } }
  const fault = driver && checkPage(config, tab, isQuiet)
  if (fault) return fault

  const known = { name: tab.name, pending: pendingIn(tab), actions }
  const context = config.rests ? withEnvironment(known, tab) : (known as never)
  for (const name of !isQuiet ? (['invariant'] as const) : (['invariant', 'eventually'] as const)) {
    const what =
      name === 'invariant'
        ? 'The invariant failed'
        : 'All is quiet, and the eventually check failed'
    let result: unknown
    try {
      result = config[name]?.(store.getState(), context)
    } catch (error) {
      if (error instanceof Unsupported) throw error
      return { check: name, what, thrown: { error } }
    }
    if (result instanceof Promise) {
      throw new TypeError(
        `The ${name} check returned a promise. A check is synchronous: remove async.`,
      )
    }
    if (!result && result !== undefined) return { check: name, what }
  }
}

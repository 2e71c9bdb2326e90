import { printBriefly } from '../../../history/print-value'
import type { Rule } from './types'

/** A rule, with what one search has learned of its use. */
export interface NamedRule extends Exclude<Rule<unknown>, (...args: never[]) => unknown> {
  readonly name: string
  hasApplied: boolean
  /** For each selector that it has looked for, whether an element has ever matched. */
  readonly selectors: Map<string, boolean>
}

/** A rule with more unmatched selectors than this makes them from data, and has no mistake to show. */
const MAX_LISTED = 5

const FIELDS = ['check', 'when', 'after', 'always']

/** Checks the option `rules`. */
export function readRules(rules: Readonly<Record<string, Rule<unknown>>> = {}): NamedRule[] {
  if (typeof rules !== 'object' || Array.isArray(rules))
    throw new TypeError("rules must have a name for each rule, as in { 'the total is right': … }.")
  return Object.entries(rules).map(([name, given]) => {
    const rule = typeof given === 'function' ? { check: given } : given
    const refuse = (problem: string): never => {
      throw new TypeError(`The rule "${name}" ${problem}.`)
    }
    const unknown = Object.keys(Object(rule)).find((field) => !FIELDS.includes(field))
    if (typeof rule === 'object' && unknown)
      refuse(`has "${unknown}". Choose from ${FIELDS.join(', ')}`)
    if (typeof rule?.check !== 'function') refuse('must be a function, or have one as its check')
    const { when, after, always } = rule
    if (when !== undefined && typeof when !== 'function')
      refuse(`needs a function as its when, and has ${printBriefly(when)}`)
    if (after !== undefined && typeof after !== 'string' && !(after instanceof RegExp))
      refuse(`needs a text or a RegExp as its after, and has ${printBriefly(after)}`)
    if (after !== undefined && always)
      refuse('has both after, which waits for the replies, and always, which does not')
    return { ...rule, name, hasApplied: false, selectors: new Map() }
  })
}

/** What a pass says of the rules that have looked for something in vain, which may be a mistake. */
export const unmatchedSelectors = (rules: readonly NamedRule[]): string[] =>
  rules.flatMap(({ name, selectors }) => {
    const unmatched = [...selectors].filter(([, hasMatched]) => !hasMatched).map(([one]) => one)
    return unmatched.length && unmatched.length <= MAX_LISTED
      ? [`The rule "${name}" never found an element for: ${unmatched.join(', ')}.`]
      : []
  })

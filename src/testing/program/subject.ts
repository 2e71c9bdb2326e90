import { hasView } from '../../../adapters/root-program'
import { printBriefly } from '../../history/print-value'
import type { Subject } from './state'

/** Whether the program's tabs have a page to use. */
export const hasPage = (subject: Subject): boolean =>
  !!subject.browser && (!!subject.screen || hasView(subject))

/** Checks what a test has given. A `screen` implies a `browser`. */
export function subjectOf(program: unknown): Subject {
  const subject = program as Subject
  const { screen, browser = {} } = subject
  if (screen === undefined) return subject
  if (typeof screen?.mount === 'function') return { ...subject, browser }
  throw new TypeError(
    `screen must have a mount function, and is ${printBriefly(screen)}. Call the function that makes it, as in screen: reactScreen().`,
  )
}

import { printBriefly } from '../../../history/print-value'
import { rawText, type Snapshot, tidy } from '../../program/screen/tags'
import { isNamed, printExchange } from '../observe/observer'
import { isWithin } from '../observe/outline'
import type { CheckContext, Checker } from './checker'

/** A word with a character that has a special meaning in a URL. */
const NEEDS_ESCAPING = /^[\p{L}\d]+[#?&%+][\p{L}\d#+]*$/u

function decoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return ''
  }
}

/**
 * Whether the address contains the text unescaped, so that parsing it does not give the text back.
 */
function loses(address: string, text: string): boolean {
  if (!NEEDS_ESCAPING.test(text) || !address.includes(text)) return false
  // A hash router reads what follows the first sign as a whole URL.
  const { pathname, searchParams } = new URL(address.replace(/^[^#]*#!?(?=\/)/, ''), 'http://app')
  return ![decoded(pathname), ...searchParams.values()].some((part) => part.includes(text))
}

function findLoss({ tags }: Snapshot, exempt: readonly string[]): string | undefined {
  for (const tag of tags) {
    if (tag.name !== 'a' || !/^[/#?]/.test(`${tag.attrs.href}`)) continue
    const [href, text] = [`${tag.attrs.href}`, tidy(rawText(tag))]
    if (loses(href, text) && !isWithin(tag, exempt))
      return `The link ${printBriefly(text)} goes to ${href}, where its text is not escaped.`
  }
}

/**
 * Checks that a link leads to a page, and that a user's text is escaped in the URL of a link or a
 * request.
 */
export function linkChecker({ exempt, staleness }: CheckContext): Checker {
  const typed = new Set<string>()
  let followed: { readonly name: string; readonly href: unknown } | undefined

  return {
    observe({
      tab,
      move,
      control,
      isUserAction,
      isInThisTab,
      wasQuiet,
      isQuiet,
      before,
      after,
      exchanges,
    }) {
      if (move.type === 'type') typed.add(move.text)
      if (move.type === 'submit') for (const text of Object.values(move.texts)) typed.add(text)
      for (const exchange of exchanges) {
        const text = [...typed].find((one) => loses(exchange.request?.url ?? '', one))
        if (text && !isNamed(exchange, exempt))
          return `${printBriefly(text)} is not escaped in ${printExchange(exchange)}.`
      }

      // What the link named may have been deleted meanwhile.
      const isDisturbed =
        move.type === 'change' || exchanges.some((one) => one.before !== undefined)
      if (isDisturbed || isUserAction || (isInThisTab && /^(back|forward)$/.test(move.type)))
        followed = undefined
      if (
        wasQuiet &&
        move.type === 'click' &&
        control?.role === 'link' &&
        !isWithin(control.tag, exempt)
      )
        followed =
          after.address === before.address
            ? undefined
            : { name: control.name, href: control.tag.attrs.href }
      if (followed && isQuiet) {
        const { name, href } = followed
        const { page } = tab.host!
        followed = undefined
        if (page?.name === 'notFound' || (page?.status === 404 && !staleness.isStale()))
          return `The link ${printBriefly(name)} goes to ${href}, which is not found.`
      }
      return after.snapshot === before.snapshot ? undefined : findLoss(after.snapshot, exempt)
    },
  }
}

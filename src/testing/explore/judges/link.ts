import { printBriefly } from '../../../history/print-value'
import { type Drawing, rawText, tidy } from '../../program/screen/tags'
import { isNamed, printExchange } from '../journal'
import { isWithin } from '../outline'
import type { Brief, Judge } from './judge'

/** A word in which a URL gives one of the characters a meaning of its own. */
const NEEDS_ESCAPING = /^[\p{L}\d]+[#?&%+][\p{L}\d#+]*$/u

function decoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return ''
  }
}

/** Whether the address has the text as it is, and no part of it reads back as that text. */
function loses(address: string, text: string): boolean {
  if (!NEEDS_ESCAPING.test(text) || !address.includes(text)) return false
  // A hash router reads what follows the first sign as a whole URL.
  const { pathname, searchParams } = new URL(address.replace(/^[^#]*#!?(?=\/)/, ''), 'http://app')
  return ![decoded(pathname), ...searchParams.values()].some((part) => part.includes(text))
}

function findLoss({ tags }: Drawing, exempt: readonly string[]): string | undefined {
  for (const tag of tags) {
    if (tag.name !== 'a' || !/^[/#?]/.test(`${tag.attrs.href}`)) continue
    const [href, text] = [`${tag.attrs.href}`, tidy(rawText(tag))]
    if (loses(href, text) && !isWithin(tag, exempt))
      return `The link ${printBriefly(text)} goes to ${href}, where its text is not escaped.`
  }
}

/** A link leads to a page, and a user's text survives in the URL of a link or a request. */
export function judgeLink({ exempt, doubts }: Brief): Judge {
  const typed = new Set<string>()
  let followed: { readonly name: string; readonly href: unknown } | undefined

  return {
    see({ tab, move, control, isAct, isOwn, wasQuiet, isQuiet, before, after, exchanges }) {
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
      if (isDisturbed || isAct || (isOwn && /^(back|forward)$/.test(move.type)))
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
        if (page?.name === 'notFound' || (page?.status === 404 && !doubts.isBehind()))
          return `The link ${printBriefly(name)} goes to ${href}, which is not found.`
      }
      return after.drawing === before.drawing ? undefined : findLoss(after.drawing, exempt)
    },
  }
}

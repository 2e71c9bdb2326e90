/** A text that a secret starts with. Texts that start alike get stand-ins that start alike. */
interface Prefix {
  readonly next: Map<string, Prefix>
  /** What stands for its last character. */
  readonly character: string
  isWhole?: boolean
}

const ALPHABETS = [
  'xabcdefghijklmnopqrstuvwyz',
  'XABCDEFGHIJKLMNOPQRSTUVWYZ',
  '0123456789',
  '*!#$%&()+,-./:;<=>?@[]^_{|}~\'"`\\',
  ' ',
]
const FIRST_OTHER = 0x4e00

/** A shorter secret is not looked for inside other texts, where it would be found by chance. */
export const MIN_INSIDE = 4

export interface StandIns {
  /** Notes a secret. A whole one is also looked for inside other texts. */
  readonly add: (text: string, isWhole?: boolean) => void
  /** The stand-in of a secret, or of the start of one. */
  readonly of: (text: string) => string | undefined
  /** Replaces the whole secrets in a text. */
  readonly within: (text: string, least: number, replaced: (standIn: string) => void) => string
}

/**
 * A stand-in has the length of its secret and its kinds of character, and equals another only if the
 * secrets do, so `update` judges it alike. The characters come from the order of arrival alone.
 */
export function createStandIns(): StandIns {
  const root: Prefix = { next: new Map(), character: '' }

  const grow = ({ next }: Prefix, real: string): Prefix => {
    const alphabet = ALPHABETS.find((letters) => letters.includes(real))
    const character = alphabet
      ? alphabet[[...next.keys()].filter((other) => alphabet.includes(other)).length]
      : String.fromCharCode(FIRST_OTHER + next.size)
    return next.set(real, { next: new Map(), character }).get(real)!
  }

  const of: StandIns['of'] = (text) => {
    let standIn = ''
    let prefix: Prefix | undefined = root
    for (let index = 0; index < text.length; index++) {
      if (!(prefix = prefix.next.get(text[index]))) return
      standIn += prefix.character
    }
    return standIn
  }

  return {
    of,
    add(text, isWhole) {
      const last = text.split('').reduce((at, real) => at.next.get(real) ?? grow(at, real), root)
      last.isWhole ||= isWhole
    },
    within(text, least, replaced) {
      let result = ''
      let copied = 0
      for (let from = 0; from < text.length; from++) {
        let end = 0
        let prefix: Prefix | undefined = root
        for (let to = from; (prefix = prefix.next.get(text[to])); to++)
          if (prefix.isWhole) end = to + 1
        if (end - from < Math.min(least, text.length)) continue
        const standIn = of(text.slice(from, end))!
        replaced(standIn)
        result += text.slice(copied, from) + standIn
        copied = end
        from = end - 1
      }
      return result + text.slice(copied)
    },
  }
}

/** Whether a value from a masked file is, or holds, one of that file's stand-ins. */
export function holdsStandIn(value: unknown, standIns: readonly string[]): boolean {
  if (typeof value === 'number') return standIns.includes(String(value))
  return (
    typeof value === 'string' &&
    standIns.some((text) => (text.length < MIN_INSIDE ? value === text : value.includes(text)))
  )
}

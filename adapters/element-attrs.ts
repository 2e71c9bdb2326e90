import { isHookName } from '../src/view/patch/lifecycle'

/** The attribute for a property: `userId` has `user-id`. */
const attributeOf = (name: string): string => name.replace(/[A-Z]/g, '-$&').toLowerCase()

/** The attributes that a property is read from. HTML makes `userid` of a written `userId`. */
export const spellingsOf = (name: string): string[] => [attributeOf(name), name.toLowerCase()]

/** Whether an attr with this default can be written as text. */
export const hasAttribute = (fallback: unknown): boolean =>
  ['string', 'number', 'boolean'].includes(typeof fallback)

/** What an attribute or a property means. Text is read as the type of the default. */
export function readAttr(name: string, given: unknown, fallback: unknown): unknown {
  if (typeof given !== 'string') return given ?? fallback
  if (typeof fallback === 'boolean') return true
  if (typeof fallback !== 'number') return given
  if (given.trim() && Number.isFinite(+given)) return +given
  if (process.env.NODE_ENV !== 'production') {
    console.error(
      `Ulmus: ${attributeOf(name)}=${JSON.stringify(given)} is not a number, so the default, ${fallback}, is used. Write it as 12 or 0.5.`,
    )
  }
  return fallback
}

/** Explains attrs that an element cannot have. Development only. */
export function checkAttrs(names: readonly string[]): void {
  if (typeof HTMLElement === 'undefined') {
    throw new TypeError('createElmishElement needs a DOM. Call it only in the browser.')
  }
  const taken = names.find(
    (name) => name in HTMLElement.prototype || name === 'key' || name === 'dom' || isHookName(name),
  )
  if (taken) {
    throw new TypeError(
      `The attr "${taken}" means something to every element. Give it another name.`,
    )
  }
}

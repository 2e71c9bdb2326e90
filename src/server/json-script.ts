import { isPlain } from '../program/same-value'
import { checkExpansion } from '../url/expansion'
import { createVnode } from '../view/vnode/hyperscript'
import type { Vnode } from '../view/vnode/types'

function refuseLoss(this: unknown, key: string, converted: unknown): unknown {
  const value = (this as Record<string, unknown>)[key]
  const survives =
    typeof value === 'number'
      ? Number.isFinite(value)
      : value === undefined
        ? !!key && !Array.isArray(this)
        : value === null ||
          typeof value === 'string' ||
          typeof value === 'boolean' ||
          isPlain(value)
  if (survives) return converted
  const found =
    typeof value === 'number' || !value ? String(value) : `a ${(value as object).constructor.name}`
  throw new TypeError(
    `JSON cannot carry ${found}${key && `, found at "${key}"`}. Turn it into plain data first.`,
  )
}

/**
 * A `<script type="application/json">` that hands data to the page, whatever text it holds. Read it
 * with `JSON.parse(document.getElementById(id).textContent)`. What JSON would damage, such as a
 * Date or a Map, is refused.
 */
export function jsonScript(id: string, data: unknown): Vnode {
  checkExpansion(data, 'The data of jsonScript', 1_100_000)
  const json = JSON.stringify(data, refuseLoss).replaceAll('<', '\\u003C')
  return createVnode('script', { type: 'application/json', id }, json) as unknown as Vnode
}

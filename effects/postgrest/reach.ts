/** Whether a filter holds for every row, for none, or depends on the row. */
type Reach = boolean | undefined

const not = (reach: Reach): Reach => (reach === undefined ? reach : !reach)
const every = (all: Reach[]): Reach =>
  all.includes(false) ? false : all.every(Boolean) || undefined

/** What an empty operand makes of an operator, also inside a pattern such as `*${text}*`. */
function reachOfTest(operator: string, operand: unknown): Reach {
  const text = Array.isArray(operand) && !operand.length ? '{}' : operand
  if (typeof text !== 'string') return
  // An empty array, JSON object, JSON list or range.
  const isEmptySet = /^\s*(\{\s*\}|\[\s*\]|empty)\s*$/i.test(text)
  if (/^i?like$/.test(operator)) return /^[*%]+$/.test(text) || undefined
  if (/^i?match$/.test(operator)) {
    const matchesAll = (branch: string): boolean =>
      /^\^?(\.\*|\(\))*\$?$/.test(branch) && !/^\^(\(\))*\$$/.test(branch)
    return text.split(/(?<!\\)\|(?![^(]*\)|[^[]*\])/).some(matchesAll) || undefined
  }
  if (operator.endsWith('fts')) return /[\p{L}\p{N}]/u.test(text) && undefined
  if (operator === 'includes' || operator === 'gte') return !text || undefined
  if (operator === 'lt') return text ? undefined : false
  if (operator === 'cs') return isEmptySet || undefined
  if (/^(in|ov|s[lr]|nx[lr]|adj)$/.test(operator)) return isEmptySet ? false : undefined
}

const reachOfCondition = (condition: object): Reach =>
  every(
    Object.entries(condition).map(([operator, operand]) =>
      operator === 'not' ? not(reachOfCondition(operand)) : reachOfTest(operator, operand),
    ),
  )

/** Takes a filter that `filterFields` has accepted as strict. */
export const reachOf = (filter: object): Reach =>
  every(
    Object.entries(filter).map(([key, value]): Reach => {
      if (key === 'not') return not(reachOf(value))
      if (key === 'and') return every(value.map(reachOf))
      if (key === 'or') return not(every(value.map(reachOf).map(not)))
      return reachOfCondition(value)
    }),
  )

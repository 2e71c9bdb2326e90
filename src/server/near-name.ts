/** Whether two names differ only by case, or by one slip: a letter missing, added, changed or swapped. */
export function isNear(one: string, other: string): boolean {
  const [a, b] = [one.toLowerCase(), other.toLowerCase()]
  let at = 0
  while (at < a.length && a[at] === b[at]) at++
  const endAlike = (skipA: number, skipB: number): boolean =>
    a.slice(at + skipA) === b.slice(at + skipB)
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && endAlike(2, 2)
  return isSwap || endAlike(1, 0) || endAlike(0, 1) || endAlike(1, 1)
}

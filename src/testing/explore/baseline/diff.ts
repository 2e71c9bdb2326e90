// The difference between two lists of lines, or of words.

/** Removes `removed` items at `from` in the old list, and adds `added` items at `to` in the new one. */
export interface Hunk {
  readonly from: number
  readonly removed: number
  readonly to: number
  readonly added: number
}

/** Past this size of the table, which takes 8 MB, everything between the common ends is one hunk. */
const MAX_CELLS = 4_000_000

/** The hunks that remain beside a longest common subsequence. */
export function diff(old: readonly string[], now: readonly string[]): Hunk[] {
  let [start, oldEnd, nowEnd] = [0, old.length, now.length]
  while (start < oldEnd && start < nowEnd && old[start] === now[start]) start++
  while (start < oldEnd && start < nowEnd && old[oldEnd - 1] === now[nowEnd - 1]) {
    oldEnd--
    nowEnd--
  }
  const [rows, columns] = [oldEnd - start, nowEnd - start]
  if (!rows && !columns) return []
  if (!rows || !columns || rows * columns > MAX_CELLS)
    return [{ from: start, removed: rows, to: start, added: columns }]

  // Each cell has the length of the longest common subsequence from that row and column on.
  const table = new Uint16Array((rows + 1) * (columns + 1))
  const cell = (row: number, column: number): number => row * (columns + 1) + column
  const isSame = (row: number, column: number): boolean =>
    row < rows && column < columns && old[start + row] === now[start + column]
  for (let row = rows; row--;)
    for (let column = columns; column--;)
      table[cell(row, column)] = isSame(row, column)
        ? table[cell(row + 1, column + 1)] + 1
        : Math.max(table[cell(row + 1, column)], table[cell(row, column + 1)])

  const hunks: Hunk[] = []
  for (let row = 0, column = 0; row < rows || column < columns; row++, column++) {
    const [firstRow, firstColumn] = [row, column]
    while ((row < rows || column < columns) && !isSame(row, column)) {
      const isRemoval =
        column === columns ||
        (row < rows && table[cell(row + 1, column)] >= table[cell(row, column + 1)])
      if (isRemoval) row++
      else column++
    }
    const [removed, added] = [row - firstRow, column - firstColumn]
    if (removed || added)
      hunks.push({ from: start + firstRow, removed, to: start + firstColumn, added })
  }
  return hunks
}

/** Numbers, words and single marks. */
export const wordsOf = (line: string): string[] => line.match(/\d+(?:[.,]\d+)*|\p{L}+|\S/gu) ?? []

/** The place of a line in the old page and in the new. It lacks one if it was added or removed. */
export interface LineChange {
  readonly from?: number | undefined
  readonly to?: number | undefined
}

/** How many lines of a hunk are compared with each other, to find which became which. */
const MAX_PAIRED = 60

/** The share of two lines' words that they have in common. One number is as good as another. */
function likeness(a: string, b: string): number {
  const [first, second] = [a, b].map(
    (line) => new Set(wordsOf(line).map((word) => (/^\d/.test(word) ? '0' : word))),
  )
  const shared = [...first].filter((word) => second.has(word)).length
  return (2 * shared) / (first.size + second.size || 1)
}

function pairUp(old: readonly string[], now: readonly string[], hunk: Hunk): LineChange[] {
  const { from, removed, to, added } = hunk
  const range = (start: number, length: number): number[] =>
    Array.from({ length }, (_, index) => start + index)
  if (removed === added)
    return range(0, added).map((index) => ({ from: from + index, to: to + index }))

  const [gone, come] = [new Set(range(from, removed)), new Set(range(to, added))]
  const pairs = range(from, Math.min(removed, MAX_PAIRED))
    .flatMap((from) => range(to, Math.min(added, MAX_PAIRED)).map((to) => ({ from, to })))
    .map((pair) => ({ ...pair, score: likeness(old[pair.from], now[pair.to]) }))
    .filter(({ score }) => score >= 0.5)
    .sort((a, b) => b.score - a.score)
  const changes: LineChange[] = []
  for (const { from, to } of pairs) {
    if (!gone.has(from) || !come.has(to)) continue
    gone.delete(from)
    come.delete(to)
    changes.push({ from, to })
  }
  return [...[...gone].map((from) => ({ from })), ...changes, ...[...come].map((to) => ({ to }))]
}

/** The lines that differ between two pages, each paired with the line that it most likely became. */
export const changedLines = (old: readonly string[], now: readonly string[]): LineChange[] =>
  diff(old, now).flatMap((hunk) => pairUp(old, now, hunk))

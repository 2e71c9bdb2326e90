// Writes each page of a baseline as edits of an earlier page. An edit is placed by the lines around
// it, and never by a count from the top, so a change to the app changes few lines of the file.
import { diff } from './diff'
import { pageOf, type Seen } from './recording'

/**
 * Lines that start with `-` are removed, with `+` are added, and with a space are kept. A number
 * before them says how many earlier places that fit are passed over. With no line to find, it adds
 * at the end.
 */
export type Edit = readonly (string | number)[]

/** A page, as the step that it is like and what differs. With no `like`, it edits an empty page. */
export interface Encoded {
  readonly like?: string
  readonly edits?: readonly Edit[]
}

/** The places from `start` on at which the page has these lines. */
function placesOf(page: Seen, wanted: readonly string[], start: number): number[] {
  const places: number[] = []
  for (let at = start; at + wanted.length <= page.length; at++)
    if (wanted.every((line, index) => page[at + index] === line)) places.push(at)
  return places
}

const soughtBy = (lines: readonly string[]): string[] =>
  lines.filter((line) => line[0] !== '+').map((line) => line.slice(1))

export function applyEdits(base: Seen, edits: readonly Edit[]): Seen {
  const page: string[] = []
  let cursor = 0
  for (const edit of edits) {
    const lines = edit.filter((line) => typeof line === 'string')
    const sought = soughtBy(lines)
    const passed = typeof edit[0] === 'number' ? edit[0] : 0
    const place = sought.length ? placesOf(base, sought, cursor)[passed] : base.length
    if (place === undefined) throw new Error(`An edit does not fit its page: ${lines[0]}`)
    const start = place + +(lines[0][0] === ' ')
    page.push(...base.slice(cursor, start))
    page.push(...lines.filter((line) => line[0] === '+').map((line) => line.slice(1)))
    cursor = start + lines.filter((line) => line[0] === '-').length
  }
  return [...page, ...base.slice(cursor)]
}

/** `counts` says how many pages have each line. */
function editsBetween(base: Seen, page: Seen, counts: ReadonlyMap<string, number>): Edit[] {
  let cursor = 0
  return diff(base, page).map(({ from, removed, to, added }) => {
    const lines = [
      ...base.slice(from, from + removed).map((line) => `-${line}`),
      ...page.slice(to, to + added).map((line) => `+${line}`),
    ]
    // An insertion is placed by the rarer of its neighbours, since a common one belongs to a header or
    // a footer, beside which new lines are often put.
    const [above, below] = [base[from - 1], base[from]]
    const countOf = (line: string | undefined): number => counts.get(line!) ?? Infinity
    const isPlacedByAbove = !removed && countOf(above) < countOf(below)
    if (isPlacedByAbove) lines.unshift(` ${above}`)
    else if (!removed && below !== undefined) lines.push(` ${below}`)
    const sought = soughtBy(lines)
    const passed = sought.length && placesOf(base, sought, cursor).indexOf(from - +isPlacedByAbove)
    cursor = from + removed
    return passed ? [passed, ...lines] : lines
  })
}

/** How many earlier pages at the same address are tried as the one to edit. */
const MAX_CANDIDATES = 200

interface Written {
  readonly label: string
  readonly page: Seen
  readonly lines: ReadonlySet<string>
}

function distance(a: Written, b: Written): number {
  let shared = 0
  for (const line of a.lines) if (b.lines.has(line)) shared++
  return a.page.length + b.page.length - 2 * shared
}

/** Returns the function that encodes the next of these pages, under the label that later ones refer to. */
export function createEncoder(pages: readonly Seen[]): (page: Seen, label: string) => Encoded {
  const counts = new Map<string, number>()
  for (const page of pages)
    for (const line of new Set(page)) counts.set(line, (counts.get(line) ?? 0) + 1)
  const byText = new Map<string, Written>()
  const byAddress = new Map<string, Written[]>()
  let previous: Written | undefined

  return (page, label) => {
    const text = JSON.stringify(page)
    if (byText.has(text)) return { like: (previous = byText.get(text)!).label }
    const written = { label, page, lines: new Set(page) }
    const others = byAddress.get(pageOf(page)) ?? []
    let base = previous
    let least = base ? distance(base, written) : Infinity
    for (const other of others.slice(-MAX_CANDIDATES)) {
      const far = distance(other, written)
      if (far < least) [base, least] = [other, far]
    }
    others.push(written)
    byAddress.set(pageOf(page), others)
    byText.set(text, (previous = written))
    return {
      ...(base && { like: base.label }),
      edits: editsBetween(base?.page ?? [], page, counts),
    }
  }
}

// Tells the differences of two pages apart, so that one change to the app is reported once, however
// many pages show it, and never hides another.
import { withoutNumbers } from '../play/loosely'
import { changedLines, diff, type LineChange, wordsOf } from './diff'
import { destinationOf, isAddress, isRequest, pageOf, type Seen, VARIES } from './recording'

export interface Difference {
  /** It is equal for differences that most likely have one cause. */
  readonly key: string
  /** The line as it was recorded, and as it is now. */
  readonly old?: string | undefined
  readonly now?: string | undefined
  /** What to print, for a difference that is not one line. */
  readonly note?: string
  /** The nearest line above with a word in it, which says what a bare number is. */
  readonly above?: string | undefined
  /** Whether words were added or replaced. Numbers, removals and order depend more on the story. */
  readonly isWording: boolean
}

const MAX_LINE = 200

/** More numbers than this in a row are a list of one kind. */
const MAX_COLUMNS = 8

const hasWord = (line: string): boolean => /\p{L}/u.test(line)

/** A request, without the data in its body. */
const shapeOf = (line: string): string =>
  withoutNumbers(isRequest(line) ? line.replace(/:"(?:[^"\\]|\\.)*"/g, ':""') : line)

/** A request can have become only the same request with other data. */
const isSameKind = (a: string, b: string): boolean =>
  isRequest(a) || isRequest(b) ? destinationOf(a) === destinationOf(b) : true

/** How many lines are shown of a list whose order has changed. */
const ORDER_SHOWN = 4

function reordering(recorded: Seen, seen: Seen, moved: ReadonlySet<string>): Difference {
  const shared = (lines: Seen, others: Seen): Seen => lines.filter((line) => others.includes(line))
  const [old, now] = [shared(recorded, seen), shared(seen, recorded)]
  const parting = old.findIndex((line, at) => line !== now[at])
  const start = parting < 0 ? old.findIndex((line) => moved.has(line)) : parting
  const print = (sign: string, lines: Seen): string[] =>
    lines.slice(start, start + ORDER_SHOWN).map((line) => `  ${sign} ${line.slice(0, MAX_LINE)}`)
  const note = ['  The order has changed:', ...print('-', old), ...print('+', now)].join('\n')
  return { key: `order on ${pageOf(seen)}`, note, isWording: false }
}

/** What has changed within one line. A new word and a new number are separate differences. */
function changesWithin(old: string, now: string, place: string): [string, boolean][] {
  const [before, after] = [wordsOf(old), wordsOf(now)]
  const numbersIn = (words: string[]): string => words.filter((word) => /^\d/.test(word)).join()
  const [masked, maskedNow] = [before, after].map((words) => words.map(withoutNumbers))
  const changes = diff(masked, maskedNow).map(({ from, removed, to, added }): [string, boolean] => [
    `${masked.slice(from, from + removed).join(' ')} → ${maskedNow.slice(to, to + added).join(' ')}`,
    maskedNow.slice(to, to + added).some(hasWord),
  ])
  if (numbersIn(before) !== numbersIn(after)) changes.push([`number in ${place}`, false])
  return changes.length ? changes : [[`spacing in ${place}`, false]]
}

/** What a story has typed is its own data, and is no reason to call two differences distinct. */
function withoutTexts(line: string, typed: readonly string[]): string {
  for (const text of typed)
    for (const form of [
      JSON.stringify(text).slice(1, -1),
      text,
      encodeURIComponent(text.replace(/\p{Cs}/gu, '')),
    ])
      line = line.replaceAll(form, '…')
  return line
}

/** `typed` are the texts that the story has entered, the longest first. */
export function differencesOf(recorded: Seen, seen: Seen, typed: readonly string[]): Difference[] {
  const changes = changedLines(recorded, seen)
    .filter(({ from }) => recorded[from!] !== VARIES)
    .flatMap(({ from, to }): LineChange[] =>
      from === undefined || to === undefined || isSameKind(recorded[from], seen[to])
        ? [{ from, to }]
        : [{ from }, { to }],
    )
  const page = pageOf(seen)
  const gone = new Set(changes.map(({ from }) => recorded[from!]))
  const come = new Set(changes.map(({ to }) => seen[to!]))

  function keysOf({ from, to }: LineChange, position: string): [string, boolean][] {
    const [old, now] = [recorded[from!], seen[to!]]
    // A line with words says what it is. A bare number is known by its position.
    const placeOf = (line: string): string =>
      shapeOf(withoutTexts(hasWord(line) ? line : `${line} ${position}`, typed))
    if (old === undefined) return [[`added ${placeOf(now)}`, hasWord(now)]]
    if (now === undefined) return [[`removed ${placeOf(old)}`, false]]
    const masked = [old, now].map((line) => withoutTexts(line, typed))
    if (masked[0] === masked[1]) return [[`text in ${placeOf(now)}`, false]]
    return changesWithin(masked[0], masked[1], placeOf(now))
  }

  const hasMoved = ({ from, to }: LineChange): boolean =>
    (from === undefined || come.has(recorded[from])) && (to === undefined || gone.has(seen[to]))
  const moved = new Set(
    changes.filter(hasMoved).map(({ from, to }) => recorded[from!] ?? seen[to!]),
  )
  const others = changes
    .filter((change) => !hasMoved(change))
    .flatMap((change): Difference[] => {
      const { from, to } = change
      const lines = to === undefined ? recorded.slice(0, from) : seen.slice(0, to)
      const label = lines.findLastIndex((one) => hasWord(one) && !isRequest(one) && !isAddress(one))
      const found = { old: recorded[from!], now: seen[to!], above: lines[label] }
      // The numbers of one row, such as a price and a sum, are told apart by a mark for each line between.
      const position = `${'>'.repeat(Math.min(lines.length - label, MAX_COLUMNS))} ${lines[label] ?? page}`
      return keysOf(change, position).map(([key, isWording]) => ({ key, isWording, ...found }))
    })
  return moved.size ? [reordering(recorded, seen, moved), ...others] : others
}

/** As `-` and `+` lines. A long pair is shown from just before the place where it differs. */
export function printDifferences(differences: readonly Difference[]): string {
  const printed = differences.map(({ old, now, above, note }) => {
    if (note) return note
    const letters = [...(now ?? '')]
    const parting = old && now ? [...old, ''].findIndex((letter, at) => letter !== letters[at]) : 0
    const start = Math.max(old?.length ?? 0, now?.length ?? 0) > MAX_LINE ? parting - 40 : 0
    const print = (sign: string, line: string | undefined, from = 0): string[] =>
      line === undefined
        ? []
        : [
            `  ${sign} ${from > 0 ? '…' : ''}${[...line].slice(Math.max(from, 0)).slice(0, MAX_LINE).join('')}`,
          ]
    const context = hasWord(now ?? old!) ? [] : print(' ', above)
    return [...context, ...print('-', old, start), ...print('+', now, start)].join('\n')
  })
  return [...new Set(printed)].join('\n')
}

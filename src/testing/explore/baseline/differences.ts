// Tells the differences of two pages apart, so that one change to the app is reported once, however
// many pages show it, and never hides another.
import { withoutNumbers } from '../play/loosely'
import { changedLines, diff, type LineChange, wordsOf } from './diff'
import { isAddress, isRequest, pageOf, type Seen, VARIES } from './recording'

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

const hasWord = (line: string): boolean => /\p{L}/u.test(line)

/** A request, without the data in its body. */
const shapeOf = (line: string): string =>
  withoutNumbers(isRequest(line) ? line.replace(/:"(?:[^"\\]|\\.)*"/g, ':""') : line)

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
  const changes = changedLines(recorded, seen).filter(({ from }) => recorded[from!] !== VARIES)
  const page = pageOf(seen)
  const gone = new Set(changes.map(({ from }) => recorded[from!]))
  const come = new Set(changes.map(({ to }) => seen[to!]))

  function keysOf({ from, to }: LineChange, above = page): [string, boolean][] {
    const [old, now] = [recorded[from!], seen[to!]]
    if ((old === undefined || come.has(old)) && (now === undefined || gone.has(now)))
      return [[`order on ${page}`, false]]
    // A line with words says what it is. A bare number is known by the line above it.
    const placeOf = (line: string): string =>
      shapeOf(withoutTexts(hasWord(line) ? line : `${line} below ${above}`, typed))
    if (old === undefined) return [[`added ${placeOf(now)}`, hasWord(now)]]
    if (now === undefined) return [[`removed ${placeOf(old)}`, false]]
    const masked = [old, now].map((line) => withoutTexts(line, typed))
    if (masked[0] === masked[1]) return [[`text in ${placeOf(now)}`, false]]
    return changesWithin(masked[0], masked[1], placeOf(now))
  }

  return changes.flatMap((change) => {
    const { from, to } = change
    const lines = to === undefined ? recorded.slice(0, from) : seen.slice(0, to)
    const above = lines.findLast((line) => hasWord(line) && !isRequest(line) && !isAddress(line))
    const found = { old: recorded[from!], now: seen[to!], above }
    return keysOf(change, above).map(([key, isWording]) => ({ key, isWording, ...found }))
  })
}

const MAX_LINE = 200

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

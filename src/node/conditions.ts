// Conditional requests and ranges, by sections 13 and 14 of RFC 9110.

/** What a client can know a file by. */
export interface Validators {
  /** A strong entity tag, with its quotes. */
  readonly etag: string
  /** In milliseconds, rounded down to a second as `Last-Modified` is. */
  readonly modified: number
}

/** An HTTP date in any of its three forms, or `NaN`, which makes every comparison false. */
function timeOf(header: string | null): number {
  if (/^\w+, \d\d[ -]\w{3}[ -]\d+ [\d:]{8} GMT$/.test(header ?? '')) return Date.parse(header!)
  return /^\w{3} \w{3} [ \d]\d [\d:]{8} \d{4}$/.test(header ?? '')
    ? Date.parse(`${header} GMT`)
    : NaN
}

const lists = (header: string, ...tags: string[]): boolean =>
  header === '*' || !!header.match(/(W\/)?"[^"]*"/g)?.some((tag) => tags.includes(tag))

/** The status of a GET or HEAD whose condition is false. A tag overrules the date that goes with it. */
export function unmetStatus(
  headers: Headers,
  { etag, modified }: Validators,
): 304 | 412 | undefined {
  const [match, noneMatch] = [headers.get('if-match'), headers.get('if-none-match')]
  const hasChanged =
    match === null ? modified > timeOf(headers.get('if-unmodified-since')) : !lists(match, etag)
  if (hasChanged) return 412
  const isKnown =
    noneMatch === null
      ? modified <= timeOf(headers.get('if-modified-since'))
      : lists(noneMatch, etag, `W/${etag}`)
  return isKnown ? 304 : undefined
}

/**
 * The first and last byte that a request asks for. Safari plays no media without these. A server may
 * ignore ranges, and for several, or for one that is malformed, the result is the whole file.
 */
export function rangeOf(
  { method, headers }: Request,
  { etag, modified }: Validators,
  size: number,
): readonly [start: number, end: number] | 'whole' | 'unsatisfiable' {
  const condition = headers.get('if-range') ?? etag
  const isSameFile = condition === etag || timeOf(condition) === modified
  const asked = /^bytes=(.*)/i.exec(headers.get('range') ?? '')?.[1].match(/[^,\s]+/g)
  if (method !== 'GET' || !isSameFile || !asked || !size) return 'whole'

  const ranges: [number, number][] = []
  for (const one of asked) {
    const [, first, last] = /^(\d*)-(\d*)$/.exec(one) ?? []
    if ((!first && !last) || (first && last && +last < +first)) return 'whole'
    const start = first ? +first : Math.max(size - +last, 0)
    if (start < size) ranges.push([start, Math.min(first && last ? +last : size, size - 1)])
  }
  return ranges.length > 1 ? 'whole' : (ranges[0] ?? 'unsatisfiable')
}

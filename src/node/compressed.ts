// The compressed copies that a build writes beside its files.
import { createHash } from 'node:crypto'

export const EXTENSIONS = { br: '.br', gzip: '.gz' } as const
export type Coding = keyof typeof EXTENSIONS

export interface Compressed {
  /** The tag of the file that they were made from. If it has another by now, they are out of date. */
  readonly etag: string
  /** The smallest comes first. */
  readonly codings: readonly Coding[]
}

export const tagOf = (content: string | Uint8Array): string =>
  `"${createHash('sha256').update(content).digest('base64url').slice(0, 22)}"`

/** The coding that an `Accept-Encoding` likes best, if it likes any (RFC 9110, section 12.5.3). */
export function chooseCoding(
  accepted: string | null,
  codings: readonly Coding[],
): Coding | undefined {
  const weights = new Map(
    (accepted ?? '')
      .toLowerCase()
      .split(',')
      .map((one) => one.split(/;\s*q\s*=/))
      .map(([name, weight = '1']) => [name.trim().replace('x-gzip', 'gzip'), Number(weight) || 0]),
  )
  const weightOf = (name: string): number => weights.get(name) ?? weights.get('*') ?? 0
  const [best] = codings.toSorted((a, b) => weightOf(b) - weightOf(a))
  return weightOf(best) > 0 && weightOf(best) >= weightOf('identity') ? best : undefined
}

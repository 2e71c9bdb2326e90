// How the panel takes an encoded state apart, and lines it up with the one before.
import { commonEnds } from '../../src/history/changes'
import { printBriefly } from '../../src/history/print-value'
import { decode, type Json, type JsonObject, tagOf } from '../../src/history/value-json'

/** A member in two states. It is missing from one if it was added or removed. */
export interface Member {
  readonly label: string
  readonly before: Json | undefined
  readonly after: Json | undefined
}

export interface Branch {
  readonly kind: 'Array' | 'Set' | 'Map' | 'Object'
  readonly content: readonly Json[] | JsonObject
}

export function branchOf(json: Json | undefined): Branch | undefined {
  if (typeof json !== 'object' || !json) return
  if (Array.isArray(json)) return { kind: 'Array', content: json }
  const tag = tagOf(json)
  if (!tag) return { kind: 'Object', content: json }
  const content = (json as JsonObject)[tag] as Json[]
  if (tag === '$set' || tag === '$map') return { kind: tag === '$set' ? 'Set' : 'Map', content }
}

export const print = (json: Json, length?: number): string => printBriefly(decode(json), length)

/** Lines up two lists by what they share at their ends, so one removal marks one member. */
function pairLists(before: readonly Json[], after: readonly Json[]): Member[] {
  const [, tail] = commonEnds(before, after)
  const [oldEnd, newEnd] = [before.length - tail, after.length - tail]
  const members: Member[] = []
  for (let index = 0; index < Math.max(oldEnd, newEnd); index++) {
    members.push({
      label: String(index),
      before: index < oldEnd ? before[index] : undefined,
      after: index < newEnd ? after[index] : undefined,
    })
  }
  for (let index = newEnd; index < after.length; index++) {
    members.push({ label: String(index), before: after[index], after: after[index] })
  }
  return members
}

export function pairMembers(before: Branch, after: Branch): Member[] {
  if (after.kind === 'Array' || after.kind === 'Set') {
    return pairLists(before.content as Json[], after.content as Json[])
  }
  const [old, now] = [before, after].map(
    ({ kind, content }) =>
      new Map(
        kind === 'Map'
          ? (content as [Json, Json][]).map(([key, value]) => [print(key), value])
          : Object.entries(content).map(([key, value]) => [key.replace(/^\$/, ''), value]),
      ),
  )
  return [...new Set([...now.keys(), ...old.keys()])].map((label) => ({
    label,
    before: old.get(label),
    after: now.get(label),
  }))
}

/** A seeded generator of random choices. */
export interface Random {
  /** From 0 up to 1. */
  readonly next: () => number
  readonly chance: (probability: number) => boolean
  readonly pick: <Member>(members: readonly Member[]) => Member
  readonly weighted: <Member>(
    members: readonly Member[],
    weightOf: (member: Member) => number,
  ) => Member
}

export function createRandom(seed: number): Random {
  let count = seed | 0
  const next = (): number => {
    count = (count + 0x9e3779b9) | 0
    let bits = Math.imul(count ^ (count >>> 16), 0x85ebca6b)
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32
  }
  return {
    next,
    chance: (probability) => next() < probability,
    pick: (members) => members[Math.floor(next() * members.length)],
    weighted(members, weightOf) {
      const weights = members.map(weightOf)
      let left = next() * weights.reduce((sum, weight) => sum + weight, 0)
      return members.find((_, index) => (left -= weights[index]) < 0) ?? members[0]
    },
  }
}

/** The values of a longest increasing subsequence, last first. */
export function longestIncreasing(values: readonly number[]): number[] {
  /** For each length, where the run of that length with the lowest last value ends. */
  const ends: number[] = []
  const predecessors = values.map((value, index) => {
    let low = 0
    let high = ends.length
    while (low < high) {
      const middle = (low + high) >> 1
      if (values[ends[middle]] < value) low = middle + 1
      else high = middle
    }
    ends[low] = index
    return ends[low - 1]
  })
  const run = []
  for (let index = ends.at(-1); index !== undefined; index = predecessors[index])
    run.push(values[index])
  return run
}

/** The values of a longest increasing subsequence, last first. */
export function longestIncreasing(values: readonly number[]): number[] {
  /** For each length, where the run of that length with the lowest last value ends. */
  const ends: number[] = []
  const predecessors = values.map((value, index) => {
    let high = ends.length
    // In a list that is nearly in order, most values extend the longest run.
    let low = high && values[ends[high - 1]] < value ? high : 0
    while (low < high) {
      const middle = (low + high) >> 1
      if (values[ends[middle]] < value) low = middle + 1
      else high = middle
    }
    ends[low] = index
    return low ? ends[low - 1] : -1
  })
  const run = []
  for (let index = ends.at(-1) ?? -1; index >= 0; index = predecessors[index])
    run.push(values[index])
  return run
}

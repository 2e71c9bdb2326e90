import fc from 'fast-check'

// Property tests repeat exactly. SEED=… RUNS=… npx vitest run searches further.
fc.configureGlobal({
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 100),
})

// So does a search with no seed of its own, such as the template's, in this process or a child.
process.env.ULMUS_SEED = process.env.SEED ?? '1'

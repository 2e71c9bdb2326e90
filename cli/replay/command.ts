import { type AppOptions, loadApp } from './app'
import { explain, titleOf } from './explain'
import { findFault } from './find-fault'
import { quietly } from './play'
import { printTest, saveTest } from './print-test'
import { readRecordingFile } from './read-file'
import { rerun } from './rerun'

export const DEFAULT_STEPS = 10

interface ReplayOptions extends AppOptions {
  readonly out?: string | undefined
  readonly steps?: string | undefined
}

/** What to tell the user, and the test, if the fault recurs and no file was named for it. */
interface Replayed {
  readonly recurs: boolean
  readonly notes: string
  readonly test?: string
}

export async function replayFile(file: string, options: ReplayOptions): Promise<Replayed> {
  const { out, steps = `${DEFAULT_STEPS}` } = options
  if (!/^[1-9]\d*$/.test(steps))
    throw new Error(`--steps takes a number from 1, and got "${steps}".`)
  const recording = readRecordingFile(file)
  return quietly(async () => {
    const app = await loadApp(options)
    try {
      const again = rerun(app, recording)
      const found = await findFault(app, recording, again, Number(steps))
      const notes = explain(recording, again, found)
      if (!found) return { recurs: false, notes }
      const test = printTest(app, { ...found, title: titleOf(found), initial: again.initial }, out)
      if (out === undefined) return { recurs: true, notes, test }
      saveTest(out, test)
      return { recurs: true, notes: `${notes}\nThe test is in ${out}.` }
    } finally {
      await app.close()
    }
  })
}

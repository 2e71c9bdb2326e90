import { readFileSync, statSync } from 'node:fs'
import { checkSize, readHistory } from '../../src/history/history-file'
import type { Recording } from '../../src/history/recording'

/** Reads a report or a history. Its errors name the file and the cause. */
export function readRecordingFile(path: string): Recording {
  try {
    const stats = statSync(path, { throwIfNoEntry: false })
    if (!stats) throw new Error('There is no such file.')
    if (!stats.isFile()) throw new Error('It is not a file.')
    checkSize(stats.size)
    const recording = readHistory(readFileSync(path))
    const { whyEmpty } = recording.report ?? {}
    if (whyEmpty) throw new Error(`The report has no steps, because ${whyEmpty}.`)
    return recording
  } catch (cause) {
    throw new Error(`Cannot read ${path}. ${(cause as Error).message}`, { cause })
  }
}

import { restart, show } from '../../src/history/history'
import { checkSize, readHistory, writeHistory } from '../../src/history/history-file'
import type { Recorder } from '../recorder'
import { performChecked, withCode } from '../../src/history/recording'
import type { PanelPorts } from './program'

const countSteps = (count: number): string =>
  `${count.toLocaleString('en')} step${count === 1 ? '' : 's'}`

export function createPorts(
  { history, update, edit, watchers }: Recorder,
  initial: unknown,
  name: string,
): PanelPorts {
  return {
    // However fast actions come, the panel is drawn once a frame.
    watch(changed) {
      let frame = 0
      const watcher = (): void => {
        frame ||= requestAnimationFrame(() => {
          frame = 0
          changed()
        })
      }
      watchers.add(watcher)
      return () => {
        watchers.delete(watcher)
        if (frame) cancelAnimationFrame(frame)
      }
    },

    travel: (position) => edit(() => show(history, Math.max(0, position))),

    async exportFile() {
      const link = document.createElement('a')
      link.download = `${name.toLowerCase().replace(/[^\p{L}\d]+/gu, '-')}.history.json`
      link.href = URL.createObjectURL(
        new Blob([writeHistory(history)], { type: 'application/json' }),
      )
      link.click()
      // Safari reads the address some time after the click.
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
      return `Exported ${countSteps(history.steps.length)} to ${link.download}.`
    },

    async importFile(file) {
      checkSize(file.size)
      const recording = readHistory(new Uint8Array(await file.arrayBuffer()))
      const { start, steps } = await withCode(() => performChecked(recording, update, initial))
      const total = steps.length
      edit(() => restart(history, start, steps))
      const kept = total > history.limit ? `, and kept the last ${countSteps(history.limit)}` : ''
      return `Imported ${countSteps(total)} from ${file.name}${kept}.`
    },
  }
}

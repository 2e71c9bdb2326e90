import { show } from '../../src/history/history'
import { checkSize, readHistory } from '../../src/history/history-file'
import type { Recorder } from '../recorder'
import { withCode } from '../../src/history/recording'
import { importHistory, NOTHING_SAVED } from '../import-history'
import { loadLayout, saveLayout, saveOpen } from './layout'
import type { PanelPorts } from './program'

const countSteps = (count: number): string =>
  `${count.toLocaleString('en')} step${count === 1 ? '' : 's'}`

/** Closes the panel that is open. Two would leave no room for the page. */
let displace: (() => void) | undefined

export function createPorts(recorder: Recorder, initial: unknown, name: string): PanelPorts {
  const { history, edit, watchers } = recorder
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
      addEventListener('resize', watcher)
      return () => {
        watchers.delete(watcher)
        removeEventListener('resize', watcher)
        if (frame) cancelAnimationFrame(frame)
      }
    },

    takeWindow(displaced) {
      displace?.()
      displace = displaced
      return () => void (displace === displaced && (displace = undefined))
    },

    loadLayout,
    saveLayout,
    saveOpen: (isOpen) => saveOpen(name, isOpen),

    travel: (position) => void edit(() => show(history, Math.max(0, position))),

    async exportFile() {
      const link = document.createElement('a')
      link.download = `${name.toLowerCase().replace(/[^\p{L}\d]+/gu, '-')}.history.json`
      link.href = URL.createObjectURL(new Blob([recorder.write()], { type: 'application/json' }))
      link.click()
      // Safari reads the address some time after the click.
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
      return `Exported ${countSteps(history.steps.length)} to ${link.download}.`
    },

    async importFile(file) {
      checkSize(file.size)
      const recording = readHistory(new Uint8Array(await file.arrayBuffer()))
      const { steps, unanswered, masked } = await withCode(() =>
        importHistory(recorder, recording, initial),
      )
      const kept = steps > history.limit ? `, and kept the last ${countSteps(history.limit)}` : ''
      const imported = `Imported ${countSteps(steps)} from ${file.name}${kept}.`
      return [imported, masked, unanswered, NOTHING_SAVED].filter(Boolean).join(' ')
    },
  }
}

import { useLayoutEffect, useRef } from 'react'

/** Within this many pixels of the bottom, the reader counts as being there. */
const SLACK = 8

/**
 * Keeps a scrolling box at its bottom while it is there, and otherwise keeps the reader's row still.
 * Safari has no scroll anchoring, and other browsers turn theirs off at the very top.
 */
export function usePlace(followKey: unknown) {
  const ref = useRef<HTMLDivElement>(null)
  const place = useRef<{ row: HTMLElement; top: number }>(undefined)

  function note() {
    const box = ref.current!
    const isAtBottom = box.scrollHeight - box.scrollTop - box.clientHeight <= SLACK
    const rows = [...box.querySelectorAll('article')]
    const row = rows.find((one) => one.offsetTop + one.offsetHeight > box.scrollTop)
    place.current = row && !isAtBottom ? { row, top: row.offsetTop } : undefined
  }

  // A new key, as for the user's own message, brings the box to its bottom from anywhere.
  useLayoutEffect(() => void (followKey && (place.current = undefined)), [followKey])
  useLayoutEffect(() => {
    const box = ref.current!
    const { row, top = 0 } = place.current ?? {}
    if (!row) box.scrollTop = box.scrollHeight
    else if (row.isConnected && row.offsetTop !== top) box.scrollTop += row.offsetTop - top
    note()
  })
  return { ref, note }
}

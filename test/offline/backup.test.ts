import { expect, test } from 'vitest'
import { createBackup } from '../../src/offline/storage/backup'

test('writes outlast a second erasure that comes while they are being stored again', () => {
  const write = { key: 'a', name: 'add', input: 1, user: null, version: 1 }
  let stored: any = { id: 'first', writes: [write] }
  let isErasing = false
  const platform: any = {
    load: () => stored,
    save: ({ id, restored = [] }) => void (isErasing || (stored = { id, writes: restored })),
  }
  const backup = createBackup(platform, 'session')
  backup.load(false)
  stored = { writes: [] }
  isErasing = true
  backup.load(false)
  isErasing = false
  backup.load(false)
  expect(stored.writes).toEqual([write])
})

import { expect, test } from 'vitest'
import { createLedger } from '../../src/offline/storage/ledger'

test('writes outlast a second erasure that comes while they are being stored again', () => {
  const write = { key: 'a', name: 'add', input: 1, user: null, version: 1 }
  let stored: any = { id: 'first', writes: [write] }
  let isErasing = false
  const platform: any = {
    load: () => stored,
    save: ({ id, restored = [] }) => void (isErasing || (stored = { id, writes: restored })),
  }
  const ledger = createLedger(platform, 'session')
  ledger.load(false)
  stored = { writes: [] }
  isErasing = true
  ledger.load(false)
  isErasing = false
  ledger.load(false)
  expect(stored.writes).toEqual([write])
})

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createEventParser } from '../../effects/browser/event-stream'

function parse(...pieces: string[]) {
  const place = { lastId: '' }
  const events: string[][] = []
  pieces.forEach(createEventParser(place, (event, data) => events.push([event, data])))
  return { events, ...place }
}

test.each([
  ['data: a\ndata:b\ndata:  c\n\n', { events: [['message', 'a\nb\n c']] }],
  ['data\n\n: comment\n\n', { events: [['message', '']] }],
  ['event: lost\n\ndata: a: b\r\r', { events: [['message', 'a: b']] }],
  ['event: tree\r\ndata: \u2028\r\n\r\n', { events: [['tree', '\u2028']] }],
  ['id: 1\n\nid: 2\0\n\nid: 3\ndata: cut\n', { events: [], lastId: '1' }],
  ['retry: 70\nretry: 1s\nData: a\n\n', { events: [], retry: 70 }],
])('%j is read as HTML says', (text, expected) => {
  expect(parse(text)).toEqual({ lastId: '', ...expected })
})

test('it does not matter where the network cuts the text', () => {
  const word = fc.constantFrom('data: a', 'event: b', 'id: 1', ':', '\r', '\n', '\r\n', '\n\n')
  fc.assert(
    fc.property(fc.array(word, { maxLength: 30, size: 'max' }), (words) => {
      const text = words.join('')
      expect(parse(...[...text].flatMap((letter) => [letter, '']))).toEqual(parse(text))
    }),
  )
})

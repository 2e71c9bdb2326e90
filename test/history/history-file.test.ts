import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { Effect } from 'ulmus'
import { replay } from 'ulmus/testing'
import { describe, expect, test } from 'vitest'
import { diff, patch } from '../../src/history/changes'
import { readHistory, writeHistory } from '../../src/history/history-file'
import { parseLiteral } from '../../devtools/redux/parse-literal'
import { printValue } from '../../src/history/print-value'
import { performChecked } from '../../src/history/recording'
import { createEncoder, decode } from '../../src/history/value-json'
import { diary, diaryActions, statesOf } from '../support/diary'

const fixture = (name) =>
  readFileSync(`${import.meta.dirname}/../devtools/fixtures/${name}`, 'utf8')
const text = fixture('version-1.history')
const states = statesOf(diary, diaryActions)

function record(program, actions) {
  const [start] = program.init()
  let state = start
  const steps = actions.map((action, time) => {
    const [next, effect] = program.update(state, action)
    return { cause: { action }, time, state: (state = next), effect, skipped: false }
  })
  return writeHistory({ start, steps })
}

const key = fc.oneof(
  fc.string(),
  fc.constantFrom('a', 'b', '$date', '$$', '$jsan', '__proto__', 'toJSON'),
)
const anything = fc.anything({
  key,
  withDate: true,
  withMap: true,
  withSet: true,
  withBigInt: true,
  maxDepth: 3,
  maxKeys: 4,
})
const replacing = {
  init: (): any => [null, Effect.none()],
  update: (_, value): any => [value, Effect.none()],
}

describe('version 1', () => {
  test('is read', () => {
    expect(replay(diary, text)).toStrictEqual(states)
  })

  test('is what is written', () => {
    expect(record(diary, diaryActions)).toBe(text)
  })
})

describe('values', () => {
  test('any series of them survives export and import', () => {
    fc.assert(
      fc.property(fc.array(anything), (values) => {
        const file = record(replacing, values)
        expect(replay(replacing, file).slice(1)).toEqual(values)
        expect(readHistory(file).steps.map(({ state }) => decode(state!))).toEqual(values)
      }),
    )
  })

  test('changes turn one into another, and leave the first alone', () => {
    const { similar } = fc.letrec<{ similar: any }>((tie) => ({
      similar: fc.oneof(
        { maxDepth: 3 },
        fc.nat(1),
        fc.array(tie('similar'), { maxLength: 4 }),
        fc.dictionary(fc.constantFrom('a', 'b', '__proto__'), tie('similar'), {
          noNullPrototype: true,
        }),
      ),
    }))
    fc.assert(
      fc.property(similar, similar, (before, after) => {
        const copy = JSON.stringify(before)
        expect(patch(before, JSON.parse(JSON.stringify(diff(before, after))))).toEqual(after)
        expect(JSON.stringify(before)).toBe(copy)
      }),
      { numRuns: 1000 },
    )
  })

  test('an error keeps its name, message and fields', () => {
    const error = Object.assign(new TypeError('offline'), { status: 503 })
    const [, back] = replay(replacing, record(replacing, [error]))
    expect(back).toBeInstanceOf(Error)
    expect(back).toMatchObject({ name: 'TypeError', message: 'offline', status: 503 })
  })

  test('functions and cycles are marked, and the state of init is used whole', () => {
    class Till {
      self = this
      onOpen = () => {}
      add = (a, b) => a + b
    }
    const program = {
      init: (): any => [{ till: new Till(), sum: 0 }, Effect.none()],
      update: (state, by): any => [{ ...state, sum: state.till.add(state.sum, by) }, Effect.none()],
    }
    const file = record(program, [2, 3])
    expect(file).toContain('"self":{"$opaque":"cycle"},"onOpen":{"$opaque":"function"}')
    expect(replay<any, any>(program, file).at(-1).sum).toBe(5)
  })

  test('a printed value is the code that makes it', () => {
    fc.assert(
      fc.property(anything, (value) => {
        expect(new Function(`return ${printValue(value)}`)()).toEqual(value)
      }),
    )
  })
})

test('a file grows with the changes, not with the state', () => {
  const list = {
    init: (): any => [[], Effect.none()],
    update: (all, id): any => [[{ id }, ...all], Effect.none()],
  }
  const file = record(
    list,
    Array.from({ length: 1000 }, (_, id) => id),
  )
  expect(file.length).toBeLessThan(120_000)
  expect(replay(list, file).at(-1)).toHaveLength(1000)
})

describe('replay', () => {
  const edited = (change) => ({
    ...diary,
    update: (state, action): any => [change(diary.update(state, action)[0], action), []],
  })

  test('names the first step that differs, and where', () => {
    const shouting = edited((state) => ({
      ...state,
      notes: state.notes.map((note, index) =>
        index ? { ...note, text: note.text.toUpperCase() } : note,
      ),
    }))
    expect(() => replay(shouting, text)).toThrow(
      `Step 4 of 5, "wrote", differs from the recording: state.notes[1].text was 'Watered it', and is now 'WATERED IT'.`,
    )
    expect(() =>
      replay(
        edited((state) => ({ ...state, tags: new Set() })),
        text,
      ),
    ).toThrow(
      `Step 2 of 5, "tagged", differs from the recording: state.tags was new Set(['été']), and is now new Set([]).`,
    )
  })

  test('names the step at which update throws', () => {
    const strict = edited((state, action) => (action.action ? action.missing.field : state))
    expect(() => replay(strict, text)).toThrow(
      'Step 3 of 5, "editor/typed", now fails: Cannot read',
    )
  })

  test('needs no init, and follows skipped steps and set states', () => {
    const file = writeHistory({
      start: 1,
      steps: [
        { cause: { action: 5 }, state: 1, skipped: true, time: 0, effect: [] },
        { state: 10, skipped: false, time: 0, effect: [] },
        { cause: { action: 2 }, state: 12, skipped: false, time: 0, effect: [] },
      ],
    })
    expect(replay({ update: (sum: number, by: number) => [sum + by, []] }, file)).toEqual([
      1, 1, 10, 12,
    ])
  })

  test('reads the actions that Redux DevTools exports', () => {
    const sum = { init: (): any => [0, []], update: (sum, { by }): any => [sum + by, []] }
    const payload = JSON.stringify([
      { type: 'add', by: 2 },
      { type: 'add', by: 3 },
    ])
    expect(replay(sum, JSON.stringify({ payload }))).toEqual([0, 2, 5])
    expect(replay(sum, JSON.stringify({ payload, preloadedState: '10' }))).toEqual([10, 12, 15])
  })
})

describe('files as people save them', () => {
  const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le')
  const json = JSON.parse(text)

  test.each([
    ['a byte-order mark', `\uFEFF${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['tabs', JSON.stringify(json, null, '\t')],
    ['bytes', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', utf16],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
  ])('%s reads the same', (_, file) => {
    expect(replay(diary, file)).toStrictEqual(states)
  })

  test('a file cut anywhere is called cut', () => {
    const bytes = Buffer.from(text.trim())
    for (let end = 1; end < bytes.length; end++) {
      expect(() => readHistory(bytes.subarray(0, end))).toThrow('cut short')
    }
  })

  test.each([
    ['is empty', ' \n'],
    ['it is not JSON', '<!doctype html>'],
    ['not valid JSON', text.replace('"start":', 'start:')],
    ['JSON, but not a history', '{"name":"ulmus"}'],
    ['JSON, but not a history', 'null'],
    ['has version 2, and this Ulmus reads version 1', JSON.stringify({ ...json, version: 2 })],
    ['damaged: it lacks "start" or "steps"', JSON.stringify({ ...json, steps: {} })],
    [
      'damaged: in step 1, the change at ["notes"] does not fit',
      JSON.stringify({ ...json, start: 1 }),
    ],
    [
      'damaged: {"$date":"March"} is not a value',
      text.replace('2026-03-01T09:00:00.000Z', 'March'),
    ],
    ['damaged: its "version" is not', JSON.stringify({ ...json, version: '1' })],
    ['damaged: state 0 is missing', '{"computedStates":[],"stagedActionIds":[0]}'],
    ['UTF-16, but was read as UTF-8', utf16.toString()],
    ['not UTF-8 or UTF-16', Buffer.from(text, 'latin1')],
    ['larger than the limit of 50 MB', new Uint8Array(50_000_001)],
    ['not yet parsed', json],
  ])('the message says: %s', (message, file) => {
    expect(() => replay(diary, file)).toThrow(message)
  })

  test('a history too large to be read again is not written', () => {
    expect(() => record(replacing, ['é'.repeat(13_000_000)])).toThrow('larger than the limit')
  })

  test("another program's history is refused, but an edited update is welcome", () => {
    const count = (state, by): any => [{ count: state.count + by }, []]
    const file = readHistory(record({ init: () => [{ count: 0 }], update: count }, [1, 2]))
    expect(() => performChecked(file, diary.update, states[0])).toThrow(
      'cannot run step 1 of the history, "1": unknown action',
    )
    expect(() => performChecked(file, (state) => [state, []], states[0])).toThrow(
      'of another program',
    )
    const { steps } = performChecked(file, (state, by: any) => count(state, by * 10), { count: 0 })
    expect(steps.at(-1)!.state).toEqual({ count: 30 })
  })
})

describe("the dispatcher's text", () => {
  test('is any JSON, or the same as JavaScript writes it', () => {
    const json = fc.jsonValue().map((value) => JSON.parse(JSON.stringify(createEncoder()(value))))
    fc.assert(
      fc.property(json, (value) => {
        fc.pre(!JSON.stringify(value).includes('__proto__'))
        expect(parseLiteral(JSON.stringify(value))).toEqual(decode(value))
        expect(parseLiteral(printValue(value))).toEqual(decode(value))
      }),
    )
    expect(parseLiteral(`{\n type: 'it\\'s "a: b",]', list: [1e3, undefined,],\n}`)).toStrictEqual({
      type: `it's "a: b",]`,
      list: [1000, undefined],
    })
  })

  test.each(['increment', '1 + 1', '{ at: Date.now() }', '(() => 1)()', ''])(
    'is never run: %s',
    (code) => {
      expect(() => parseLiteral(code)).toThrow('is not plain data')
    },
  )
})

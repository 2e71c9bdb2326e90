import fc from 'fast-check'
import { createRouter } from 'ulmus/router'
import { jsonScript } from 'ulmus/server'
import { replay } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { viewChanges } from '../../devtools/panel/changes'
import { viewStateTree } from '../../devtools/panel/state-tree'
import { encodeSaved } from '../../effects/browser/saved-format'
import { idOf } from '../../src/data/state/key'
import { shareParts } from '../../src/data/state/share'
import { diff, firstDifference, patch } from '../../src/history/changes'
import { readHistory, writeHistory } from '../../src/history/history-file'
import { printBriefly, printValue } from '../../src/history/print-value'
import { pack, unpack } from '../../src/history/shared-parts'
import { createEncoder, decode } from '../../src/history/value-json'
import { freezeNew } from '../../src/program/freeze'
import { sameValue } from '../../src/program/same-value'
import { buildQuery } from '../../src/url/build-query'

// Each object is reached by two ways or more, so work by the way would take 2^40 steps.
const graphs = fc.record({
  size: fc.integer({ min: 42, max: 60 }),
  extra: fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 60 }),
  isCircular: fc.boolean(),
})
function build({ size, extra, isCircular }, mark = 0) {
  const nodes = Array.from({ length: size }, (_, id): any => ({ id, links: [] }))
  nodes.slice(1).forEach((node, index) => nodes[index].links.push(node, node))
  for (const [from, to] of extra) {
    if (isCircular || from % size < to % size) nodes[from % size].links.push(nodes[to % size])
  }
  nodes.at(-1).mark = mark
  return nodes[0]
}
const forAnyGraph = (check) => fc.assert(fc.property(graphs, check), { numRuns: 15 })
const encode = (value) => createEncoder()(value)
const replacing = { update: (_, value): any => [value, []] }
const historyOf = (start, ...states) =>
  writeHistory({
    start,
    steps: states.map((state) => ({
      cause: { action: state },
      state,
      time: 0,
      effect: [],
      skipped: false,
    })),
  })

test('comparing, sharing and freezing take each object once', () =>
  forAnyGraph((graph) => {
    const [a, b, other] = [build(graph), build(graph), build(graph, 1)]
    expect([sameValue(a, b), sameValue(a, other)]).toEqual([true, false])
    expect(sameValue(shareParts(a, other), other)).toBe(true)
    freezeNew(a)
    expect(Object.isFrozen(a.links[0].links)).toBe(true)
  }))

test('printing, encoding, diffing and the tree do', () =>
  forAnyGraph((graph) => {
    expect(printValue(build(graph)).length).toBeLessThan(300_000)
    expect(printBriefly(build(graph))).toHaveLength(201)
    const [a, other] = [encode(build(graph)), encode(build(graph, 1))]
    expect(firstDifference(patch(a, diff(a, other)), other)).toBe(undefined)
    const text = JSON.stringify(pack(a))
    expect(text.length).toBeLessThan(10_000)
    expect(firstDifference(encode(decode(unpack(JSON.parse(text)))), a)).toBe(undefined)
    const props: any = { state: { branches: {} }, dispatch() {} }
    const views = [viewStateTree(props, other), viewChanges(props, a, other)]
    expect(JSON.stringify(views).length).toBeLessThan(500_000)
  }))

test('a history file holds each object once, and replays', () =>
  forAnyGraph((graph) => {
    const file = historyOf(build(graph), build(graph, 1), {
      token: 'sesame',
      graph: build(graph, 2),
    })
    expect(file.length).toBeLessThan(60_000)
    expect(replay(replacing, file).length).toBe(3)
  }))

test('twenty objects that all refer to each other make a small file', () => {
  const all = Array.from({ length: 20 }, (_, id): any => ({ id }))
  for (const one of all) one.others = all.filter((other) => other !== one)
  const file = historyOf(null, all)
  expect(file.match(/"id":/g)).toHaveLength(20)
  expect(replay<any, any>(replacing, file)[1].length).toBe(20)
  expect(() => readHistory(file.replace('"$ref":0', '"$ref":99'))).toThrow('names no earlier part')
})

test('a format without references refuses at once, and names the field', () =>
  forAnyGraph((graph) => {
    const field = build(graph)
    const router = createRouter({ routes: { home: { path: '/', query: { field: '' } } } })
    for (const write of [
      () => jsonScript('data', { field }),
      () => encodeSaved({ field }, { version: 1 }),
      () => buildQuery({ field }),
      () => router.href({ name: 'home', query: { field } }),
      () => idOf('read', { field }),
    ]) {
      expect(write).toThrow(/(circular at|shared objects, such as) "field/)
    }
  }))

test('a row that is changed or added anywhere in a long list is frozen', () => {
  let rows = Array.from({ length: 10_000 }, (_, id) => ({ id }))
  freezeNew(rows)
  for (const [at, remove] of [
    [5000, 1],
    [0, 0],
    [7000, 0],
    [10_002, 0],
    [9000, 5],
  ]) {
    const row = { id: -1 }
    rows = rows.toSpliced(at, remove, row)
    freezeNew({ rows })
    expect([Object.isFrozen(rows), Object.isFrozen(row)]).toEqual([true, true])
  }
})

test('a list that keeps its latest rows changes by those that come and go', () => {
  const rows = Array.from({ length: 100 }, (_, id) => ({ id }))
  fc.assert(
    fc.property(fc.nat(20), fc.nat(20), fc.nat(10), (from, to, pinned) => {
      const [before, after] = [from, to].map((at) => [
        ...rows.slice(0, pinned),
        ...rows.slice(10 + at, 80 + at),
      ])
      const changes = diff(before, after)
      expect(patch(before, changes)).toEqual(after)
      expect(changes.length).toBeLessThanOrEqual(2)
    }),
  )
})

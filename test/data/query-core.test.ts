// The same scripts on ulmus/data and on TanStack Query. Both must make the same requests, abort
// the same ones, and show the same values. docs/data.md lists where they differ on purpose.
// @vitest-environment jsdom
import {
  keepPreviousData,
  MutationObserver,
  QueryClient,
  QueryObserver,
} from '@tanstack/query-core'
import { runProgram } from 'ulmus'
import { resource, write } from 'ulmus/data'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { cacheApp } from '../support/cache-app'

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

function ours(get, post, { staleAfter = 0, keepFor = 300_000, refreshEvery, keepPrevious }: any) {
  const item = resource('item', (key: string, { signal }) => get(key, signal), {
    staleAfter,
    keepFor,
    refreshEvery,
    keepPrevious,
  })
  const save = write('save', post, { invalidates: (key: any) => item.of(key) })
  const store = runProgram<any, any>(
    cacheApp([item, save], { onFailure: (failure) => ({ failure }) }),
  )
  return {
    need: (keys) => store.dispatch({ needs: keys.map(item.of) }),
    refresh: (key) => store.dispatch({ run: item.refresh(key) }),
    prefetch: (key) => store.dispatch({ run: item.prefetch(key) }),
    save: (key) => store.dispatch({ run: save.send(key) }),
    read(key) {
      const { value, error, refreshing } = item.read(store.getState().data, key)
      return { value, error, refreshing }
    },
    stop: store.stop,
  }
}

function theirs(get, post, { staleAfter = 0, keepFor = 300_000, refreshEvery, keepPrevious }: any) {
  const client = new QueryClient()
  client.mount()
  const optionsOf = (key) => ({
    queryKey: [key],
    queryFn: ({ signal }) => get(key, signal),
    retry: false,
    staleTime: staleAfter,
    gcTime: keepFor,
    refetchInterval: refreshEvery,
    placeholderData: keepPrevious ? keepPreviousData : undefined,
  })
  const slots: { observer: QueryObserver<any>; stop: () => void }[] = []
  const need = (keys) => {
    for (const { stop } of slots.splice(keys.length)) stop()
    keys.forEach((key, index) => {
      if (slots[index]) return slots[index].observer.setOptions(optionsOf(key))
      const observer = new QueryObserver<any>(client, optionsOf(key))
      slots.push({ observer, stop: observer.subscribe(() => {}) })
    })
  }
  return {
    need,
    refresh: (key) => client.refetchQueries({ queryKey: [key] }),
    prefetch: (key) => client.prefetchQuery(optionsOf(key)),
    save(key) {
      const onSettled = () => void client.invalidateQueries({ queryKey: [key] })
      new MutationObserver(client, { mutationFn: post, onSettled }).mutate(key).catch(() => {})
    },
    read(key) {
      const { observer } = slots.find(({ observer }) => observer.options.queryKey[0] === key)!
      const { data, error, isFetching, isPending } = observer.getCurrentResult()
      return { value: data, error: error ?? undefined, refreshing: isFetching && !isPending }
    },
    stop: () => (need([]), client.unmount(), client.clear()),
  }
}

async function play(library, options, script: string) {
  const log: unknown[] = []
  const open = new Map<string, { resolve; reject }>()
  const call = (name: string, signal?: AbortSignal) =>
    new Promise((resolve, reject) => {
      log.push(name)
      const entry = { resolve, reject }
      open.set(name, entry)
      signal?.addEventListener('abort', () => open.get(name) === entry && log.push(`abort ${name}`))
    })
  const cache = library(
    (key, signal) => call(`get ${key}`, signal),
    (key) => call(`post ${key}`),
    options,
  )
  const take = (name) => {
    const entry = open.get(name)!
    open.delete(name)
    return entry
  }
  let needed: string[] = []
  for (const line of script.split(', ')) {
    const [verb, ...words] = line.split(' ')
    const before = log.length
    if (verb === 'need') cache.need((needed = words))
    else if (verb === 'reply') take(`get ${words[0]}`).resolve(words[1])
    else if (verb === 'fail') take(`get ${words[0]}`).reject('failed')
    else if (verb === 'saved') take(`post ${words[0]}`).resolve(null)
    else if (verb === 'focus')
      document.dispatchEvent(new Event('visibilitychange', { bubbles: true }))
    else if (verb === 'reconnect')
      ['offline', 'online'].forEach((type) => dispatchEvent(new Event(type)))
    else if (verb !== 'wait') cache[verb](words[0])
    await vi.advanceTimersByTimeAsync(verb === 'wait' ? +words[0] : 0)
    log.push({ line, requests: log.splice(before).sort(), shown: needed.map(cache.read) })
  }
  cache.stop()
  return log.filter((entry) => typeof entry === 'object') as any[]
}

test.each([
  ['sharing', {}, 'need a a b, reply b 2, reply a 1, need a'],
  ['aborting', {}, 'need a, need b, need, need a, reply a 1'],
  ['a stale value', {}, 'need a, reply a 1, need, need a, reply a 2'],
  [
    'a fresh value',
    { staleAfter: 1000 },
    'need a, reply a 1, need, wait 500, need a, focus, need, wait 600, need a, reply a 2',
  ],
  [
    'focus and reconnection',
    {},
    'need a, reply a 1, focus, focus, reply a 2, reconnect, reply a 3',
  ],
  [
    'an interval',
    { refreshEvery: 1000 },
    'need a, reply a 1, wait 1000, reply a 2, wait 1000, reply a 3, need, wait 5000',
  ],
  ['a failed refresh', {}, 'need a, reply a 1, refresh a, fail a, refresh a, reply a 2'],
  ['a failure, and a new need', {}, 'need a, fail a, need, need a, reply a 1'],
  ['a refresh during a refresh', {}, 'need a, reply a 1, refresh a, refresh a, reply a 2'],
  [
    'eviction',
    { keepFor: 5000 },
    'need a, reply a 1, need, wait 4000, need a, reply a 2, need, wait 5001, need a',
  ],
  ['the previous page', { keepPrevious: true }, 'need a, reply a 1, need b, need c, reply c 3'],
  [
    'fetching ahead',
    { staleAfter: 1000 },
    'prefetch a, need a, reply a 1, prefetch b, reply b 2, prefetch b, need a b',
  ],
  [
    'invalidation',
    { staleAfter: 1e6 },
    'need a b, reply a 1, reply b 2, need a, save a, saved a, save b, reply a 3, saved b, need a b',
  ],
])('%s', async (_, options, script) => {
  const expected = await play(theirs, options, script)
  expect(expected.flatMap(({ requests }) => requests)).not.toEqual([])
  expect(await play(ours, options, script)).toEqual(expected)
})

test('on purpose: a first read that a write overtakes is made again', async () => {
  const script = 'need a, save a, saved a'
  expect((await play(theirs, {}, script)).at(-1).requests).toEqual([])
  expect((await play(ours, {}, script)).at(-1).requests).toEqual(['abort get a', 'get a'])
})

test('on purpose: writes of one name go in order', async () => {
  const script = 'save a, save b'
  expect((await play(theirs, {}, script)).at(-1).requests).toEqual(['post b'])
  expect((await play(ours, {}, script)).at(-1).requests).toEqual([])
})

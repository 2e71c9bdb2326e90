import fc from 'fast-check'
import compileTemplate from 'mithril/pathname/compileTemplate'
import { expect, test } from 'vitest'
import { matchPath as matchNormalized, normalizePath } from '../../src/url/match'
import { fillPath } from '../../src/url/template'

const matchPath = (template: string, path: string) => matchNormalized(template, normalizePath(path))

test.each([
  ['/users/:id', '/users/7/', { id: '7' }],
  ['/users/', '/users', {}],
  ['/users/:id', '/users/', undefined],
  ['/users/:id', '/users/7/edit', undefined],
  ['/:id', '/a%2Fb+c', { id: 'a/b+c' }],
  ['/:id', '/%252F', { id: '%2F' }],
  ['/:id', '/100%', { id: '100%' }],
  ['/a/b', '/a%2Fb', undefined],
  ['/café/:id', '/caf%c3%a9/%E6%9D%B1', { id: '東' }],
  ['/:file.:ext', '/a.tar.gz', { file: 'a.tar', ext: 'gz' }],
  ['/files/:path...', '/files/a/b%20c', { path: 'a/b c' }],
  ['/files/:path...', '/files', { path: '' }],
  ['/:path.../edit', '/a/b/edit', { path: 'a/b' }],
])('%s against %s', (template, path, expected) => {
  expect(matchPath(template, path)).toEqual(expected)
})

test('any text comes back from a path that a URL parser has seen', () => {
  const text = fc
    .string({
      minLength: 1,
      unit: fc.oneof(
        fc.constantFrom(...'/\\%?#+. :'),
        fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
      ),
    })
    .filter((value) => !/(^|\/)\.\.?(\/|$)/.test(value))
  fc.assert(
    fc.property(text, text, (rest, id) => {
      const url = new URL(fillPath('/:rest.../é/:id', { rest, id }), 'http://example.com')
      expect(url.host).toBe('example.com')
      expect(matchPath('/:rest.../é/:id', url.pathname)).toEqual({ rest, id })
    }),
    { numRuns: 1000 },
  )
})

test('splits a path between parameters as Mithril does', () => {
  const template = fc.constantFrom('/:a.:b', '/:a-:b-:c', '/:a/:b', '/:a.../x/:b', '/x:a', '/:a.x')
  const segment = fc.string({ unit: fc.constantFrom(...'xx.-'), minLength: 1, maxLength: 6 })
  fc.assert(
    fc.property(template, fc.array(segment, { minLength: 1, maxLength: 3 }), (text, segments) => {
      const theirs = { path: `/${segments.join('/')}`, params: {} }
      expect(matchPath(text, theirs.path)).toEqual(
        compileTemplate(text)(theirs) ? theirs.params : undefined,
      )
    }),
    { numRuns: 2000 },
  )
})

test('a huge path that almost fits is refused', () => {
  expect(matchPath('/:a-:b-:c-:d', `/${'-'.repeat(100_000)}/x`)).toBeUndefined()
})

test.each(['', '.', '..'])('"%s" is refused as a parameter', (id) => {
  expect(() => fillPath('/users/:id', { id })).toThrow('would lead to another path')
})

test('a missing value is named, and a colon inside a word is text', () => {
  expect(() => fillPath('/users/:id', {})).toThrow('no value for :id')
  expect(() => fillPath('/:constructor', {})).toThrow('no value for :constructor')
  expect(() => fillPath('/:rest...', { rest: 'a/../b' })).toThrow('another path')
  expect(fillPath('/jobs/:id:cancel', { id: 0 })).toBe('/jobs/0:cancel')
})

import fc from 'fast-check'
import mithril from 'mithril'
import m from 'ulmus/compat'
import { expect, test } from 'vitest'

const name = fc.constantFrom('a', 'b', 'id', 'é x')
const leaf = fc.oneof(
  fc.string({ unit: 'grapheme', maxLength: 4 }),
  fc.integer(),
  fc.boolean(),
  fc.constantFrom(null, undefined, 'a/b', '&=?#+%'),
)
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    leaf,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(name, tie('value')),
  ),
}))
const params = fc.dictionary(name, value)

test('query strings are built and parsed as in Mithril', () => {
  fc.assert(
    fc.property(params, (params: any) => {
      const text = mithril.buildQueryString(params)
      expect(m.buildQueryString(params)).toBe(text)
      expect(m.parseQueryString(text)).toEqual(mithril.parseQueryString(text))
    }),
  )
})

test.each(['', '?', '?a=1&a=2', 'a[]=1&a[]=2', 'a=1+2', 'a', 'a=%zz', '__proto__[x]=1'])(
  '%j parses as in Mithril',
  (text) => {
    expect(m.parseQueryString(text)).toEqual(
      text.startsWith('__') || text === '?' ? {} : mithril.parseQueryString(text),
    )
  },
)

test('pathnames are built and parsed as in Mithril', () => {
  const segments = fc.array(fc.constantFrom('/x', '//y', '/:a', '/:b.:id', '/:id-z', '/'), {
    maxLength: 3,
  })
  const template = fc
    .tuple(
      fc.constantFrom('', 'http://127.0.0.1:8080'),
      segments,
      fc.constantFrom('', '/:rest...'),
      fc.constantFrom('', '?q=1', '#top', '?q=2#top'),
    )
    .map((parts) => parts.flat().join(''))
  fc.assert(
    fc.property(
      template,
      fc.dictionary(name, leaf),
      fc.constantFrom(undefined, 'p/q r'),
      (template, given: any, rest) => {
        const url = mithril.buildPathname(template, { ...given, rest })
        expect(m.buildPathname(template, { ...given, rest })).toBe(url)
        expect(m.parsePathname(url)).toEqual(mithril.parsePathname(url))
      },
    ),
  )
})

test('parameters that touch are refused', () => {
  expect(() => m.buildPathname('/:a:b', {})).toThrow(/Put "\/", "-" or "\."/)
})

test('the valid escapes beside a bad one are decoded, as in Mithril', () => {
  const parts = fc.constantFrom(
    ...'%c5 %a1 %e8 %E2%82%AC %f0%9f %98 %ed %a0 %80 %c0 %41 %2 % Z'.split(' '),
  )
  fc.assert(
    fc.property(fc.array(parts), (some) => {
      const query = `a=${some.join('')}`
      expect(m.parseQueryString(query)).toEqual(mithril.parseQueryString(query))
    }),
  )
  expect(m.parseQueryString('a=%c5%a1%e8ZM&c=1=2')).toEqual({ a: 'š%e8ZM', c: '1=2' })
})

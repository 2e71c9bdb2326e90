import { expect, test } from 'vitest'
import { templateOf } from '../../src/node/template'

const CLASSIC = `<script>log('<link rel="modulepreload">')</script>`
const fill = templateOf(
  `<html class="a" lang=en><head><meta property="csp-nonce" nonce="n">${CLASSIC}<script type=module src="/a.js"></script></head><!--ulmus--><script type="module">start()</script>`,
)
const PAGE = { head: '', body: '', programs: [] }

test('a page with no script keeps its style sheets and classic scripts, and loses the modules', () => {
  const assets = [
    '<link rel="modulepreload" href="/b.js">',
    '<link rel="stylesheet" href="/b.css">',
  ]
  expect(fill({ ...PAGE, script: false }, assets)).toBe(
    `<html class="a" lang=en><head><meta property="csp-nonce" nonce="n">${CLASSIC}<link nonce="n" rel="stylesheet" href="/b.css"></head>`,
  )
})

test("a page's language is written as text, and an inline script gets the nonce", () => {
  const html = fill({ ...PAGE, lang: '$&amp;', head: '<script>repost()</script>' }, [])
  expect(html).toContain('<html lang="$&amp;" data-ulmus-head="en" class="a">')
  expect(html).toContain('<script nonce="n">repost()')
})

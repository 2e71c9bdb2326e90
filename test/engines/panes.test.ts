import { test } from 'vitest'
import { bundle, useEngine } from '../support/engines'

const browser = useEngine()
const script = await bundle(`
  import { compose, createElmishRootComponent, m, mount } from 'ulmus'
  import { createPages } from 'ulmus/pages'
  import { createRouter } from 'ulmus/router'
  const names = ['elm', 'oak', 'ash']
  const lines = (text) => Array.from({ length: 50 }, (_, index) => m('p', text + index))
  const links = () => names.map((name) => m('a', { href: '/' + name }, name))
  const pageOf = (name) => ({ view: () => [m('h1', name), lines(name), links()] })
  const router = createRouter({ routes: { elm: '/elm', oak: '/oak', ash: '/ash' } })
  const page = createPages(router, {
    elm: pageOf('elm'),
    oak: pageOf('oak'),
    ash: { load: () => new Promise((done) => setTimeout(done, 200, pageOf('ash'))) },
    notFound: pageOf('none'),
  })
  const tag = new URLSearchParams(location.search).get('tag')
  const pane = (name) => ({ id: name, 'data-scroll': name, style: 'height:150px;overflow:auto' })
  const view = ({ page }, _, { parts }) => [
    m('nav', pane('side'), m('p', 'At ' + page.current?.name), lines('Tree'), links()),
    m(tag, pane('content'), parts.page),
  ]
  mount(root, createElmishRootComponent(compose({ parts: { page }, view })))`)

test.each(['main', 'div'])(
  'a %s that holds the page starts at its top and is restored by Back, while a sidebar stays',
  async (tag) => {
    const page = await browser.open(script, { path: `/elm?tag=${tag}` })
    const shown = () =>
      page.expect(`[document.querySelector('h1')?.textContent, content.scrollTop, side.scrollTop]`)
    const follow = (selector: string) =>
      page.evaluate(`content.scrollTop = 700, document.querySelector('${selector}').click()`)
    await shown().toEqual(['elm', 0, 0])
    await page.evaluate('side.scrollTop = 400')

    await follow('#content [href="/oak"]')
    await shown().toEqual(['oak', 0, 400])
    await follow('#side [href="/ash"]')
    await shown().toEqual(['ash', 0, 400])
    await page.back()
    await shown().toEqual(['oak', 700, 400])
  },
)

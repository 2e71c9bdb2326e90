import { expect, test } from 'vitest'
import { useBothMithrils } from '../support/two-mithrils'

const both = useBothMithrils()

test.each(['#!', '#', '?', '', '/base', '/föö'])(
  'routes, params and history with the prefix %j',
  { tags: 'long' },
  (prefix) =>
    both(
      async ({ m, root, log, settle, argument }) => {
        const page = (name) => ({
          oninit: () => log('oninit', name),
          view: ({ attrs }) => JSON.stringify([name, attrs]),
        })
        const look = async () => (
          await settle(),
          log(
            root.textContent,
            m.route.get(),
            m.route.param(),
            m.route.param('id'),
            location.href,
            history.length,
          )
        )
        m.route.prefix = argument
        m.route(root, '/home', {
          '/home': page('home'),
          '/users/:id': page('user'),
          '/files/:path...': page('file'),
          '/img/:name.:ext': page('image'),
          '/find?mode=all': page('all'),
          '/keyed/:key': page('keyed'),
        })
        await look()
        const moves = [
          ['/users/:id', { id: 'é', tab: true, list: [1] }],
          ['/users/2', null, { replace: true, state: { from: 'here' } }],
          ['/files/a/b.c'],
          ['/img/a.b.png'],
          ['/find?mode=all'],
          ['/find?mode=some'],
          ['/keyed/1'],
          ['/keyed/2'],
        ]
        for (const move of moves) {
          m.route.set(...move)
          await look()
        }
        history.back()
        await look()
      },
      { argument: prefix },
    ),
)

test('resolvers: layouts, waiting, SKIP, redirects and failures', () =>
  both(
    async ({ m, root, log, settle }) => {
      const page = (name) => ({ view: ({ attrs }) => [name, attrs.id] })
      const Layout = {
        oninit: () => log('layout made'),
        view: ({ children }) => m('main', children),
      }
      let release
      m.route(root, '/', {
        '/': { render: () => m(Layout, 'home') },
        '/item/:id': {
          onmatch: (...args) => (log(args), args[0].id === 'new' ? m.route.SKIP : page('item')),
          render: (vnode) => m(Layout, vnode),
        },
        '/item/:other': page('skipped to'),
        '/slow': {
          onmatch: () => new Promise((resolve) => (release = () => resolve(page('slow')))),
        },
        '/secret': { onmatch: () => m.route.set('/item/login') },
        '/broken': { onmatch: () => Promise.reject(new Error('no')) },
        '/empty': { onmatch() {} },
      })
      log(root.innerHTML)
      for (const move of [
        '/item/7?a=1',
        '/item/new',
        '/slow',
        () => release(),
        '/secret',
        '/slow',
        '/empty',
        () => release(),
        '/broken',
      ]) {
        if (typeof move === 'string') m.route.set(move)
        else move()
        await settle()
        log(root.innerHTML, m.route.get(), location.hash, history.length)
      }
    },
    { url: 'http://127.0.0.1/#!/' },
  ))

test('Link', () =>
  both(
    async ({ m, root, log, settle }) => {
      const links = [
        { href: '/to/:id', params: { id: 1 }, class: 'x', oninit: () => log('once') },
        { href: '/to/2', selector: 'button.y', options: { replace: true } },
        { href: '/to/3', disabled: true, onclick: () => log('never') },
        { href: '/to/4', onclick: () => false },
        { href: '/to/5', target: '_blank' },
        { href: '/to/6', title: 'with ctrl' },
      ]
      const Page = { view: () => links.map((attrs) => m(m.route.Link, attrs, 'go')) }
      m.route(root, '/', { '/': Page, '/to/:id': Page })
      for (const link of root.children) {
        let prevented
        window.addEventListener(
          'click',
          (event) => ((prevented = event.defaultPrevented), event.preventDefault()),
          { once: true },
        )
        link.dispatchEvent(
          new MouseEvent('click', { bubbles: true, cancelable: true, ctrlKey: !!link.title }),
        )
        await settle()
        log(
          link.tagName,
          link
            .getAttributeNames()
            .sort()
            .map((name) => [name, link.getAttribute(name)]),
          prevented,
          m.route.get(),
          history.length,
        )
      }
    },
    { url: 'http://127.0.0.1/#!/' },
  ))

test('bad tables are refused with the same kind of error', async () => {
  const log = await both(({ m, root, log }) => {
    const page = { view: () => '' }
    for (const [fallback, template] of [
      ['/', 'home'],
      ['/other', '/'],
      ['/ab', '/:a:b'],
    ]) {
      try {
        m.route(root, fallback, { [template]: page })
      } catch (error: any) {
        log(error.name)
      }
    }
  })
  expect(log).toHaveLength(3)
})

test('an address sets no HTML on the page of a resolver that gives no component', async () => {
  const log = await both.compatAlone(
    async ({ m, root, log, settle }) => {
      m.route(root, '/a', {
        '/a': { onmatch() {}, render: (vnode) => m('main', vnode.attrs.tab, vnode) },
      })
      await settle()
      log(root.innerHTML)
    },
    { url: 'http://127.0.0.1/#!/a?tab=1&textContent=x&innerHTML=%3Cb%3E' },
  )
  expect(log).toEqual(['<main>1<div></div></main>'])
})

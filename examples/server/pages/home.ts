import { bind, type Children, compose, m } from 'ulmus'
import type { RouteOf } from 'ulmus/router'
import { names } from '../data'
import { router } from '../routes'

type Action = { readonly type: 'named'; readonly name: string } | { readonly type: 'waved' }

const viewName = (name: string): Children =>
  m('li', m('a', { href: router.href({ name: 'tree', params: { name } }) }, name))

export const Home = compose({
  title: 'Server rendering · Ulmus',
  init: ({ query }: RouteOf<typeof router, 'home'>) => [{ name: query.name, waves: 0 }],
  reads: () => ({ names: names.of() }),
  update: (state, action: Action) => [
    action.type === 'named'
      ? { ...state, name: action.name }
      : { ...state, waves: state.waves + 1 },
  ],
  view: ({ name, waves }, dispatch, { reads }) => [
    m('h1', 'Server rendering'),
    m('p.muted', 'This page came as HTML. Put ?name=elm in its address, and view its source.'),
    m(
      '.card',
      m(
        'label.field',
        'Whom to greet',
        m(
          'input',
          bind.text(name, (name) => dispatch({ type: 'named', name })),
        ),
      ),
      m('p[role=status]', 'Hello, ', name || 'nobody', '! Waves so far: ', waves),
      m('button.primary', { onclick: () => dispatch({ type: 'waved' }) }, 'Wave'),
    ),
    m('p', 'The server loaded this list before it answered:'),
    m('ul', { style: { lineHeight: 2 } }, reads.names.value?.map(viewName)),
  ],
})

import { bind, type Children, type Dispatch, Effect, m, type Next } from 'ulmus'
import type { RouteOf } from 'ulmus/router'
import { type Context, names } from '../data'
import { router } from '../routes'

type State = { readonly name: string; readonly waves: number }
type Action = { readonly type: 'named'; readonly name: string } | { readonly type: 'waved' }

export const title = 'Server rendering · Ulmus'

export const init = ({ query }: RouteOf<typeof router, 'home'>): Next<State, Action> => [
  { name: query.name, waves: 0 },
  Effect.none(),
]

export const update = (state: State, action: Action): Next<State, Action> => [
  action.type === 'named' ? { ...state, name: action.name } : { ...state, waves: state.waves + 1 },
  Effect.none(),
]

export const needs = () => names.of()

const viewName = (name: string): Children =>
  m('li', m('a', { href: router.href({ name: 'tree', params: { name } }) }, name))

export const view = ({ name, waves }: State, dispatch: Dispatch<Action>, { data }: Context) => [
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
  m('ul', { style: { lineHeight: 2 } }, names.read(data).value?.map(viewName)),
]

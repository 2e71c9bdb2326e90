import { type Children, m } from 'ulmus'
import type { RouteOf } from 'ulmus/router'
import { type Context, tree } from '../data'
import { router } from '../routes'

type Route = RouteOf<typeof router, 'tree'>

export const needs = ({ params }: Route) => tree.of(params.name)

export const title = ({ params }: Route, { data }: Context): string =>
  `${tree.read(data, params.name).value?.latin ?? 'Tree'} · Ulmus`

export function view({ params }: Route, _: unknown, { data }: Context): Children {
  const { status, value } = tree.read(data, params.name)
  return [
    m('h1', value?.latin ?? (status === 'failed' ? 'This tree did not load' : 'Loading…')),
    value && m('p.card', `The leaf of the ${value.name}: ${value.leaf}`),
    m('p', m('a', { href: router.href({ name: 'home' }) }, 'All trees')),
  ]
}

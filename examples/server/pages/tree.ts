import { compose, m } from 'ulmus'
import type { RouteOf } from 'ulmus/router'
import { tree } from '../data'
import { router } from '../routes'

export default compose({
  reads: ({ params }: RouteOf<typeof router, 'tree'>) => ({ tree: tree.of(params.name) }),
  title: (_, { reads }) => `${reads.tree.value?.latin ?? 'Tree'} · Ulmus`,
  view(_, __, { reads }) {
    const { status, value } = reads.tree
    return [
      m('h1', value?.latin ?? (status === 'failed' ? 'This tree did not load' : 'Loading…')),
      value && m('p.card', `The leaf of the ${value.name}: ${value.leaf}`),
      m('p', m('a', { href: router.href({ name: 'home' }) }, 'All trees')),
    ]
  },
})

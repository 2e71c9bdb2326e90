// A layout with dialogs and panes, for either view layer. The server draws it too.
import { compose, Effect } from 'ulmus'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'

export const router = createRouter({
  routes: {
    away: '/away',
    shelf: {
      path: '/shelves/:shelf',
      query: { sort: '' },
      routes: {
        about: '/about',
        book: {
          path: '/books/:id',
          dialog: true,
          routes: { burn: { path: '/burn', dialog: true } },
        },
      },
    },
  },
})

const IDS = Array.from({ length: 60 }, (_, id) => String(id))
const go = (input) => Effect.from({ func: router.push, input })

/** `modal` gives the attrs that open a dialog once it is in the page. */
export function createShelf({ h, boundary, modal }) {
  const spacer = (height) => h('div', { style: { height: `${height}px`, width: '900px' } })

  const shelf = compose({
    init: () => [
      { isLoaded: false, lent: [] as string[] },
      Effect.delay(80, Effect.from({ action: { type: 'loaded' } })),
    ],
    revisit: (state) => [state],
    hears: ['lent'],
    update(state, action: any) {
      if (action.type === 'loaded') return [{ ...state, isLoaded: true }]
      if (action.type === 'lent') return [{ ...state, lent: [...state.lent, action.id] }]
      return [state, go({ url: action.url })]
    },
    title: 'Shelf',
    head: () => ({ description: 'A shelf', openGraph: { type: 'website' } }),
    view({ isLoaded, lent }, dispatch, { inner }) {
      const row = (id) =>
        h(
          'li',
          { key: id, style: { height: '40px' } },
          h('a', { href: `/shelves/a/books/${id}` }, `Book ${id}`),
          h('button', { onclick: () => dispatch({ url: `/shelves/a/books/${id}` }) }, `Open ${id}`),
        )
      return h(
        'section',
        {},
        h('input', { 'aria-label': 'Note' }),
        h(
          'div',
          { 'data-scroll': 'side', style: { height: '99px', width: '99px', overflow: 'auto' } },
          isLoaded && spacer(900),
        ),
        isLoaded && h('ul', {}, IDS.filter((id) => !lent.includes(id)).map(row)),
        isLoaded && h('ol', {}, lent.map(row)),
        inner,
        spacer(2000),
      )
    },
  })

  const book = compose({
    init: ({ params }: any) => [{ id: params.id }],
    update: (state, action: any) => [
      state,
      Effect.batch(
        action.lends ? Effect.tell({ type: 'lent', id: state.id }) : Effect.none(),
        Effect.from({ func: router[action.by], input: { url: '/shelves/a' } }),
      ),
    ],
    title: ({ id }) => id,
    head: ({ id }) => ({ description: id, canonical: `/books/${id}`, openGraph: { title: id } }),
    view: ({ id }, dispatch, { inner }) =>
      h(
        'dialog',
        modal,
        h('h2', {}, id),
        h('a', { id: 'close', href: '/shelves/a' }, 'Close'),
        h('a', { id: 'burn', href: `/shelves/a/books/${encodeURIComponent(id)}/burn` }, 'Burn'),
        h('button', { id: 'lend', onclick: () => dispatch({ by: 'push', lends: true }) }, 'Lend'),
        h('button', { id: 'replace', onclick: () => dispatch({ by: 'replace' }) }, 'Replace'),
        inner,
      ),
  })

  const pages = createPages(
    router,
    {
      shelf,
      book: { load: async () => book },
      burn: { view: () => h('dialog', modal, h('button', { id: 'sure' }, 'Sure')) },
      about: { view: () => h('h2', {}, 'About') },
      away: { title: 'Away', view: () => h('h2', {}, 'Away') },
      notFound: { view: () => null },
    } as any,
    { boundary },
  )

  const sorted = (sort) => ({ name: 'shelf', params: { shelf: 'a' }, query: { sort } }) as const
  return compose({
    parts: { page: pages } as any,
    update: (state, _: 'sorted') => [state, go({ ...sorted('push'), keep: true })],
    view: (_, dispatch, { parts }: any) =>
      h(
        'div',
        {},
        h(
          'nav',
          { style: { position: 'fixed', top: '0', right: '0' } },
          h('a', { id: 'away', href: '/away' }, 'Away'),
          h('a', { id: 'about', href: '/shelves/a/about' }, 'About'),
          h('a', { id: 'plain', href: router.href(sorted('plain')), 'data-keep': true }, 'Plain'),
          h('a', { id: 'link', ...router.link({ ...sorted('link'), keep: true }) }, 'Link'),
          h('button', { id: 'push', onclick: () => dispatch('sorted') }, 'Push'),
          h('a', { id: 'off', href: router.href(sorted('off')), 'data-keep': 'false' }, 'Off'),
        ),
        parts.page,
      ),
  })
}

import { bind, type Children, compose, Effect, m } from 'ulmus'
import { focus, onKey } from 'ulmus/browser'
import type { Reading } from 'ulmus/data'
import type { Contact, Listing } from '../contact'
import { listing } from '../data'
import { type Route, router } from '../routes'
import { viewFailure } from './loaded'

type Action = { type: 'typed'; search: string } | { type: 'searchWanted' } | { type: 'retried' }

const viewContact = ({ id, name, email, favourite }: Contact): Children =>
  m(
    'li',
    { key: id },
    m(
      'a',
      { href: router.href({ name: 'detail', params: { id } }) },
      m('span.initial[aria-hidden=true]', [...name][0]),
      m(
        'span',
        m('strong', name),
        favourite && m('span.muted[role=img][aria-label=Favourite]', ' ★'),
        m('small.muted', email),
      ),
    ),
  )

function viewPaging({ page, pages }: Listing, q: string): Children {
  const link = (rel: string, page: number, text: string): Children =>
    m('a.button', { rel, href: router.href({ name: 'list', query: { q, page } }) }, text)
  return m(
    'nav.paging[aria-label=Pages]',
    page > 1 && link('prev', page - 1, 'Previous'),
    m('span.muted', `Page ${page} of ${pages}`),
    page < pages && link('next', page + 1, 'Next'),
  )
}

function summary({ status, value, refreshing }: Reading<Listing>, q: string): string {
  if (status === 'loading' || refreshing) return 'Loading…'
  if (!value) return ''
  if (!value.total) return `No contact matches “${q}”.`
  return value.total === 1 ? '1 contact' : `${value.total} contacts`
}

export const List = compose({
  title: 'Contacts · Ulmus',
  // `search` is the text in the box, which reaches the URL after a pause.
  init: ({ query }: Route<'list'>) => [{ query, search: query.q }],
  // The page goes on through a change of its query, so the box keeps its focus.
  revisit: (_, { query }) => [{ query, search: query.q }, Effect.cancel('search')],
  reads: ({ query }) => ({ found: listing.of(query) }),
  update(state, action: Action) {
    switch (action.type) {
      case 'typed': {
        const { search } = action
        const replace = Effect.from({
          func: router.replace,
          input: { name: 'list', query: { q: search } },
        })
        return [{ ...state, search }, Effect.latest('search', Effect.delay(250, replace))]
      }
      case 'searchWanted':
        return [state, Effect.from({ promise: focus, input: '#search' })]
      case 'retried':
        return [state, listing.refresh(state.query)]
    }
  },
  subscriptions: () => onKey('/', () => ({ type: 'searchWanted' })),
  view({ query, search }, dispatch, { reads: { found } }) {
    return [
      m('h1', 'Contacts'),
      m(
        'label.field',
        'Search the sample places',
        m('input#search[type=search][placeholder="Name or email (press /)"]', {
          maxlength: 200,
          ...bind.text(search, (search) => dispatch({ type: 'typed', search })),
        }),
      ),
      m('p.muted[role=status]', summary(found, query.q)),
      found.status === 'failed' && viewFailure(() => dispatch({ type: 'retried' })),
      !!found.value?.total && [
        m('ul.card.contacts', found.value.contacts.map(viewContact)),
        viewPaging(found.value, query.q),
      ],
    ]
  },
})

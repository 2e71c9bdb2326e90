// A shop with a bug in its update, its view, a reply's handler and a subscription's.
import { Effect, m, Sub } from 'ulmus'

type Item = { name: string; price: number; tags?: string[] }

const getRate = (currency: string) => fetch(`/rates/${currency}`).then((reply) => reply.json())
export const feed = { emit: (_text: string) => {} }
const listen = (emit) => void (feed.emit = emit)

export const program = {
  init: () => [
    {
      items: [] as Item[],
      total: 0,
      rate: 1,
      note: '',
      news: '',
      coupon: { code: '' },
      page: 'shop',
      token: '',
    },
    Effect.none(),
  ],
  update(state, action) {
    switch (action.type) {
      case 'typed':
        return [{ ...state, note: action.text }, []]
      case 'signedIn':
        return [{ ...state, token: action.token }, []]
      case 'added': {
        const { item } = action
        return [{ ...state, items: [...state.items, item], total: state.total + item.price }, []]
      }
      case 'removed':
        return [{ ...state, items: state.items.filter(({ name }) => name !== action.name) }, []]
      case 'tagged': {
        const item = state.items.find(({ name }) => name === action.name)
        return [{ ...state, note: item.tags.join() }, []]
      }
      case 'orderPlaced':
        return [state, Effect.from({ action: { type: 'couponCleared' } })]
      case 'couponCleared':
        return [{ ...state, coupon: undefined }, []]
      case 'went':
        return [{ ...state, page: action.page }, []]
      case 'currencyChosen': {
        const then = (reply) => ({ type: 'set', fields: { rate: reply.rate.value } })
        return [
          state,
          Effect.delay(5, Effect.from({ promise: getRate, input: action.currency, then })),
        ]
      }
      case 'set':
        return [{ ...state, ...action.fields }, []]
    }
  },
  subscriptions: () =>
    Sub.map(
      (text: string) => ({ type: 'set', fields: { news: JSON.parse(text) } }),
      Sub.from({ key: 'news', start: listen }),
    ),
  view: ({ page, total, coupon, dispatch }) =>
    m('main', [
      m('output', total),
      m(
        'button',
        { onclick: () => dispatch({ type: 'added', item: { name: 'Elm', price: 5 } }) },
        'Add',
      ),
      m('button', { onclick: () => dispatch({ type: 'removed', name: 'Elm' }) }, 'Remove'),
      page === 'checkout' && m('p', coupon.code),
    ]),
}

// A small shop that is right, until it is given the names of changes or bugs.
import { compose, Effect } from 'ulmus'
import { request } from 'ulmus/http'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'

const PRICES = { Acorn: 3, Spade: 20 }

export function store(...changes: string[]) {
  const has = (change: string) => changes.includes(change)
  const router = createRouter({
    routes: { goods: '/', basket: '/basket', about: has('no about') ? '/gone' : '/about' },
  })
  const postOrder = (json, call) => request({ url: '/api/orders', json }, call)
  const sum = (items: string[]) => items.reduce((total, item) => total + PRICES[item], 0)
  const totalOf = (items: string[]) => sum(has('wrong total') ? [...new Set(items)] : items)

  const page = createPages(router, {
    goods: { view: () => <h1>Goods</h1> },
    basket: { view: () => <h1>Your order</h1> },
    about: { view: () => <h1>About us</h1> },
    notFound: { title: 'Not found', view: () => 'Not found' },
  } as any)

  function update(state, action) {
    switch (action.type) {
      case 'added': {
        const added = has('adds two') && state.items.length ? 2 : 1
        return [{ ...state, items: [...state.items, ...Array(added).fill(action.item)] }]
      }
      case 'ordered':
        if (state.isSending) return [state]
        if (has('asks first') && !action.isSure) return [{ ...state, isAsking: true }]
        return [
          { ...state, isSending: true, isAsking: false, problem: '' },
          Effect.from({
            promise: postOrder,
            input: { items: state.items },
            then: () => ({ type: 'placed' }),
            error: () => ({ type: 'failed' }),
          } as any),
        ]
      case 'placed':
        return [{ ...state, items: [], isSending: false }]
      case 'failed':
        return [
          {
            ...state,
            items: has('failure empties') ? [] : state.items,
            isSending: has('stuck'),
            problem: 'Not ordered.',
          },
        ]
      case 'dismissed':
        return [{ ...state, problem: '', isSending: state.isSending && !has('dismiss unlocks') }]
      default:
        return [{ ...state, isHelpShown: !state.isHelpShown }]
    }
  }

  const viewBasket = ({ items, isSending }, dispatch) => [
    <ul>
      {(has('newest first') ? items.toReversed() : items).map((item) => (
        <li>
          {item} <span class="price">{PRICES[item]}</span>
        </li>
      ))}
    </ul>,
    <p>
      Total <span class="total">{totalOf(items)}</span>
    </p>,
    items.length > 0 && !has('no ordering') && !(isSending && has('hidden while sent')) && (
      <button
        disabled={isSending && !has('never disabled')}
        onclick={() => dispatch({ type: 'ordered' })}
      >
        {has('renamed order') ? 'Buy now' : 'Order'}
      </button>
    ),
  ]

  const app = (compose as any)({
    init: () => [{ items: [], isSending: false, problem: '', isHelpShown: false }],
    parts: { page },
    update,
    view: (state, dispatch, { parts }) => [
      <header>
        <a href="/">Goods</a>
        <a href="/basket">
          {has('renamed link') ? 'Cart' : 'Basket'} (<b>{state.items.length}</b>)
        </a>
        <a href="/about">About</a>
        {has('help button') && <button onclick={() => dispatch({ type: 'help' })}>Help</button>}
      </header>,
      state.isHelpShown && <p>Ask at the counter.</p>,
      state.problem && (
        <p role="alert">
          {state.problem}
          {!has('hidden while sent') && (
            <button onclick={() => dispatch({ type: 'dismissed' })}>Dismiss</button>
          )}
        </p>
      ),
      state.isAsking && (
        <button onclick={() => dispatch({ type: 'ordered', isSure: true })}>Yes</button>
      ),
      parts.page,
      state.page.current?.name === 'goods' &&
        Object.keys(PRICES).map((item) => (
          <button onclick={() => dispatch({ type: 'added', item })}>
            {has('renamed add') ? `Take one ${item}` : `Add ${item}`}
          </button>
        )),
      state.page.current?.name === 'basket' && viewBasket(state, dispatch),
    ],
  })
  const server = {
    init: () => ({ orders: [] as unknown[] }),
    fetch: async (request: Request, db) => Response.json(db.orders.push(await request.json())),
  }
  return { ...app, browser: {}, server }
}

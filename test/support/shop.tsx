// A shop whose last write lies behind a sign-in, a cart and a checkout of four steps.
import { compose, Effect } from 'ulmus'
import { createData, resource, write } from 'ulmus/data'
import { request } from 'ulmus/http'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'

const PRODUCTS = [
  { id: 1, name: 'Wych elm', kind: 'trees', price: 40 },
  { id: 2, name: 'Rowan', kind: 'trees', price: 25 },
  { id: 3, name: 'Spade', kind: 'tools', price: 18 },
  { id: 4, name: 'Twine', kind: 'tools', price: 3 },
]

const STEPS = ['address', 'delivery', 'payment', 'review']

export const account = { Email: ['ada@example.com'], Password: ['elm-secret'] }

const server = {
  init: () => ({ cart: {}, checkout: {}, orders: [] }),
  async fetch(request: Request, db) {
    const { pathname, searchParams } = new URL(request.url)
    const body = /^P/.test(request.method) ? await request.json() : {}
    const isSignedIn = !!request.headers.get('cookie')?.includes('session=ada')
    const cookie = (value: string) => Response.json({}, { headers: { 'set-cookie': value } })
    const refuse = (status: number) => Response.json({}, { status })
    const route = `${request.method} ${pathname}`

    if (route === 'GET /api/products') {
      const [kind, text] = ['kind', 'text'].map((name) => searchParams.get(name) ?? '')
      return Response.json(
        PRODUCTS.filter((one) => one.kind.includes(kind) && one.name.includes(text)),
      )
    }
    if (route === 'GET /api/me') return Response.json(isSignedIn ? db : null)
    if (route === 'POST /api/session') {
      const isRight = body.email === account.Email[0] && body.password === account.Password[0]
      return isRight ? cookie('session=ada; Path=/') : refuse(422)
    }
    if (route === 'DELETE /api/session') return cookie('session=; Path=/; Max-Age=0')
    if (!isSignedIn) return refuse(403)
    if (route === 'PUT /api/cart') {
      if (body.count) db.cart[body.id] = body.count
      else delete db.cart[body.id]
    } else if (route === 'PUT /api/checkout') db.checkout[body.step] = body.values
    else if (route === 'POST /api/orders') {
      if (!Object.keys(db.cart).length || !db.checkout.payment) return refuse(409)
      db.orders.push({ id: db.orders.length + 1, cart: db.cart, ...db.checkout })
      Object.assign(db, { cart: {}, checkout: {} })
    }
    return Response.json({})
  },
}

const router = createRouter({
  routes: {
    catalogue: { path: '/', query: { kind: '', text: '' } },
    product: '/products/:id',
    about: '/about',
    signIn: '/sign-in',
    cart: '/cart',
    checkout: '/checkout/:step',
    orders: '/orders',
  },
})

const products = resource('products', (query: { kind?: string; text?: string }, call) =>
  request<typeof PRODUCTS>({ url: '/api/products', query }, call),
)
const me = resource('me', (_: null, call) => request<any>({ url: '/api/me' }, call))

const postSession = (json, call) => request({ url: '/api/session', json }, call)
const deleteSession = (_, call) => request({ method: 'DELETE', url: '/api/session' }, call)
const putCart = (json, call) => request({ method: 'PUT', url: '/api/cart', json }, call)
const putStep = (json, call) => request({ method: 'PUT', url: '/api/checkout', json }, call)
const postOrder = (_, call) => request({ url: '/api/orders', json: {} }, call)
const writes = Object.fromEntries(
  [postSession, deleteSession, putCart, putStep, postOrder].map((run) => [
    run.name,
    write(run.name, run, { invalidates: () => me }),
  ]),
)

const go = (route) => Effect.from({ func: router.push, input: route })

/** A program that reads the user, and can send one write at a time and then go on to a route. */
const sending = (view, { reads = (_): object => ({}), parts = {} } = {}) =>
  (compose as any)({
    init: (route) => [
      { params: route?.params, query: route?.query, isSending: false, problem: '' },
    ],
    parts,
    reads: (state) => ({ me: me.of(null), ...reads(state) }),
    update(state, { run, input, next, problem }) {
      if (!run) {
        const ended = problem === undefined ? state : { ...state, isSending: false, problem }
        return [ended, next ? go(next) : []]
      }
      if (state.isSending) return [state]
      const sent = writes[run].send(input, {
        then: () => ({ next, problem: '' }),
        error: () => ({ problem: 'That did not work. Please try again.' }),
      })
      return [{ ...state, isSending: true, problem: '' }, sent]
    },
    view: (state, dispatch, { reads, parts }) => [
      state.problem && <p role="alert">{state.problem}</p>,
      Object.values<any>(reads).some(({ error }) => error) && <p role="alert">It did not load.</p>,
      view({ ...state, reads, parts, user: reads.me.value, dispatch }),
    ],
  })

const submitting = (use: (values) => void) => (event) => {
  event.preventDefault()
  use(Object.fromEntries(new FormData(event.target)))
}

const field = (label: string, attrs = {}) => (
  <label>
    {label} <input name={label.toLowerCase()} required {...attrs} />
  </label>
)

const linesOf = (cart) =>
  PRODUCTS.filter(({ id }) => cart[id]).map((one) => ({ ...one, count: cart[one.id] }))

const totalOf = (cart) => linesOf(cart).reduce((sum, { price, count }) => sum + price * count, 0)

const forUser = (view) =>
  sending((page) => (page.user ? view(page) : <a href="/sign-in">Sign in to go on</a>))

const FIELDS = {
  address: () => [field('Name'), field('Street'), field('Town')],
  delivery: () => (
    <select name="speed" aria-label="Speed">
      <option>Standard</option>
      <option>Express</option>
    </select>
  ),
  payment: () => [field('Holder'), field('Card', { inputmode: 'numeric' })],
}

const page = createPages(router, {
  catalogue: sending(
    ({ reads, query, dispatch }) => [
      <form
        onsubmit={submitting(({ text }) =>
          dispatch({ next: { name: 'catalogue', query: { ...query, text } } }),
        )}
      >
        <input name="text" aria-label="Find" />
        <button>Search</button>
      </form>,
      ['trees', 'tools'].map((kind) => <a href={`/?kind=${kind}`}>{kind}</a>),
      <ul>
        {reads.found.value?.map(({ id, name, price }) => (
          <li key={id}>
            <a href={`/products/${id}`}>{name}</a> £{price}
          </li>
        ))}
      </ul>,
    ],
    { reads: ({ query }) => ({ found: products.of(query) }) },
  ),
  product: sending(
    ({ reads, params, user, dispatch }) => {
      const { id, name } = reads.all.value?.find(({ id }) => `${id}` === params.id) ?? {}
      const add = () => dispatch({ run: 'putCart', input: { id, count: (user.cart[id] ?? 0) + 1 } })
      return (
        id && [
          <h1>{name}</h1>,
          user ? <button onclick={add}>Add to cart</button> : <a href="/sign-in">Sign in to buy</a>,
        ]
      )
    },
    { reads: () => ({ all: products.of({}) }) },
  ),
  about: { view: () => <p>We have grown trees since 1890.</p> },
  signIn: sending(({ dispatch }) => (
    <form
      onsubmit={submitting((input) =>
        dispatch({ run: 'postSession', input, next: { name: 'catalogue' } }),
      )}
    >
      {field('Email', { type: 'email' })}
      {field('Password', { type: 'password' })}
      <button>Enter</button>
    </form>
  )),
  cart: forUser(({ user: { cart }, dispatch }) => [
    <ul>
      {linesOf(cart).map(({ id, name, count }) => (
        <li key={id}>
          {name} × {count}
          <button onclick={() => dispatch({ run: 'putCart', input: { id, count: count + 1 } })}>
            More
          </button>
          <button onclick={() => dispatch({ run: 'putCart', input: { id, count: 0 } })}>
            Remove
          </button>
        </li>
      ))}
    </ul>,
    totalOf(cart) ? <a href="/checkout/address">Check out</a> : <p>Your cart is empty.</p>,
  ]),
  checkout: forUser(({ params: { step }, user: { cart, checkout }, dispatch }) => {
    const index = STEPS.indexOf(step)
    if (!totalOf(cart) || STEPS.slice(0, index).some((earlier) => !checkout[earlier]))
      return <a href="/cart">Start from your cart</a>
    const next = { name: 'checkout', params: { step: STEPS[index + 1] } }
    return [
      <a href={index ? `/checkout/${STEPS[index - 1]}` : '/cart'}>Back</a>,
      step === 'review' ? (
        <button onclick={() => dispatch({ run: 'postOrder', next: { name: 'orders' } })}>
          Place the order for £{totalOf(cart)}
        </button>
      ) : (
        <form
          key={step}
          onsubmit={submitting((values) =>
            dispatch({ run: 'putStep', input: { step, values }, next }),
          )}
        >
          {FIELDS[step]()}
          <button>Continue</button>
        </form>
      ),
    ]
  }),
  orders: forUser(({ user }) => (
    <ul>
      {user.orders.map(({ id, cart }) => (
        <li key={id}>
          Order {id}: £{totalOf(cart)}
        </li>
      ))}
    </ul>
  )),
  notFound: { view: () => 'Not found' },
} as any)

const data = createData([products, me, ...Object.values(writes)], {
  onFailure: ({ kind, handled }: any) =>
    kind === 'write' && !handled ? { problem: 'A change was not saved.' } : {},
})

const app = sending(
  ({ user, parts, dispatch }) => [
    <nav>
      <a href="/">Shop</a>
      <a href="/about">About</a>
      <a href="/cart">Cart ({linesOf(user?.cart ?? {}).length})</a>
      {user && <a href="/orders">Orders</a>}
      {user ? (
        <button onclick={() => dispatch({ run: 'deleteSession' })}>Sign out</button>
      ) : (
        <a href="/sign-in">Sign in</a>
      )}
    </nav>,
    <main>{parts.page}</main>,
  ],
  { parts: { data: data, page } },
)

export const shop: any = { ...app, browser: {}, server }

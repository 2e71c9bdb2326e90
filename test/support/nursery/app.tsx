// A shop whose pages have every kind of form, for the tests of posts. The browser runs it too.
import { compose } from 'ulmus'
import { createData, resource, write } from 'ulmus/data'
import { createForm, inSteps, keyedForms, withResets } from 'ulmus/form'
import { request } from 'ulmus/http'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import * as z from 'zod'

const router = createRouter({
  routes: {
    home: '/',
    order: '/order',
    plain: '/plain',
    account: '/account',
    member: '/member',
    photo: '/photo',
    bed: '/bed',
    names: '/names',
    steps: '/steps',
    french: '/french',
  },
})

const save = write('save', (json: any, call) => request({ url: '/api/save', json }, call))
const upload = write('upload', ({ photo }: any, call) =>
  request({ method: 'PUT', url: '/api/save', body: photo }, call),
)
const bed = resource('bed', (_: void, call) => request<any>({ url: '/api/bed' }, call))
const home = () => router.navigate({ name: 'home' })

const Errors = ({ of }: any) => (
  <ul>
    {of.errors.map(({ path, message, id }) => (
      <li id={id} role="alert">{`${path ?? 'form'}: ${message}`}</li>
    ))}
  </ul>
)

const order = createForm('order', {
  schema: z.object({
    name: z.string().min(1, 'Give a name.'),
    note: z.string(),
    count: z.number().max(9, 'At most nine.'),
    day: z.date().nullable(),
    wrapped: z.boolean(),
    insured: z.boolean(),
    size: z.number(),
    soil: z.string(),
    extras: z.array(z.number()),
    colours: z.array(z.string()),
    rows: z.array(z.object({ tree: z.string() })),
    intent: z.string(),
  }),
  values: {
    name: '',
    note: '',
    count: 1,
    day: null,
    wrapped: true,
    insured: true,
    size: 1,
    soil: 'clay',
    extras: [1],
    colours: ['red'],
    rows: [{ tree: 'Elm' }, { tree: 'Oak' }],
    intent: 'buy',
  },
  submit: save,
  unsaved: true,
  done: home,
})

const orderPage = (script: boolean) =>
  compose({
    script,
    parts: { order },
    view: (_, __, { parts: { order: form } }) => (
      <>
        <form id="order" {...form.attrs}>
          <input {...form.field('name').attrs} />
          <input {...form.field('count').attrs} />
          <input {...form.field('day').attrs} />
          <input {...form.field('wrapped').attrs} />
          <fieldset disabled>
            <input {...form.field('insured').attrs} />
          </fieldset>
          {[1, 2].map((size) => (
            <input {...form.field('size').option(size)} />
          ))}
          <select {...form.field('soil').attrs}>
            <option>clay</option>
            <option>sand</option>
          </select>
          {[1, 2, 3].map((extra) => (
            <input {...form.field('extras').option(extra)} />
          ))}
          <select {...form.field('colours').attrs}>
            <option>red</option>
            <option>green</option>
          </select>
          {form.list('rows').rows.map(({ key, path }) => (
            <input key={key} {...form.field(`${path}.tree`).attrs} />
          ))}
          <Errors of={form} />
          <button id="buy">Buy</button>
          <button id="quote" name="intent" value="quote">
            Quote
          </button>
        </form>
        <textarea form="order" {...form.field('note').attrs} />
      </>
    ),
  })

const signIn = createForm('signIn', {
  schema: z.object({ name: z.string(), password: z.string() }),
  values: { name: '', password: '' },
  submit: save,
  errors: () => ({ password: 'Wrong password.' }),
})
const subscribe = createForm('subscribe', {
  schema: z.object({ name: z.string() }),
  values: { name: '' },
  checks: { name: async (name) => name === 'taken' && 'It is taken.' },
  toInput: ({ name }) => ({ subscriber: name }),
  submit: save,
})
const account = compose({
  parts: { signIn, subscribe },
  view: (_, __, { parts: { signIn, subscribe } }) => (
    <>
      <form id="signIn" {...signIn.attrs}>
        <input {...signIn.field('name').attrs} />
        <input type="password" {...signIn.field('password').attrs} />
        <Errors of={signIn} />
      </form>
      <form id="subscribe" {...subscribe.attrs}>
        <input {...subscribe.field('name').attrs} />
        <Errors of={subscribe} />
      </form>
    </>
  ),
})

const photo = compose({
  parts: {
    form: createForm('photo', {
      schema: z.object({ name: z.string().min(1, 'Give a name.'), photo: z.file() }),
      values: { name: '', photo: null },
      submit: upload,
    }),
  },
  view: (_, __, { parts: { form } }) => (
    <form enctype="multipart/form-data" {...form.attrs}>
      <input {...form.field('name').attrs} />
      <input type="file" {...form.field('photo').attrs} />
      <Errors of={form} />
    </form>
  ),
})

const bedForm = createForm('bed', {
  schema: z.object({
    name: z.string().min(1, 'Give a name.'),
    owner: z.string(),
    kind: z.string(),
    variety: z.string(),
    rows: z.array(z.object({ id: z.number(), tree: z.string() })),
  }),
  values: { name: '', owner: '', kind: '', variety: '', rows: [] },
  sends: 'changes',
  submit: save,
})
const bedPage = compose({
  parts: { form: withResets(bedForm, { kind: { variety: '' } }) },
  reads: () => ({ bed: bed.of() }),
  fill: (_, { reads }) => ({ form: reads.bed.value }),
  view: (_, __, { parts: { form } }) => (
    <form {...form.attrs}>
      {(['name', 'owner', 'variety', 'kind'] as const).map((name) => (
        <input {...form.field(name).attrs} />
      ))}
      {form.list('rows').rows.map(({ key, path }) => (
        <input key={key} {...form.field(`${path}.tree`).attrs} />
      ))}
      <Errors of={form} />
    </form>
  ),
})

const rename = createForm('rename', {
  schema: z.object({ name: z.string() }),
  values: { name: '' },
  toInput: (sent, { key }: { key: string | number }) => ({ ...sent, key }),
  submit: save,
})
const names = compose({
  parts: { rename: keyedForms(rename) },
  view: (_, __, { parts }) =>
    ['elm', 'oak'].map((key) => {
      const form = parts.rename(key, { name: key })
      return (
        <form id={key} {...form.attrs}>
          <input {...form.field('name').attrs} />
        </form>
      )
    }),
})

const STEPS = ['name', 'city', 'password'] as const
const signUp = createForm('signUp', {
  schema: z.object({ name: z.string(), city: z.string().min(1, 'Where?'), password: z.string() }),
  values: { name: '', city: '', password: '' },
  submit: save,
  errors: () => ({ name: 'It is taken.' }),
  done: home,
})
const steps = compose({
  parts: { form: inSteps(signUp, [['name'], ['city'], []]) },
  view: (_, __, { parts: { form } }) => (
    <form {...form.attrs}>
      <input type={form.step === 2 ? 'password' : 'text'} {...form.field(STEPS[form.step]).attrs} />
      <Errors of={form} />
    </form>
  ),
})

export const TRICKY = '</script><b>"&'
const french = compose({
  script: false,
  head: {
    lang: 'fr',
    alternates: { en: '/?a&b', 'application/rss+xml': '/feed' },
    properties: { 'article:tag': ['orme', TRICKY] },
    jsonLd: { '@type': 'Article', name: TRICKY },
  },
  view: () => <a href="/">Accueil</a>,
})

const pages = createPages(router, {
  home: { view: () => [<h1>Home</h1>, <a href="/french">French</a>] },
  order: orderPage(true),
  plain: orderPage(false),
  account,
  member: { page: orderPage(true), guard: () => ({ name: 'account' as const }) },
  photo,
  bed: bedPage,
  names,
  steps,
  french,
  notFound: { view: () => 'Not found' },
})

export const app = compose({
  parts: { data: createData({ save, upload, bed }), page: pages },
  view: (_, __, { parts }) => parts.page,
})

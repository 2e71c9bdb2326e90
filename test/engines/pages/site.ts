// One site, drawn by the view layer that `?layer=` names.
import mithril from 'mithril'
import { createElement } from 'react'
import { createRoot } from 'react-dom/client'
import * as ulmus from 'ulmus'
import { createForm } from 'ulmus/form'
import * as inMithril from 'ulmus/mithril'
import { createPages } from 'ulmus/pages'
import * as inReact from 'ulmus/react'
import { createRouter } from 'ulmus/router'
import * as z from 'zod'

const query = new URLSearchParams(location.search)
const root = document.querySelector('#root')!

const { h, boundary, mount } = {
  ulmus: {
    h: ulmus.m,
    boundary: ulmus.boundary,
    mount: (config) => ulmus.render(root, ulmus.m(ulmus.createElmishRootComponent(config))),
  },
  react: {
    h: (tag, attrs, ...children) => createElement(tag, inReact.toProps(attrs), ...children),
    boundary: inReact.boundary,
    mount: (config) =>
      createRoot(root).render(createElement(inReact.createElmishRootComponent(config))),
  },
  mithril: {
    h: mithril,
    mount: (config) =>
      mithril.mount(
        root,
        inMithril.createElmishRootComponent({
          ...config,
          view: { view: ({ attrs }) => config.view(attrs) },
        }),
      ),
  },
}[query.get('layer') ?? 'ulmus'] as any

const sent: unknown[] = ((window as any).sent = [])
const note = createForm('note', {
  schema: z.object({ name: z.string(), text: z.string().min(2, 'Too short') }),
  values: { name: '', text: '' },
  submit: async (values) => sent.push(values),
})

const editor = {
  init: () => note.init(),
  update: note.update,
  unsaved: note.dirty,
  view(state, dispatch) {
    const form = note.bind(state, dispatch)
    const text = form.field('text')
    return h(
      'form',
      form.attrs,
      h('input', form.field('name').attrs),
      h('input', text.attrs),
      h('p', { id: text.errorId }, text.errors.join()),
      h('button', { type: 'submit' }, 'Save'),
      h('button', { type: 'reset' }, 'Reset'),
    )
  },
}

function Broken(): never {
  throw new Error('Broken')
}
const titled = (title) => ({ title, view: () => h('h1', {}, title) })
const routes = {
  home: '/',
  editor: '/editor',
  other: '/other',
  broken: '/broken',
  nested: '/nested',
}

const pages = createPages(
  createRouter({ routes, mode: query.has('hash') ? 'hash' : 'history' }),
  {
    home: titled('Home'),
    other: titled('Other'),
    notFound: titled('Not found'),
    editor: { load: async () => editor },
    broken: { view: Broken },
    nested: { view: () => h('div', {}, h(Broken, {})) },
  },
  {
    boundary,
    crashed: (error) => h('h1', {}, (error as Error).message),
    transitions: query.has('transitions'),
  },
)

export const start = () =>
  mount({
    ...pages.embed({
      init: () => [{ page: pages.init() }, ulmus.Effect.none()],
      update: (state) => [state, ulmus.Effect.none()],
    }),
    view: ({ page, dispatch }) =>
      h(
        'div',
        {},
        h('nav', {}, ...Object.values(routes).map((href) => h('a', { href }, href))),
        pages.view(page, dispatch),
      ),
  })

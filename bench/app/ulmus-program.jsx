import { bind, boundary, compose, each } from 'ulmus'
import { createData } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { items, like } from './ulmus-data.js'

const Search = compose({
  init: () => [{ text: '' }],
  update: (_, text) => [{ text }],
  view: ({ text }, dispatch) => (
    <header>
      <input {...bind.text(text, dispatch)} />
      <output>{text}</output>
    </header>
  ),
})

const Items = compose({
  reads: () => ({ all: items.of() }),
  update: (state, { id, liked }) => [state, like.send({ id, liked })],
  view: (_, dispatch, { reads }) => (
    <ul>
      {each(
        reads.all.value ?? [],
        ({ id }) => id,
        ({ id, title, liked }) => (
          <li>
            <span>{title}</span>
            <button onclick={() => dispatch({ id, liked: !liked })}>
              {liked ? 'Liked' : 'Like'}
            </button>
          </li>
        ),
      )}
    </ul>
  ),
})

const pages = createPages(
  createRouter({ routes: { items: '/', about: '/about' } }),
  { items: Items, about: { view: () => <h1>About</h1> }, notFound: { view: () => null } },
  { boundary },
)

export const app = compose({
  parts: { data: createData([items, like]), search: Search, page: pages },
  view: (_, __, { parts }) => (
    <>
      <nav>
        <a href="/">Items</a>
        <a href="/about">About</a>
      </nav>
      {parts.search}
      <main>{parts.page}</main>
    </>
  ),
})

// A small app that is right, until it is given the name of a bug.
import { bind, compose, Effect, Sub } from 'ulmus'
import { createData, resource, write } from 'ulmus/data'
import { createForm } from 'ulmus/form'
import { request } from 'ulmus/http'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import * as z from 'zod/mini'

const server = {
  init: () => ({ books: [{ id: 1, title: 'Elms', note: 'Old', saves: 0 }], next: 2 }),
  async fetch(request: Request, db) {
    const { pathname, searchParams } = new URL(request.url)
    const book = db.books.find(({ id }) => pathname === `/api/books/${id}`)
    if (request.method === 'POST') db.books.push({ ...(await request.json()), id: db.next++ })
    if (request.method === 'PUT')
      Object.assign(book, await request.json(), { saves: book.saves + 1 })
    const wanted = searchParams.get('title')
    return Response.json(db.books.filter(({ title }) => !wanted || title === wanted))
  },
}

export function shelf(bug = '') {
  const router = createRouter({
    routes: { list: { path: '/', query: { title: '' } }, edit: '/books/:id' },
  })
  const books = resource('books', (title: string, call) =>
    request<any[]>(
      bug === 'raw query'
        ? { url: `/api/books?title=${title}` }
        : { url: '/api/books', query: { title } },
      call,
    ),
  )
  const postBook = (json, call) =>
    request(
      {
        url: '/api/books',
        json,
        ...(bug === 'retried post' && { retry: { times: 1, methods: ['POST'] } as any }),
      },
      call,
    )
  const add = write('add', postBook, { invalidates: () => books })
  const putBook = ({ id, ...json }, call) =>
    request({ method: 'PUT', url: `/api/books/${id}`, json }, call)
  const save = write('save', putBook, { invalidates: () => (bug === 'stale' ? [] : books) })

  const List = (compose as any)({
    init: ({ query }) => [{ query, draft: '', isSending: false, problem: '', isOpen: false }],
    reads: ({ query }) => ({ books: books.of(query.title) }),
    update(state, action) {
      if (action.set) return [{ ...state, ...action.set }]
      if (!action.added || !state.draft || (state.isSending && bug !== 'double submit'))
        return [state]
      const problem = bug === 'silent' ? '' : 'Not saved.'
      const send = add.send(
        { title: state.draft, note: 'New', ...(bug === 'other note' && { condition: 'Used' }) },
        {
          then: () => ({ set: { isSending: false, draft: '' } }),
          error: () => ({ set: { isSending: false, problem } }),
        },
      )
      return [{ ...state, isSending: true, problem: '' }, send]
    },
    view: ({ draft, problem, isOpen }, dispatch, { reads }) => (
      <main aria-label="Shelf">
        <form onsubmit={(event) => (event.preventDefault(), dispatch({ added: true }))}>
          <input
            aria-label="Title"
            {...bind.text(draft, (draft) => dispatch({ set: { draft } }))}
          />
          {bug === 'new field' && <input aria-label="Author" required />}
          <button>Add</button>
        </form>
        <p>{problem}</p>
        <button onclick={() => dispatch({ set: { draft: '' } })}>Clear</button>
        <button onclick={() => dispatch(bug === 'dead' ? {} : { set: { isOpen: !isOpen } })}>
          Help
        </button>
        {isOpen && <p>A shelf holds books.</p>}
        {!!reads.books.error && <p role="alert">The books did not load.</p>}
        <ul>
          {reads.books.value?.map(({ id, title, note }) => (
            <li key={id}>
              <a
                href={
                  bug === 'raw link'
                    ? `/?title=${title}`
                    : router.href({ name: 'list', query: { title } })
                }
              >
                {title}
              </a>
              {bug === 'throws' && id > 1 ? note.missing.length : note}
              <a href={bug === 'broken link' ? `/book/${id}` : `/books/${id}`}>Edit</a>
            </li>
          ))}
        </ul>
        <a href="/">All</a>
      </main>
    ),
  })

  const form = createForm('book', {
    schema: z.object({ id: z.number(), title: z.string(), note: z.string() }),
    values: { id: 0, title: '', note: '' },
    submit: save,
    done: () => Effect.from({ func: router.push, input: { name: 'list' } }),
  } as any) as any
  const Edit = (compose as any)({
    parts: { form },
    reads: () => ({ books: books.of('') }),
    subscriptions({ params }, { reads }) {
      const { id, title, note } = reads.books.value?.find(({ id }) => `${id}` === params.id) ?? {}
      const values = { id, title, note: bug === 'lost note' ? '' : note }
      return id && Sub.watch(form.fill(values), (action) => ({ type: 'form', action }))
    },
    view: (state, _, { parts: { form } }) =>
      state.form.values.id ? (
        <form {...form.attrs}>
          <input aria-label="Note" {...form.field('note').attrs} />
          <input aria-label="Name" readonly {...form.field('title').attrs} />
          {form.errors.map(({ message }) => (
            <p role="alert">{message}</p>
          ))}
          <button>Save</button>
        </form>
      ) : null,
  })

  const page = createPages(router, {
    list: List,
    edit: Edit,
    notFound: { view: () => 'Not found' },
  } as any)
  const data = createData([books, add, save], { onFailure: (failure) => ({ failure }) })
  const app = (compose as any)({
    init: () => [{ hasLost: false }],
    parts: { data, page },
    update: (state, { failure }) => [
      { ...state, hasLost: state.hasLost || (failure.kind === 'write' && !failure.handled) },
    ],
    view: ({ hasLost }, _, { parts }) => [
      hasLost && <p role="alert">A change was lost.</p>,
      parts.page,
    ],
  })
  return { ...app, browser: {}, server }
}

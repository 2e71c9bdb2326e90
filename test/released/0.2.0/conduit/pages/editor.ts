import { type ActionOf, type Children, type Dispatch, m, type StateOf, Sub } from 'ulmus'
import { createForm, type FormView } from 'ulmus/form'
import * as v from 'valibot'
import type { Context } from '../context'
import { article, publish } from '../data'
import { errorsOf } from '../parts/errors'
import { control, required, submitButton, viewFormErrors } from '../parts/forms'
import { icon } from '../parts/links'
import { viewLoaded } from '../parts/loaded'
import { articleAt, goTo, type Route } from '../routes'

const withTag = (tagList: readonly string[], tag: string): string[] =>
  [...new Set([...tagList, tag.trim()])].filter(Boolean)

const editor = createForm('editor', {
  schema: v.pipe(
    v.object({
      slug: v.string(),
      title: required('title'),
      description: required('description'),
      body: required('body'),
      tagList: v.array(v.string()),
      tag: v.string(),
    }),
    // A tag that is typed and not yet entered counts too.
    v.transform(({ tag, ...draft }) => ({ ...draft, tagList: withTag(draft.tagList, tag) })),
  ),
  values: { slug: '', title: '', description: '', body: '', tagList: [], tag: '' },
  submit: publish,
  errors: errorsOf,
  done: ({ slug }) => goTo(articleAt(slug)),
})

type State = StateOf<typeof editor>
type Action = ActionOf<typeof editor>

export const init = (route: Route<'create' | 'edit'>) => editor.init(route.params)
export const { update, dirty: unsaved } = editor
export const needs = ({ values: { slug } }: State) => slug && article.of(slug)
export const title = ({ values }: State) => `${values.slug ? 'Edit' : 'New'} article · Conduit`

export function subscriptions({ values }: State, { data }: Context): Sub<Action> {
  const { value } = article.read(data, values.slug)
  if (!value) return Sub.none()
  const { title, description, body, tagList } = value
  return Sub.watch({ title, description, body, tagList }, editor.fill)
}

function viewTagEntry(form: FormView<State['values']>): Children {
  const [tag, tagList] = [form.field('tag'), form.field('tagList')]
  const { rows, remove } = form.list('tagList')
  const onkeydown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || event.isComposing) return
    event.preventDefault()
    tagList.set(withTag(tagList.value, tag.value))
    tag.set('')
  }
  const viewTag = ({ value }: { value: string }, index: number): Children => {
    const attrs = { ariaLabel: `Remove ${value}`, onclick: () => remove(index) }
    return m(
      'span.tag-default.tag-pill',
      m('button[type=button]', attrs, icon('close-round')),
      value,
    )
  }
  return [
    control('input[type=text]', 'Enter tags', tag, { onkeydown }),
    m('.tag-list', rows.map(viewTag)),
  ]
}

export function view(state: State, dispatch: Dispatch<Action>, { data }: Context): Children {
  const { slug } = state.values
  const form = editor.bind(state, dispatch)
  const viewForm = (): Children => [
    m('h1', slug ? 'Edit article' : 'New article'),
    viewFormErrors(form),
    m(
      'form',
      form.attrs,
      control('input[type=text]', 'Article Title', form.field('title')),
      control('input[type=text]', "What's this article about?", form.field('description')),
      control('textarea[rows=10]', 'Write your article (in markdown)', form.field('body')),
      viewTagEntry(form),
      submitButton('Publish Article', form),
    ),
  ]
  return m(
    '.editor-page.container.page.narrow',
    slug && !editor.dirty(state)
      ? viewLoaded(article.read(data, slug), 'this article', viewForm, true)
      : viewForm(),
  )
}

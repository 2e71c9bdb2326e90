import { type Children, compose, m, type StateOf } from 'ulmus'
import { refreshFailed } from 'ulmus/data'
import { createForm, type FormView } from 'ulmus/form'
import * as v from 'valibot'
import type { Context } from '../context'
import { article, publish } from '../data'
import type { Article } from '../model'
import { errorsOf } from '../parts/errors'
import { control, required, submitButton, viewFormErrors } from '../parts/forms'
import { icon } from '../parts/links'
import { viewLoaded, viewMessage } from '../parts/loaded'
import { articleAt, type Route, router } from '../routes'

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
  unsaved: true,
  done: ({ slug }) => router.navigate(articleAt(slug)),
})

function viewTagEntry(form: FormView<StateOf<typeof editor>['values']>): Children {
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
    const button = m('button[type=button]', attrs, icon('close-round'))
    return m('span.tag-default.tag-pill', button, value)
  }
  return [
    control('input[type=text]', 'Enter tags', tag, { onkeydown }),
    m('.tag-list', rows.map(viewTag)),
  ]
}

export default compose({
  uses: {} as Context,
  init: ({ params }: Route<'create' | 'edit'>) => [{ slug: '', ...params }],
  parts: { form: { program: editor, input: ({ slug }) => ({ slug }) } },
  reads: ({ slug }) => ({ saved: slug && article.of(slug) }),
  update: (state, _: { type: 'retry' }) => [state, refreshFailed()],
  fill(_, { reads: { saved } }) {
    if (!saved?.value) return
    const { title, description, body = '', tagList } = saved.value
    return { form: { title, description, body, tagList } }
  },
  title: ({ slug }) => `${slug ? 'Edit' : 'New'} article · Conduit`,
  view(state, dispatch, { reads: { saved }, parts: { form }, context }) {
    const fields = [
      m('h1', saved ? 'Edit article' : 'New article'),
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
    const viewOwn = ({ author }: Article): Children =>
      author.username === context.user?.username
        ? fields
        : viewMessage('Not yours', `Only ${author.username} can edit this article.`)
    const isUntouched = saved && !editor.dirty(state.form)
    return m(
      '.editor-page.container.page.narrow',
      isUntouched ? viewLoaded(saved, 'this article', dispatch, viewOwn, true) : fields,
    )
  },
})

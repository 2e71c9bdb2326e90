import { type Children, m } from 'ulmus'
import { createForm, type FormView } from 'ulmus/form'
import * as v from 'valibot'
import { addComment } from '../data'
import type { Comment, User } from '../model'
import { profileOf } from '../routes'
import { dateOf } from './articles'
import { errorsOf } from './errors'
import { control, required, submitButton, viewFormErrors } from './forms'
import { avatar, icon, link } from './links'

export const commentForm = createForm('comment', {
  schema: v.object({ slug: v.string(), body: required('comment') }),
  values: { slug: '', body: '' },
  submit: addComment,
  errors: errorsOf,
  clears: true,
})

export function viewCommentForm(
  form: FormView<{ slug: string; body: string }>,
  user?: User,
): Children {
  if (!user) return m('p.placeholder', 'Only members can add comments.')
  return [
    viewFormErrors(form),
    m(
      'form.card.comment-form',
      form.attrs,
      m('.card-block', control('textarea[rows=3]', 'Write a comment...', form.field('body'))),
      m('.card-footer', avatar('.comment-author-img', user), submitButton('Post Comment', form)),
    ),
  ]
}

export function viewComment(
  comment: Comment,
  user: User | undefined,
  remove: (id: number) => void,
) {
  const { id, body, author, createdAt } = comment
  // The second click of a double one lands on the comment that has moved up.
  const onclick = ({ detail }: MouseEvent) => detail > 1 || remove(id)
  const bin = m('button', { ariaLabel: 'Delete comment', onclick }, icon('trash-a'))
  return m(
    '.card',
    { key: id },
    m('.card-block', m('p.card-text', body)),
    m(
      '.card-footer',
      avatar('.comment-author-img', author),
      link('.comment-author', profileOf(author.username), author.username),
      m('span.date-posted', dateOf(createdAt)),
      author.username === user?.username && m('span.mod-options', bin),
    ),
  )
}

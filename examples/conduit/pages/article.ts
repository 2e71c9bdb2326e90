import { micromark } from 'micromark'
import { type Children, compose, Effect, m, memo, Sub } from 'ulmus'
import type { Context } from '../context'
import { article, comments, removeComment, unpublish } from '../data'
import type { Article } from '../model'
import {
  favoriteButton,
  followButton,
  react,
  type Reaction,
  viewMeta,
  viewTags,
} from '../parts/articles'
import { commentForm, viewComment, viewCommentForm } from '../parts/comments'
import { icon, link } from '../parts/links'
import { viewLoaded } from '../parts/loaded'
import { type Route, router } from '../routes'

type Action =
  | Reaction
  | { type: 'delete' | 'deleted' }
  | { type: 'deleteComment'; id: number }
  | { type: 'typed' | 'restored'; body: string }

/** micromark escapes HTML and drops unsafe URLs. As a component it runs only for a new body. */
const Markdown = memo(({ text }: { text: string }) => m.trust(micromark(text)))

export const ArticlePage = compose({
  uses: {} as Context,
  init: ({ params: { slug } }: Route<'article'>, { context }) => [
    { slug },
    Effect.from({ action: { type: 'restored', body: context.drafts[slug] ?? '' } }),
  ],
  parts: { comment: { program: commentForm, input: ({ slug }) => ({ slug }) } },
  reads: ({ slug }) => ({
    article: article.of(slug),
    comments: comments.of(slug),
    deleting: unpublish.waiting,
  }),
  update(state, action: Action, { context, reads, send }) {
    const { slug } = state
    switch (action.type) {
      case 'delete':
        if (reads.deleting.includes(slug)) return [state]
        return [state, unpublish.send(slug, { then: () => ({ type: 'deleted' }) })]
      case 'deleted':
        return [state, router.navigate({ name: 'home' })]
      case 'deleteComment':
        return [state, removeComment.send({ slug, id: action.id })]
      case 'restored':
        return [state, send('comment', { type: 'changed', values: { body: action.body } })]
      case 'typed':
        return [state, Effect.tell({ type: 'drafted', slug, body: action.body })]
      default:
        return [state, react(action, context)]
    }
  },
  // The root keeps the comment for a return to this page, unless it is on its way to the server.
  subscriptions: ({ comment: { sent, values } }) =>
    Sub.watch(sent ? '' : values.body, (body) => ({ type: 'typed', body })),
  title: (_, { reads }) => `${reads.article.value?.title ?? 'Article'} · Conduit`,
  view({ slug }, dispatch, { reads, parts, context: { user } }) {
    const onclick = () => dispatch({ type: 'delete' })
    const edit = [icon('edit'), 'Edit Article']
    const own = [
      link('.btn.btn-sm.btn-outline-secondary', { name: 'edit', params: { slug } }, edit),
      m('button.btn.btn-sm.btn-outline-danger', { onclick }, icon('trash-a'), 'Delete Article'),
    ]
    const meta = (shown: Article): Children =>
      viewMeta(
        shown,
        shown.author.username === user?.username ? own : followButton(shown.author, dispatch),
        favoriteButton(shown, dispatch),
      )
    const discussion = [
      viewCommentForm(parts.comment, user),
      viewLoaded(reads.comments, 'the comments', dispatch, (all) =>
        all.map((one) => viewComment(one, user, (id) => dispatch({ type: 'deleteComment', id }))),
      ),
    ]
    const viewArticle = (shown: Article): Children => [
      m('.banner', m('.container.narrow', m('h1', shown.title), meta(shown))),
      m(
        '.container.page.narrow',
        m('.article-content', m(Markdown, { text: shown.body ?? '' }), viewTags(shown)),
        m('hr'),
        m('.article-actions', meta(shown)),
        m('section.comments[aria-label=Comments]', discussion),
      ),
    ]
    const content = viewLoaded(reads.article, 'this article', dispatch, viewArticle, true)
    return m('.article-page', content)
  },
})

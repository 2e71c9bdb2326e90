import { micromark } from 'micromark'
import {
  type ActionOf,
  child,
  type ChildAction,
  type Children,
  type Dispatch,
  Effect,
  m,
  memo,
  type Next,
  type StateOf,
} from 'ulmus'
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
import { goTo, type Route } from '../routes'

type State = { slug: string; comment: StateOf<typeof commentForm> }
type Action =
  | Reaction
  | { type: 'delete' | 'deleted' }
  | { type: 'deleteComment'; id: number }
  | ChildAction<'comment', ActionOf<typeof commentForm>>

const comment = child('comment', commentForm)

function init({ params: { slug } }: Route<'article'>): Next<State, Action> {
  const [form, effect] = comment.start(commentForm.init({ slug }))
  return [{ slug, comment: form }, effect]
}

function update(state: State, action: Action, context: Context): Next<State, Action> {
  const { slug } = state
  switch (action.type) {
    case 'favorite':
    case 'follow':
      return [state, react(action, context)]
    case 'delete':
      if (unpublish.pending(context.data).includes(slug)) return [state, Effect.none()]
      return [state, unpublish.send(slug, { then: () => ({ type: 'deleted' }) })]
    case 'deleted':
      return [state, goTo({ name: 'home' })]
    case 'deleteComment':
      return [state, removeComment.send({ slug, id: action.id })]
    case 'comment':
      return [state, Effect.none()]
  }
}

const needs = ({ slug }: State) => [article.of(slug), comments.of(slug)]

const title = ({ slug }: State, { data }: Context): string =>
  `${article.read(data, slug).value?.title ?? 'Article'} · Conduit`

/** micromark escapes HTML and drops unsafe URLs. As a component it runs only for a new body. */
const Markdown = memo(({ text }: { text: string }) => m.trust(micromark(text)))

function view(state: State, dispatch: Dispatch<Action>, { data, user }: Context): Children {
  const { slug } = state
  const onclick = () => dispatch({ type: 'delete' })
  const edit = [icon('edit'), 'Edit Article']
  const meta = (shown: Article): Children =>
    viewMeta(
      shown,
      shown.author.username === user?.username
        ? [
            link('.btn.btn-sm.btn-outline-secondary', { name: 'edit', params: { slug } }, edit),
            m(
              'button.btn.btn-sm.btn-outline-danger',
              { onclick },
              icon('trash-a'),
              'Delete Article',
            ),
          ]
        : followButton(shown.author, dispatch),
      favoriteButton(shown, dispatch),
    )
  const discussion = [
    viewCommentForm(state.comment, comment.dispatch(dispatch), user),
    viewLoaded(comments.read(data, slug), 'the comments', (all) =>
      all.map((one) => viewComment(one, user, (id) => dispatch({ type: 'deleteComment', id }))),
    ),
  ]
  const viewArticle = (shown: Article): Children => [
    m('.banner', m('.container.narrow', m('h1', shown.title), meta(shown))),
    m(
      '.container.page.narrow',
      m('.article-content', m(Markdown, { text: shown.body }), viewTags(shown)),
      m('hr'),
      m('.article-actions', meta(shown)),
      m('section.comments[aria-label=Comments]', discussion),
    ),
  ]
  return m('.article-page', viewLoaded(article.read(data, slug), 'this article', viewArticle, true))
}

export const ArticlePage = comment.embed({ init, update, needs, title, view })

import { record, resource, write } from 'ulmus/data'
import * as api from './api'
import type { Article, Comment, Profile } from './model'

export const person = record('person', ({ username }: Profile) => username)
export const story = record('story', ({ slug }: Article) => slug, { holds: { author: person } })

export const me = resource('me', api.getUser, {
  staleAfter: Infinity,
  refreshEvery: ({ status }) => status === 'failed' && 2000,
})
export const tags = resource('tags', api.getTags)
export const profile = resource('profile', api.getProfile, { holds: person })
export const articles = resource('articles', api.getArticles, { holds: { articles: [story] } })
export const article = resource('article', api.getArticle, { holds: story })
export const comments = resource('comments', api.getComments, { holds: [{ author: person }] })

export const signIn = write('signIn', api.postLogin)
export const signUp = write('signUp', api.postUser)

export const saveSettings = write('saveSettings', api.putUser, {
  confirmed: (user) => me.set(undefined, user),
  invalidates: () => [me, person],
})

export const favorite = write('favorite', api.sendFavorite, {
  subject: ({ slug }) => slug,
  optimistic: ({ slug, favorited }) =>
    story.change(slug, (old) =>
      old.favorited !== favorited
        ? { ...old, favorited, favoritesCount: old.favoritesCount + (favorited ? 1 : -1) }
        : old,
    ),
})

export const follow = write('follow', api.sendFollow, {
  subject: ({ username }) => ({ username }),
  optimistic: ({ username, following }) =>
    person.change(username, (old) => ({ ...old, following })),
  invalidates: () => articles.of({ feed: true, page: 1 }),
})

export const publish = write('publish', api.sendArticle, {
  subject: ({ slug }) => slug,
  confirmed: (saved) => article.set(saved.slug, saved),
  invalidates: ({ slug }) => [articles, tags, article.of(slug)],
})

export const unpublish = write('unpublish', api.deleteArticle, {
  subject: (slug) => slug,
  confirmed: (_, slug) => story.remove(slug),
  invalidates: (slug) => [articles, tags, article.of(slug)],
})

const without = (id: number, list: Comment[]) => list.filter((other) => other.id !== id)

export const addComment = write('addComment', api.postComment, {
  confirmed: (added, { slug }) =>
    comments.change(slug, (old) => [added, ...without(added.id, old)]),
  invalidates: ({ slug }) => comments.of(slug),
})

export const removeComment = write('removeComment', api.deleteComment, {
  optimistic: ({ slug, id }) => comments.change(slug, (old) => without(id, old)),
})

import { resource, write } from 'ulmus/data'
import * as api from './api'
import type { Article, Comment } from './model'

export const me = resource('me', api.getUser, {
  staleAfter: Infinity,
  refreshEvery: ({ status }) => status === 'failed' && 2000,
})
export const tags = resource('tags', api.getTags)
export const profile = resource('profile', api.getProfile)
export const articles = resource('articles', api.getArticles)
export const article = resource('article', api.getArticle)
export const comments = resource('comments', api.getComments)

/** Changes articles wherever they appear. */
const everywhere = (change: (old: Article) => Article) => [
  article.changeAll(change),
  articles.changeAll((list) => ({ ...list, articles: list.articles.map(change) })),
]

export const signIn = write('signIn', api.postLogin)
export const signUp = write('signUp', api.postUser)

export const saveSettings = write('saveSettings', api.putUser, {
  confirmed: (user) => me.set(undefined, user),
  invalidates: () => [me, profile, articles, article, comments],
})

export const favorite = write('favorite', api.sendFavorite, {
  subject: ({ slug }) => slug,
  optimistic: ({ slug, favorited }) =>
    everywhere((old) =>
      old.slug === slug && old.favorited !== favorited
        ? { ...old, favorited, favoritesCount: old.favoritesCount + (favorited ? 1 : -1) }
        : old,
    ),
})

export const follow = write('follow', api.sendFollow, {
  subject: ({ username }) => ({ username }),
  optimistic: ({ username, following }) => [
    profile.change(username, (old) => ({ ...old, following })),
    everywhere((old) =>
      old.author.username === username ? { ...old, author: { ...old.author, following } } : old,
    ),
  ],
  invalidates: () => articles.of({ feed: true, page: 1 }),
})

export const publish = write('publish', api.sendArticle, {
  subject: ({ slug }) => slug,
  confirmed: (saved) => article.set(saved.slug, saved),
  invalidates: ({ slug }) => [articles, tags, article.of(slug)],
})

export const unpublish = write('unpublish', api.deleteArticle, {
  subject: (slug) => slug,
  confirmed: (_, slug) => [
    article.remove(slug),
    articles.changeAll((list) => ({
      ...list,
      articles: list.articles.filter((other) => other.slug !== slug),
    })),
  ],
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

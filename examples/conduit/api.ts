import type { WithContext } from 'ulmus'
import { createClient, type RequestOptions } from 'ulmus/http'
import * as v from 'valibot'
import { Article, Comment, Listing, Profile, User } from './model'
import { base } from './routes'

type Session = { readonly token: string | null }
type Call = WithContext<Session>

export type Filter = {
  page: number
  feed?: true
  tag?: string
  author?: string
  favorited?: string
}
export type Draft = Required<Pick<Article, 'slug' | 'title' | 'description' | 'body' | 'tagList'>>
export type Account = Partial<Record<'username' | 'email' | 'password' | 'bio' | 'image', string>>
export type Favorite = { slug: string; favorited: boolean }
export type Follow = { username: string; following: boolean }

export const PAGE_SIZE = 10

const { request } = createClient({
  baseUrl: `${base}/api`,
  timeout: 15_000,
  headers: ({ token }: Session) => ({ authorization: token ? `Token ${token}` : undefined }),
})

/** The API wraps each value in an object with one field. */
const unwrap = <Value>(field: string, schema: v.GenericSchema<unknown, Value>) => {
  const reply = v.object({ [field]: schema })
  return async (options: Omit<RequestOptions, 'read'>, call: Call): Promise<Value> =>
    (await request({ ...options, schema: reply }, call))[field]
}
const user = unwrap('user', User)
const profile = unwrap('profile', Profile)
const article = unwrap('article', Article)
const comment = unwrap('comment', Comment)
const comments = unwrap('comments', v.array(Comment))
const tags = unwrap('tags', v.array(v.string()))

export const getUser = (_: void, call: Call) => user({ url: '/user' }, call)

export const putUser = (account: Account, call: Call) =>
  user({ method: 'PUT', url: '/user', json: { user: account } }, call)

export const postLogin = (account: Account, call: Call) =>
  user({ url: '/users/login', json: { user: account } }, call)

export const postUser = (account: Account, call: Call) =>
  user({ url: '/users', json: { user: account } }, call)

export const getTags = (_: void, call: Call) => tags({ url: '/tags' }, call)

export const getProfile = (username: string, call: Call) =>
  profile({ url: '/profiles/:username', params: { username } }, call)

export function sendFollow({ username, following }: Follow, call: Call) {
  const method = following ? 'POST' : 'DELETE'
  return request({ method, url: '/profiles/:username/follow', params: { username } }, call)
}

export function getArticles({ feed, page, ...filter }: Filter, call: Call) {
  const query = { ...filter, limit: PAGE_SIZE, offset: (page - 1) * PAGE_SIZE }
  return request({ url: feed ? '/articles/feed' : '/articles', query, schema: Listing }, call)
}

export const getArticle = (slug: string, call: Call) =>
  article({ url: '/articles/:slug', params: { slug } }, call)

export function sendArticle({ slug, ...draft }: Draft, call: Call) {
  const [method, url] = slug ? ['PUT', '/articles/:slug'] : ['POST', '/articles']
  return article({ method, url, params: { slug }, json: { article: draft } }, call)
}

export const deleteArticle = (slug: string, call: Call) =>
  request({ method: 'DELETE', url: '/articles/:slug', params: { slug } }, call)

export function sendFavorite({ slug, favorited }: Favorite, call: Call) {
  const method = favorited ? 'POST' : 'DELETE'
  return request({ method, url: '/articles/:slug/favorite', params: { slug } }, call)
}

export const getComments = (slug: string, call: Call) =>
  comments({ url: '/articles/:slug/comments', params: { slug } }, call)

export const postComment = ({ slug, body }: { slug: string; body: string }, call: Call) =>
  comment({ url: '/articles/:slug/comments', params: { slug }, json: { comment: { body } } }, call)

export const deleteComment = (params: { slug: string; id: number }, call: Call) =>
  request({ method: 'DELETE', url: '/articles/:slug/comments/:id', params }, call)

import { type Call, type Handler, readFields, refuse, signedIn } from './call'
import { type Post, type Remark, slugOf } from './db'
import { profileOf } from './users'

const TEXTS = { title: [1, 300], description: [1, 1000], body: [1, 100_000] } as const

function articleOf(call: Call, { fans, comments: _, author, ...post }: Post): { body: string } {
  const favorited = !!call.viewer && fans.includes(call.viewer.id)
  const rest = { favorited, favoritesCount: fans.length, author: profileOf(call, author) }
  return { ...post, ...rest }
}

const commentOf = (call: Call, comment: Remark): object => ({
  ...comment,
  updatedAt: comment.createdAt,
  author: profileOf(call, comment.author),
})

const postAt = ({ db, params }: Call): Post =>
  db.posts.find(({ slug }) => slug === params[0]) ?? refuse(404, 'article', 'not found')

function ownPost(call: Call): Post {
  const { id } = signedIn(call)
  return postAt(call).author === id ? postAt(call) : refuse(403, 'article', 'forbidden')
}

function tagsIn({ body }: Call, fallback: string[]): string[] {
  const { tagList = fallback } = Object(Object(body).article) as { tagList?: unknown }
  const isTag = (tag: unknown): boolean =>
    typeof tag === 'string' && tag.length <= 100 && !/^\s*$|^\.\.?$/.test(tag)
  return Array.isArray(tagList) && tagList.length <= 50 && tagList.every(isTag)
    ? [...new Set<string>(tagList)]
    : refuse(422, 'tagList', 'must be at most 50 tags of 1 to 100 characters')
}

function list(call: Call, posts: readonly Post[]): ReturnType<Handler> {
  const count = (name: string, fallback: number, least: number): number => {
    const number = Number(call.query.get(name) ?? fallback)
    return Number.isInteger(number) && number >= least ? number : refuse(422, name, 'is invalid')
  }
  const offset = count('offset', 0, 0)
  const articles = posts
    .slice(offset, offset + count('limit', 20, 1))
    .map((post) => ({ ...articleOf(call, post), body: undefined }))
  return [200, { articles, articlesCount: posts.length }]
}

const setFavorite =
  (favorited: boolean): Handler =>
  (call) => {
    const { id } = signedIn(call)
    const post = postAt(call)
    post.fans = [...post.fans.filter((other) => other !== id), ...(favorited ? [id] : [])]
    return [200, { article: articleOf(call, post) }]
  }

export const articleRoutes: Record<string, Handler> = {
  'GET /tags': ({ db }) => [200, { tags: [...new Set(db.posts.flatMap((post) => post.tagList))] }],
  'GET /articles'(call) {
    const { db, query } = call
    const [tag, author, fan] = ['tag', 'author', 'favorited'].map((name) => query.get(name))
    const idOf = (name: string): number => db.accounts.find((one) => one.username === name)?.id ?? 0
    const fits = (post: Post): boolean =>
      (!tag || post.tagList.includes(tag)) &&
      (!author || post.author === idOf(author)) &&
      (!fan || post.fans.includes(idOf(fan)))
    return list(call, db.posts.filter(fits))
  },
  'GET /articles/feed'(call) {
    const { following } = signedIn(call)
    return list(
      call,
      call.db.posts.filter(({ author }) => following.includes(author)),
    )
  },
  'POST /articles'(call) {
    const { db, now } = call
    const { id: author } = signedIn(call)
    const texts = readFields(call, 'article', TEXTS)
    const slug = `${slugOf(texts.title) || 'article'}-${++db.lastId}`
    const times = { createdAt: now, updatedAt: now }
    const post = {
      slug,
      ...texts,
      tagList: tagsIn(call, []),
      author,
      ...times,
      fans: [],
      comments: [],
    }
    db.posts.unshift(post)
    return [201, { article: articleOf(call, post) }]
  },
  'GET /articles/*': (call) => [200, { article: articleOf(call, postAt(call)) }],
  'PUT /articles/*'(call) {
    const post = ownPost(call)
    const texts = readFields(call, 'article', TEXTS, true)
    Object.assign(post, texts, { tagList: tagsIn(call, post.tagList), updatedAt: call.now })
    return [200, { article: articleOf(call, post) }]
  },
  'DELETE /articles/*'(call) {
    const post = ownPost(call)
    call.db.posts = call.db.posts.filter((other) => other !== post)
    return [204]
  },
  'POST /articles/*/favorite': setFavorite(true),
  'DELETE /articles/*/favorite': setFavorite(false),
  'GET /articles/*/comments': (call) => [
    200,
    { comments: postAt(call).comments.map((comment) => commentOf(call, comment)) },
  ],
  'POST /articles/*/comments'(call) {
    const { id: author } = signedIn(call)
    const post = postAt(call)
    const { body } = readFields(call, 'comment', { body: [1, 20_000] })
    const comment = { id: ++call.db.lastId, author, body, createdAt: call.now }
    post.comments.unshift(comment)
    return [201, { comment: commentOf(call, comment) }]
  },
  'DELETE /articles/*/comments/*'(call) {
    const { id: viewer } = signedIn(call)
    const post = postAt(call)
    const comment =
      post.comments.find(({ id }) => `${id}` === call.params[1]) ??
      refuse(404, 'comment', 'not found')
    if (comment.author !== viewer) refuse(403, 'comment', 'forbidden')
    post.comments = post.comments.filter((other) => other !== comment)
    return [204]
  },
}

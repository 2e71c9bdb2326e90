import * as v from 'valibot'

const optionalText = v.nullish(v.string(), null)
const person = { username: v.string(), bio: optionalText, image: optionalText }

export const User = v.object({ ...person, email: v.string(), token: v.string() })
export type User = v.InferOutput<typeof User>

export const Profile = v.object({ ...person, following: v.optional(v.boolean(), false) })
export type Profile = v.InferOutput<typeof Profile>

export const Article = v.object({
  slug: v.string(),
  title: v.string(),
  description: v.string(),
  // Lists leave the body out. A default would count as a newer body, and replace the real one.
  body: v.optional(v.string()),
  tagList: v.array(v.string()),
  createdAt: v.string(),
  favorited: v.boolean(),
  favoritesCount: v.number(),
  author: Profile,
})
export type Article = v.InferOutput<typeof Article>

export const Listing = v.object({ articles: v.array(Article), articlesCount: v.number() })
export type Listing = v.InferOutput<typeof Listing>

export const Comment = v.object({
  id: v.number(),
  body: v.string(),
  createdAt: v.string(),
  author: Profile,
})
export type Comment = v.InferOutput<typeof Comment>

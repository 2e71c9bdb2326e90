export interface Account {
  readonly id: number
  username: string
  email: string
  /** As it was given: this stand-in keeps nothing that is worth a hash. */
  password: string
  bio: string | null
  image: string | null
  /** The ids of the accounts that it follows. */
  following: number[]
}

export interface Remark {
  readonly id: number
  readonly author: number
  readonly body: string
  readonly createdAt: string
}

export interface Post {
  slug: string
  title: string
  description: string
  body: string
  tagList: string[]
  readonly author: number
  readonly createdAt: string
  updatedAt: string
  /** The ids of the accounts that favourite it. */
  fans: number[]
  /** Newest first. */
  comments: Remark[]
}

/** All that the API knows, as plain data. */
export interface Db {
  /** Signs the tokens. */
  readonly secret: string
  readonly accounts: Account[]
  /** Newest first. */
  posts: Post[]
  lastId: number
}

export const slugOf = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    // By whole characters: half of a surrogate pair cannot be put in a URL.
    .replace(/^(.{80}).*/u, '$1')
    .replace(/^-|-$/g, '')

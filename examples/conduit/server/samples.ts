import { type Db, type Post, slugOf } from './db'

export const SAMPLE_PASSWORD = 'sample-password'

const TREES = ['elm', 'oak', 'birch', 'rowan', 'willow', 'hazel']

const TOPICS = [
  [
    'How to know the # in winter',
    'Buds, bark and outline tell more than leaves do.',
    'field-notes',
  ],
  ['Growing the # from seed', 'A pot, a cold winter and a good deal of patience.', 'growing'],
  ['Who lives in the #', 'A count of the birds, moths and lichens on one tree.', 'wildlife'],
  ['What to make of # wood', 'It bends, splits and weathers in a way of its own.', 'woodwork'],
  ['When to prune the #', 'Less often than you think, and seldom in spring.', 'growing'],
  ['A year under the #', 'Twelve short visits to the same bench.', 'field-notes'],
]

const bodyOf = (tree: string, description: string): string => `${description} This is a **sample
article** about the ${tree}, written to fill the page.

## What to bring

- A notebook, and a pencil that writes in the rain
- A hand lens
- More time than you planned

> Stand still for ten minutes, and the ${tree} forgets that you are there.

Sign up to write an article of your own, in *Markdown*.`

/** Made-up accounts, one for each tree, with up to 36 articles between them. */
export function createDb(secret: string, count = TREES.length * TOPICS.length): Db {
  const accounts = TREES.map((tree, index) => ({
    id: index + 1,
    username: `sample-${tree}`,
    email: `${tree}@example.com`,
    password: SAMPLE_PASSWORD,
    bio: index % 3 === 2 ? null : `A made-up account that writes about the ${tree}.`,
    image: null,
    following: [],
  }))
  const posts = Array.from({ length: count }, (_, index): Post => {
    const author = index % TREES.length
    const tree = TREES[author]
    const [pattern, description, topic] = TOPICS[(author + Math.floor(index / 6)) % TOPICS.length]
    const title = pattern.replace('#', tree)
    const createdAt = new Date(Date.UTC(2025, 5, 30 - index * 3, 12)).toISOString()
    const comment = { id: 100 + index, author: ((author + 1) % 6) + 1, createdAt }
    return {
      slug: slugOf(title),
      title,
      description,
      body: bodyOf(tree, description),
      tagList: [tree, topic],
      author: author + 1,
      createdAt,
      updatedAt: createdAt,
      fans: accounts.slice(2, 2 + (index % 4)).map(({ id }) => id),
      comments: index % 2 ? [] : [{ ...comment, body: 'A sample comment. Thank you for this!' }],
    }
  })
  return { secret, accounts, posts, lastId: 1000 }
}

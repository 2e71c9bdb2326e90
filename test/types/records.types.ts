import {
  createData,
  type Holds,
  pagedList,
  record,
  type RecordKind,
  resource,
  write,
} from 'ulmus/data'
import { expectTypeOf } from 'vitest'

type Person = { name: string; bio: string }
type Summary = { id: number; title: string; author: Person; editor: Person | null }
type Post = Summary & { body: string }

const person = record('person', (one: Person) => one.name)
const story = record('story', (one: Summary) => one.id, {
  holds: { author: person, editor: person },
})
expectTypeOf(story).toEqualTypeOf<RecordKind<Summary, number>>()

// A value may have more fields than its record, and keeps its own type.
const getPost = async (_: number) => ({}) as Post
const getFeed = async () => ({}) as { posts: readonly Summary[]; pinned?: Post; total: number }
const post = resource('post', getPost, { holds: story })
const feed = resource('feed', getFeed, { holds: { posts: [story], pinned: story } })
expectTypeOf(post.read(null!, 1).value).toEqualTypeOf<Post | undefined>()
createData([person, story, post, feed])

// @ts-expect-error The value is a list, and not one record.
resource('wrong', getFeed, { holds: { posts: story } })
// @ts-expect-error There is no such field.
resource('wrong', getFeed, { holds: { rows: [story] } })
// @ts-expect-error A post is not a person.
resource('wrong', getPost, { holds: person })
// @ts-expect-error A copy must have every field that the record's type requires.
resource('wrong', getFeed, { holds: { posts: [record('full', (one: Post) => one.id)] } })
// @ts-expect-error A title is not a person.
record('wrong', (one: Summary) => one.id, { holds: { title: person } })
// @ts-expect-error An id is a string or a number.
record('wrong', (one: Summary) => one.author)

write('rename', getPost, {
  optimistic: (id) => story.change(id, (old) => ({ ...old, title: old.title.trim() })),
  confirmed: story.set,
  invalidates: () => story,
})
// @ts-expect-error Its id is a number.
story.remove('7')
// @ts-expect-error Not every copy has a body.
story.change(7, (old) => ({ ...old, title: old.body }))

type Note = { id: number; replies: Note[] }
const note: RecordKind<Note, number> = record('note', (one: Note) => one.id, {
  holds: () => ({ replies: [note] }),
})
expectTypeOf([note] as const).toExtend<Holds<Note[]>>()

const getPage = async () => [] as Summary[]
pagedList('list', getPage, { rows: (all) => all, id: (one) => one.id, pageSize: 9, holds: story })
// @ts-expect-error A row is not a person.
pagedList('list', getPage, { rows: (all) => all, id: () => 1, pageSize: 9, holds: person })

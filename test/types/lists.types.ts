import type { EffectContext } from 'ulmus'
import { type Cache, type ListReading, pagedList, type PageRequest } from 'ulmus/data'
import { createForm, inSteps, type StepsView, withResets } from 'ulmus/form'
import { expectTypeOf } from 'vitest'
import * as z from 'zod'

type Post = { id: number }
type Page = { posts: Post[]; next: string | null }
declare const cache: Cache
declare function byCursor(request: PageRequest<'news', string>, call: EffectContext): Promise<Page>
declare function byOffset(request: PageRequest<void, number>): Promise<Page>
const shape = { rows: (page: Page) => page.posts, id: (post: Post) => post.id }

const feed = pagedList('feed', byCursor, { ...shape, next: (page) => page.next })
expectTypeOf(feed.read(cache, 'news')).toEqualTypeOf<ListReading<Post>>()
feed.add('news', { id: 1 }, (a, b) => a.id - b.id)
pagedList('feed', byOffset, { ...shape, pageSize: 20 }).loadNext()
// @ts-expect-error The input is not the list's.
feed.loadNext('sport')
// @ts-expect-error That is no row.
feed.add('news', { title: 'Elm' }, 'end')
// @ts-expect-error The cursor is a string.
pagedList('feed', byCursor, { ...shape, next: () => 2 })
// @ts-expect-error An offset is a number.
pagedList('feed', byCursor, { ...shape, pageSize: 20 })

const schema = z.object({ land: z.string(), floor: z.number() })
const form = createForm('home', { schema, values: { land: '', floor: null } })
const stepped = inSteps(withResets(form, { land: { floor: null } }), [['land'], []])
expectTypeOf(stepped.bind).returns.toEqualTypeOf<StepsView<z.infer<typeof schema>>>()
// @ts-expect-error There is no such field.
inSteps(form, [['city']])
// @ts-expect-error There is no such field.
withResets(form, { land: { city: '' } })
// @ts-expect-error The field is a number.
withResets(form, { land: { floor: 'top' } })

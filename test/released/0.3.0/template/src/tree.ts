import * as z from 'zod/mini'

/** The form and the API both check a tree with this. */
export const NewTree = z.object({
  name: z.string().check(z.trim(), z.minLength(1, 'Give the tree a name.')),
  note: z.string().check(z.maxLength(200, 'Use at most 200 characters.')),
})
export type NewTree = z.infer<typeof NewTree>

export const Tree = z.extend(NewTree, { id: z.number() })
export type Tree = z.infer<typeof Tree>

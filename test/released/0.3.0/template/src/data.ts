import type { EffectContext } from 'ulmus'
import { resource, write } from 'ulmus/data'
import { createClient } from 'ulmus/http'
import * as z from 'zod/mini'
import { type NewTree, Tree } from './tree'

const { request } = createClient({ baseUrl: '/api', timeout: 10_000 })

/** The trees whose name has this text in it. */
export const getTrees = (text: string, call: EffectContext) =>
  request({ url: '/trees', query: { text }, schema: z.array(Tree) }, call)

export const postTree = (tree: NewTree, call: EffectContext) =>
  request({ method: 'POST', url: '/trees', json: tree, schema: Tree }, call)

export const trees = resource('trees', getTrees)

export const plant = write('plant', postTree, { invalidates: () => trees })

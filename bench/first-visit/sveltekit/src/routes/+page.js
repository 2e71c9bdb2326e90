import * as z from 'zod/mini'
import { Tree } from '../tree'

// As in Ulmus, the same code reads the API on the server and in the browser, and checks its reply.
export async function load({ fetch }) {
  const response = await fetch('/api/trees?text=')
  return { trees: z.array(Tree).parse(await response.json()) }
}

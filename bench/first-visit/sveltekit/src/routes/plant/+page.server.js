import { fail, redirect } from '@sveltejs/kit'
import { NewTree } from '../../tree'

export const actions = {
  async default({ request, fetch }) {
    const values = Object.fromEntries(await request.formData())
    const { data, error } = NewTree.safeParse(values)
    if (error) {
      const errors = Object.fromEntries(error.issues.map(({ path, message }) => [path[0], message]))
      return fail(422, { values, errors })
    }
    const { ok } = await fetch('/api/trees', { method: 'POST', body: JSON.stringify(data) })
    if (!ok) return fail(409, { values, errors: { name: 'That tree is planted already.' } })
    redirect(303, '/')
  },
}

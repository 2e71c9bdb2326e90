import { compose } from 'ulmus'
import { createData, resource, serveComponents, write } from 'ulmus/data'

export const getTrees = async () => (await fetch('/trees')).json()
export const postTree = async (body) => (await fetch('/trees', { method: 'POST', body })).json()
export const trees = resource('trees', getTrees)
export const plant = write('plant', postTree, { invalidates: () => trees })
const data = createData([trees, plant])

export const program = compose({ parts: { data, components: serveComponents(data) } })

export const server = {
  init: () => ['Elm'],
  async fetch(request, all) {
    if (request.method === 'POST') all.push(await request.text())
    return Response.json(all)
  },
}

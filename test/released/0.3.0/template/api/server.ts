import { NewTree, type Tree } from '../src/tree'

const SAMPLES: Tree[] = [
  { id: 1, name: 'Alder', note: 'Likes its feet wet.' },
  { id: 2, name: 'Elder', note: 'Flowers in June.' },
  { id: 3, name: 'Elm', note: 'Ulmus, in Latin.' },
  { id: 4, name: 'Oak', note: 'In no hurry.' },
]

const refuse = (status: number, message: string) => Response.json({ message }, { status })

/** The stand-in API. The app asks it over HTTP, and the tests call it directly. */
export const server = {
  init: (): Tree[] => [...SAMPLES],

  async fetch(request: Request, trees: Tree[]): Promise<Response> {
    const { pathname, searchParams } = new URL(request.url)
    if (pathname !== '/api/trees') return refuse(404, 'There is nothing at this address.')

    if (request.method === 'GET') {
      const text = (searchParams.get('text') ?? '').toLowerCase()
      return Response.json(trees.filter(({ name }) => name.toLowerCase().includes(text)))
    }
    if (request.method !== 'POST') return refuse(405, 'Use GET or POST.')

    const { data } = NewTree.safeParse(await request.json().catch(() => null))
    if (!data) return refuse(400, 'Send JSON with a name and a note.')
    if (trees.some(({ name }) => name.toLowerCase() === data.name.toLowerCase())) {
      return refuse(409, 'The name is taken.')
    }
    const tree = { ...data, id: trees.length + 1 }
    trees.push(tree)
    return Response.json(tree, { status: 201 })
  },
}

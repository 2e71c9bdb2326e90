export const TREES = [
  { name: 'elm', latin: 'Ulmus glabra', leaf: 'Rough, and lopsided at the base.' },
  { name: 'oak', latin: 'Quercus robur', leaf: 'Lobed, on a very short stalk.' },
  { name: 'rowan', latin: 'Sorbus aucuparia', leaf: 'In pairs of toothed leaflets.' },
]

export type Tree = (typeof TREES)[number]

/** The app's own API. On the server `respond` calls it directly. */
export function api(request: Request): Response {
  const [, name] = /\/api\/trees\/?(\w*)\.json$/.exec(new URL(request.url).pathname) ?? []
  const found =
    name === '' ? TREES.map((tree) => tree.name) : TREES.find((tree) => tree.name === name)
  return found ? Response.json(found) : new Response(null, { status: 404 })
}

import { server } from '../../../../api/server'

const trees = server.init()

export const GET = ({ request }) => server.fetch(request, trees)
export const POST = GET

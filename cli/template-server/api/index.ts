import { server } from './server.ts'

const trees = server.init()

/** The stand-in API with its data, for the browser's requests and for the server's own. */
export const api = (request: Request) => server.fetch(request, trees)

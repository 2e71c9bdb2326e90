import { randomUUID } from 'node:crypto'
import { answer } from './api'
import { createDb } from './samples'

const db = createDb(randomUUID())

/** The API, over data that lasts as long as the process. */
export const api = (request: Request): Promise<Response> => answer(request, db)

import { Agent, get } from 'node:http'
import { text } from 'node:stream/consumers'

const CONNECTIONS = 10

/** The pages a second that a server gives to ten connections, each of which asks as soon as it can. */
export async function pagesPerSecond(origin, ms) {
  const agent = new Agent({ keepAlive: true })
  const headers = { accept: 'text/html', 'accept-encoding': 'gzip, br' }
  const start = performance.now()
  let count = 0
  async function ask() {
    while (performance.now() - start < ms) {
      const response = await new Promise((resolve, reject) =>
        get(origin, { agent, headers }, resolve).on('error', reject),
      )
      if (!(await text(response)).includes('<strong>Elm</strong>'))
        throw new Error(`${origin} sent no list`)
      count++
    }
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, ask))
  agent.destroy()
  return (count / (performance.now() - start)) * 1000
}

// Stands in for Sentry: it takes the SDK's envelopes, and lists their reports for download.
import { m } from 'ulmus'
import { renderToString } from 'ulmus/server'

/** A report has at most 5 MB, and the event beside it is small. */
const MAX_ENVELOPE = 5_500_000
const MAX_KEPT = 20

interface Kept {
  readonly id: number
  readonly title: string
  readonly history: string
}

/** An envelope is a line of headers, and then for each item a line of headers and a payload. */
function itemsOf(envelope: Buffer): Map<string, string> {
  const endOfLine = (from: number) => (envelope.indexOf('\n', from) + 1 || envelope.length + 1) - 1
  const items = new Map<string, string>()
  for (let at = endOfLine(0) + 1; at < envelope.length;) {
    const start = endOfLine(at) + 1
    const { type, length } = JSON.parse(envelope.toString('utf8', at, start))
    const end = length >= 0 ? start + Number(length) : endOfLine(start)
    items.set(type, envelope.toString('utf8', start, end))
    at = end + 1
  }
  return items
}

function reportIn(envelope: Buffer): Omit<Kept, 'id'> | undefined {
  try {
    const items = itemsOf(envelope)
    const { exception, tags } = JSON.parse(items.get('event')!)
    const title = tags.phase === 'request' ? 'Reported by a user' : `${exception.values[0].value}`
    const history = items.get('attachment')
    return history ? { title, history } : undefined
  } catch {
    return undefined
  }
}

const viewList = (path: string, reports: readonly Kept[]) =>
  m(
    'html[lang=en]',
    m('head', m('title', 'Reports · Help desk')),
    m(
      'body',
      m(
        'main',
        m('h1', 'Reports'),
        reports.length
          ? m(
              'ul',
              reports.map(({ id, title }) =>
                m('li', m('a', { href: `${path}/${id}`, download: `report-${id}.json` }, title)),
              ),
            )
          : m('p', 'There are none yet.'),
      ),
    ),
  )

/** Answers at `path` and below it. A real app would show these only to its developers. */
export function reportsAt(path: string): (request: Request) => Promise<Response> {
  let reports: Kept[] = []
  let count = 0

  async function take(request: Request): Promise<Response> {
    if (!(Number(request.headers.get('content-length') ?? NaN) <= MAX_ENVELOPE))
      return new Response(`An envelope states its length, of at most ${MAX_ENVELOPE} bytes.`, {
        status: 413,
      })
    const report = reportIn(Buffer.from(await request.arrayBuffer()))
    if (!report) return new Response('This is no envelope with a report.', { status: 400 })
    reports = [{ ...report, id: ++count }, ...reports].slice(0, MAX_KEPT)
    return Response.json({}, { status: 201 })
  }

  return async (request) => {
    if (request.method === 'POST') return take(request)
    const wanted = new URL(request.url).pathname.slice(path.length + 1)
    if (!wanted) {
      const headers = { 'content-type': 'text/html; charset=utf-8' }
      return new Response(`<!doctype html>${await renderToString(viewList(path, reports))}`, {
        headers,
      })
    }
    const report = reports.find(({ id }) => `${id}` === wanted)
    if (!report) return new Response('There is no such report.', { status: 404 })
    return new Response(report.history, { headers: { 'content-type': 'application/json' } })
  }
}

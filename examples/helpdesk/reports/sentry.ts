import { captureException, init } from '@sentry/browser'
import type { Report } from 'ulmus/report'
import { base } from '../data'

const client = init({
  // The SDK needs the address of a project. The tunnel takes everything to this app's own server.
  dsn: `${location.protocol}//helpdesk@${location.host}/1`,
  tunnel: `${base}/reports`,
  defaultIntegrations: false,
  sendClientReports: false,
})!

/** Rejects unless the server has taken the report, so that it is sent again. */
export const sendToSentry = ({ error, phase, history }: Report) =>
  new Promise<void>((resolve, reject) => {
    const id = captureException(error, {
      attachments: [{ filename: 'report.json', contentType: 'application/json', data: history }],
      captureContext: { tags: { phase } },
    })
    const unlisten = client.on('afterSendEvent', ({ event_id }, { statusCode }) => {
      if (event_id !== id) return
      unlisten()
      // A Wi-Fi portal answers 200 to anything.
      if (statusCode === 201) resolve()
      else reject(new Error(`The report was not taken: ${statusCode ?? 'no answer'}.`))
    })
  })

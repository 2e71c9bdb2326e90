// "Report a problem".
import { Effect } from 'ulmus'
import { reporter } from './reporter'

export type Reporting = 'idle' | 'sending' | 'sent' | 'waiting' | 'refused'

export type ReportAction = { type: 'reportWanted' } | { type: 'reported'; reporting: Reporting }

export const sendReport: Effect<ReportAction> = Effect.from({
  promise: reporter.report,
  input: undefined,
  then: (isSent) => ({ type: 'reported', reporting: isSent ? 'sent' : 'waiting' }),
  error: () => ({ type: 'reported', reporting: 'refused' }),
})

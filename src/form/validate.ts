import type { Schema, Verdict } from '../../effects/http/schema'
import type { Messages } from './state'

export interface Judgement {
  readonly issues: Messages
  readonly output?: unknown
}

function judgementOf(verdict: Verdict<unknown>): Judgement {
  if (!verdict.issues) return { issues: {}, output: verdict.value }
  const issues = new Map<string, string[]>()
  for (const { path = [], message } of verdict.issues) {
    const at = path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.')
    issues.set(at, [...(issues.get(at) ?? []), message])
  }
  return { issues: issues.size ? Object.fromEntries(issues) : { '': ['The form is not valid.'] } }
}

/** The schema's judgement, unless it takes time. */
export function judgeNow(schema: Schema<unknown>, values: unknown): Judgement | undefined {
  const verdict = schema['~standard'].validate(values)
  if (!('then' in verdict)) return judgementOf(verdict)
  // The effect that asks again meets the same failure, and reports it.
  verdict.then(undefined, () => {})
}

export const judgeLater = async (schema: Schema<unknown>, values: unknown): Promise<Judgement> =>
  judgementOf(await schema['~standard'].validate(values))

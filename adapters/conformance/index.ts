import { dataChecks } from './data-checks'
import type { Harness } from './harness'
import { providerChecks } from './provider-checks'
import { rootChecks } from './root-checks'
import type { Checks, Stage } from './stage'

export type { Harness, Probe, ProbeHooks } from './harness'

async function stepByTimer(work: () => void): Promise<void> {
  work()
  await new Promise((resolve) => setTimeout(resolve))
}

async function run(harness: Harness, check: Checks[string]): Promise<void> {
  if (typeof document === 'undefined')
    throw new Error('The conformance suite needs a document. Run it on jsdom, or in a browser.')
  const { step = stepByTimer } = harness
  const removals: (() => Promise<unknown>)[] = []
  const place: Stage['place'] = (attach) => {
    const element = document.body.appendChild(document.createElement('div'))
    const draw = attach(element)
    removals.push(() => step(() => draw(null)).then(() => element.remove()))
    return [element, (shown) => step(() => draw(shown))]
  }
  try {
    await check({ ...(harness as Required<Harness>), step, place })
  } finally {
    for (const remove of removals) await remove()
  }
}

/**
 * The checks that every adapter passes, as names and functions for any test runner. A function
 * rejects if its check fails.
 *
 * @example
 * for (const [name, check] of conformance(harness)) test(name, check)
 */
export function conformance(harness: Harness): [name: string, check: () => Promise<void>][] {
  if (typeof harness?.root !== 'function')
    throw new TypeError('conformance needs a harness, whose root draws a root component.')
  const listed = (subject: string, checks: Checks): ReturnType<typeof conformance> =>
    Object.entries(checks).map(([name, check]) => [`${subject} ${name}`, () => run(harness, check)])
  return [
    ...listed('a root component', rootChecks),
    ...(harness.provider ? listed('a provider', { ...providerChecks, ...dataChecks }) : []),
  ]
}

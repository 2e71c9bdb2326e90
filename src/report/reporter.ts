import type { ProgramConfig, RunProgram, Store } from '../program/program'
import { reporters, viewReporter } from '../program/reporters'
import { checkOptions } from './checks'
import { watchPasswords } from './passwords'
import { createSender } from './sender'
import { keepTrail } from './trail'
import type { Incident, Report, CrashReporter, ReporterOptions } from './types'

type Capture = (error: unknown, phase: Report['phase']) => Incident

/**
 * Keeps a program's last 300 steps. When an error reaches `onError`, it writes them as a history
 * file, which `ulmus replay` turns into a failing test. It is meant for production.
 *
 * @example
 * createElmishRootComponent({
 *   ...app,
 *   transformProgram: insertReporter({ onReport: ({ error, history }) => send(error, history) }),
 * })
 */
export function insertReporter<State = unknown, Action = unknown>(
  options: ReporterOptions<State, Action>,
): CrashReporter {
  if (process.env.NODE_ENV !== 'production') checkOptions(options)
  // A flood of errors must leave the user a way to report it.
  const sendError = createSender(options as ReporterOptions)
  const sendRequested = createSender(options as ReporterOptions)
  const running = new Set<Capture>()

  const transform =
    (run: RunProgram<unknown, unknown>) =>
    (config: ProgramConfig<unknown, unknown>): Store<unknown, unknown> => {
      const [recording, getTrail] = keepTrail(config)
      const [passwords, look, unwatch] = watchPasswords()
      const capture: Capture = (error, phase) => {
        look()
        return { ...getTrail(), error, phase, passwords, address: globalThis.location?.href }
      }
      const onError: typeof config.onError = (error, context) => {
        void sendError(
          () => capture(error, context.phase),
          (error as Error | undefined)?.message ?? error,
        )
        if (config.onError) config.onError(error, context)
        else console.error(error)
      }
      const store = run({ ...recording, onError })
      running.add(capture)
      // For a provider that is given this store.
      reporters.set(store.dispatch, viewReporter(config.onError, onError))
      return {
        ...store,
        stop() {
          running.delete(capture)
          unwatch()
          store.stop()
        },
      }
    }

  return Object.assign(transform as never, {
    async report(note?: string): Promise<boolean> {
      const capture = [...running].pop()
      const sent = capture && sendRequested(() => capture(new Error(note), 'request'), {})
      if (!sent) throw new Error(capture ? 'Too many reports' : 'No program runs')
      return sent
    },
  })
}

import type { AnyEffect, Call, Command, Dispatch, Key } from './effect'
import type { Loop } from './program'
import type { World } from './world'

/** What the enclosing `map`, `scope` and `latest` mean for a command. */
export interface Place {
  readonly send: Dispatch<unknown>
  readonly tell: Dispatch<unknown>
  /** The path of the innermost scope. */
  readonly scope: string
  /** Every path whose cancellation ends the command. */
  readonly paths: readonly string[]
  /** The action whose update asked for the effect. */
  readonly cause: unknown
  /** For the effect of a `during`: the scopes around that subscription. */
  readonly watcherScopes?: readonly Key[] | undefined
}

/** A call, delay or sequence in flight, or an action that waits in the queue. */
export interface Task {
  live: boolean
  abort?: () => void
  readonly end: () => void
}

export interface EffectRunner {
  readonly run: Loop['perform']
  // An extension works with the next five.
  readonly report: Loop['report']
  readonly world: World
  readonly start: (effect: AnyEffect, place: Place, finished: () => void) => void
  readonly begin: (paths: Place['paths'], finished: () => void) => Task
  readonly finish: (place: Place, task: Task, deliver: () => void) => void
  readonly busy: () => boolean
  readonly stop: () => void
}

const EVERYTHING = ''

export function createEffectRunner(
  world: World,
  { enqueue, step, report }: Omit<Loop, 'perform'>,
): EffectRunner {
  const running = new Map<string, Set<Task>>()
  let stopped = false

  /** `finished` is called once, whether the task completes or is cancelled. */
  const begin = (paths: Place['paths'], finished: () => void): Task => {
    const task: Task = {
      live: true,
      end() {
        if (!task.live) return
        task.live = false
        for (const path of paths) {
          const tasks = running.get(path)
          if (tasks?.delete(task) && !tasks.size) running.delete(path)
        }
        finished()
      },
    }
    for (const path of paths) running.set(path, (running.get(path) ?? new Set<Task>()).add(task))
    return task
  }

  const cancel = (path: string): void => {
    for (const task of [...(running.get(path) ?? [])]) {
      task.end()
      task.abort?.()
    }
  }

  const attempt = (place: Place, work: () => void): void => {
    try {
      work()
    } catch (error) {
      report(error, 'effect', place.cause)
    }
  }

  /** Until its turn in the queue comes, the task can still be cancelled. */
  const finish = (place: Place, task: Task, deliver: () => void): void =>
    enqueue(() => {
      if (!task.live) return
      task.end()
      attempt(place, deliver)
    })

  const startCall = (call: Call, place: Place, task: Task): void => {
    const { done, failed, crashed, progress, reader } = call
    const settle = (returned: boolean) => (outcome: unknown) =>
      finish(place, task, () => {
        try {
          // `failure` is typed by the Result, so an exception is not for it.
          if (reader && !returned) throw outcome
          const [succeeded, value] = reader ? reader.split(outcome) : [returned, outcome]
          const toAction = succeeded ? done : failed
          if (toAction) place.send(toAction(value as never))
          else if (!succeeded) throw value
        } catch (error) {
          if (crashed) place.send(crashed(error))
          throw error
        }
      })
    task.abort = world.call(call, settle(true), settle(false), {
      progress:
        progress &&
        ((value) => enqueue(() => task.live && attempt(place, () => place.send(progress(value))))),
    })
    if (stopped) task.abort()
  }

  const startCommand = (
    command: Command<unknown, unknown>,
    place: Place,
    finished: () => void,
  ): void => {
    if (typeof command === 'function') {
      const input = (action: unknown): void =>
        enqueue(() => attempt(place, () => place.send(action)))
      command = { type: 'promise', run: command, input }
    }
    switch (command.type) {
      case 'action': {
        const { action } = command
        return finish(place, begin(place.paths, finished), () => place.send(action))
      }
      case 'tell': {
        // Under no key of the sender's, so that the message outlives it.
        const { message } = command
        return finish(place, begin([EVERYTHING], finished), () => place.tell(message))
      }
      case 'extension':
        return command.perform(runner as never, place as never, finished)
      case 'map': {
        const { map } = command
        const mapped = (action: unknown): void => place.send(map(action as never))
        return start(command.effect, { ...place, send: mapped }, finished)
      }
      case 'cancel':
      case 'latest':
      case 'scope': {
        const path = place.scope + JSON.stringify([command.key])
        if (command.type !== 'scope') cancel(path)
        if (command.type === 'cancel') return finished()
        return start(
          command.effect,
          {
            ...place,
            scope: command.type === 'scope' ? path : place.scope,
            paths: [...place.paths, path],
          },
          finished,
        )
      }
      case 'delay': {
        const { effect } = command
        const task = begin(place.paths, finished)
        task.abort = world.wait(command.ms, () =>
          enqueue(() => task.live && start(effect, place, task.end)),
        )
        return
      }
      case 'sequence': {
        const { effects } = command
        const task = begin(place.paths, finished)
        const from = (index: number): void => {
          if (index === effects.length) task.end()
          else if (task.live) start(effects[index], place, () => enqueue(() => from(index + 1)))
        }
        return from(0)
      }
      default:
        startCall(command, place, begin(place.paths, finished))
    }
  }

  const start = (effect: AnyEffect, place: Place, finished: () => void): void => {
    let left = effect.length + 1
    const countDown = (): void => {
      if (!--left) finished()
    }
    for (const command of effect) if (!stopped) startCommand(command, place, countDown)
    countDown()
  }

  const runner: EffectRunner = {
    report,
    world,
    start,
    begin,
    finish,
    run(effect, cause, watcherScopes) {
      const place: Place = {
        send: step,
        tell: world.tell,
        scope: EVERYTHING,
        paths: [EVERYTHING],
        cause,
        watcherScopes,
      }
      attempt(place, () => start(effect, place, () => {}))
    },
    busy: () => running.size > 0,
    stop() {
      stopped = true
      cancel(EVERYTHING)
    },
  }
  return runner
}

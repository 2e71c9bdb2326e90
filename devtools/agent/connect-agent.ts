// The page's end of `ulmus mcp`.
import { AGENT_EVENTS, type AgentReply, type AgentRequest } from '../../src/history/agent-protocol'
import { presentState, show, shownPosition } from '../../src/history/history'
import { readHistory } from '../../src/history/history-file'
import { messageOf } from '../../src/history/print-value'
import { answer, countOf, jsonAt } from '../../src/history/questions'
import type { Recording } from '../../src/history/recording'
import { maskSecrets } from '../../src/history/secrets'
import { createEncoder, decode, type Json } from '../../src/history/value-json'
import type { Store } from '../../src/program/program'
import { type ProgramTransform, type Recorder, runRecorded } from '../recorder'

/** As much of Vite's `import.meta.hot` as reaches the development server. */
interface Channel {
  send(event: string, data?: unknown): void
  on(event: string, listener: (data: never) => void): void
}

interface Running {
  readonly name: string
  readonly recorder: Recorder
  readonly store: Store<unknown, unknown>
}

/** It shares the history of the panel or the debugger, whose `maxAge` should decide. */
const LEAST_STEPS = 1
/** How long a dispatch waits for the replies that it has asked for. */
const SETTLING = 1000

/** The programs of the page, the one that last took a step at the end. */
const programs = /* @__PURE__ */ new Set<Running>()
let isListening = false

function programFor(name: string | undefined): Running {
  const all = [...programs]
  const found = all.findLast((one) => name === undefined || one.name === name)
  if (found) return found
  const names = all.map((one) => one.name).join(', ')
  throw new Error(
    names ? `The page has only these programs: ${names}.` : 'No program runs in the page.',
  )
}

/** The history as a file has it, and masked even if the tools were told to mask nothing. */
const textOf = ({ recorder }: Running): string => recorder.write(recorder.history.secrets || [])

function whyNoStep({ recorder: { history, update } }: Running, action: unknown): string {
  if (history.locked) return 'The history is locked, so the action was dropped.'
  const state = presentState(history)
  try {
    update(state, decode(action as Json))
    return 'update did not return [state, effect] for this action.'
  } catch (error) {
    const values = [state, messageOf(error)].map(createEncoder())
    const masked = maskSecrets(values, history.secrets || [], history.passwords).values
    return `update threw: ${masked[1] as string}`
  }
}

async function dispatch(running: Running, action: unknown): Promise<string> {
  const { recorder, store } = running
  const { history } = recorder
  if (history.past) recorder.edit(() => show(history, history.steps.length))
  const last = history.steps.at(-1)
  const decoded = decode(action as Json)
  try {
    store.dispatch(decoded)
  } catch {
    // With no onError, the error comes here. The answer says what it was.
  }
  await Promise.race([store.settled(), new Promise((done) => setTimeout(done, SETTLING))])
  const first = history.steps.lastIndexOf(last!) + 2
  if (first > history.steps.length) throw new Error(whyNoStep(running, action))
  const recording = readHistory(textOf(running))
  const rest = recording.steps.length - first
  const more = rest ? `\n${rest} more followed. Ask for the steps to see them.` : ''
  return answer(recording, { about: 'steps', step: first }, recorder.program) + more
}

function travel(
  { recorder }: Running,
  recording: Recording,
  step = recording.steps.length,
): string {
  jsonAt(recording, step)
  recorder.edit((history) => show(history, step))
  return recorder.history.past
    ? `The page shows step ${step}. Travel with no step to return to the present.`
    : 'The page shows the present.'
}

function textFor(running: Running, request: AgentRequest): string | Promise<string> {
  if (request.about === 'dispatch') return dispatch(running, request.action)
  const text = textOf(running)
  if (request.about === 'history') return text
  if (request.about === 'travel') return travel(running, readHistory(text), request.step)
  const { history, program } = running.recorder
  const step = request.step ?? (request.about === 'steps' ? undefined : shownPosition(history))
  return answer(readHistory(text), { ...request, step }, program)
}

async function replyTo(request: AgentRequest): Promise<AgentReply> {
  try {
    const running = programFor(request.program)
    const text = await textFor(running, request)
    const { history } = running.recorder
    const others = [...programs].filter((one) => one !== running).map(({ name }) => name)
    const heading = [
      `Program ${running.name} has ${countOf(history.steps.length)}.`,
      history.past && `The page shows step ${shownPosition(history)}.`,
      others.length > 0 && `Other programs: ${others.join(', ')}.`,
    ]
    return { heading: heading.filter(Boolean).join(' '), text }
  } catch (error) {
    return { problem: messageOf(error) }
  }
}

function listen(channel: Channel): void {
  isListening = true
  channel.on(AGENT_EVENTS.request, ({ id, request }: { id: string; request: AgentRequest }) => {
    void replyTo(request).then((reply) => channel.send(AGENT_EVENTS.reply, { id, reply }))
  })
  addEventListener('focus', () => channel.send(AGENT_EVENTS.present))
}

/**
 * Lets `ulmus mcp` inspect and drive a program, through the development server. The Vite plugin adds
 * it to every root component. Give it the `import.meta.hot` of a module that is never hot reloaded.
 */
export const connectAgent =
  (channel: Channel | undefined, name = 'Ulmus'): ProgramTransform =>
  (run) =>
  (config) => {
    if (!channel || typeof document === 'undefined') return run(config)
    if (!isListening) listen(channel)
    channel.send(AGENT_EVENTS.present)
    return runRecorded(run, config, LEAST_STEPS, (recorder, store) => {
      const running = { name, recorder, store }
      const touch = (): void => void (programs.delete(running), programs.add(running))
      touch()
      recorder.watchers.add(touch)
      return () => {
        recorder.watchers.delete(touch)
        programs.delete(running)
      }
    })
  }

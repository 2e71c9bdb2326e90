// What passes between `ulmus mcp`, the development server and the page.
import type { Question } from './questions'

export type AgentRequest = { readonly program?: string | undefined } & (
  | Question
  | { readonly about: 'history' }
  | { readonly about: 'dispatch'; readonly action: unknown }
  | { readonly about: 'travel'; readonly step?: number | undefined }
)

/** `heading` says which page and program have answered. */
export type AgentReply =
  { readonly heading: string; readonly text: string } | { readonly problem: string }

/** The events on Vite's socket. A page says `present` when it starts or gets the focus. */
export const AGENT_EVENTS = {
  present: 'ulmus:present',
  request: 'ulmus:request',
  reply: 'ulmus:reply',
} as const

export const AGENT_PATH = '/__ulmus/agent'

/** The folder inside `node_modules` in which each running development server leaves a note. */
export const NOTES_FOLDER = '.ulmus/servers'

/** How to reach a development server. Only the user's own processes can read it. */
export interface ServerNote {
  readonly root: string
  readonly url: string
  readonly token: string
  readonly pid: number
}

/** The milliseconds that a page has for its reply. */
export const PAGE_DEADLINE = 15_000

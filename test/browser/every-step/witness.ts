/** What watches a visit from inside the page. */
export interface Witness {
  /** How many steps the program has taken. */
  count(): number
  /** Waits until no step has come for a while. */
  rest(): Promise<void>
  /** Ends the watch. Gives, by step, each text that the page showed while that step was the last. */
  stop(): Record<number, string[]>
  /** What the page and the panel show, after the redraw. It waits a while for one of the texts. */
  look(texts?: string[]): Promise<{
    text: string
    step: string | undefined
    focus: string | null | undefined
    failures: string[]
    count: number
  }>
  /** Does what Jump does in Redux DevTools. */
  jump(position: number): void
}

/**
 * Runs in the page, before its scripts. It counts steps by standing in for the Redux DevTools
 * extension, for the program that has the panel of this name, or else for the first.
 */
export function installWitness({ parts, name }: { parts: string; name: string | undefined }) {
  if (window !== top) return
  let count = 0
  let toPage: (message: object) => void
  const connections: object[] = []
  const panels = () => [...document.querySelectorAll('ulmus-panel')].map((host) => host.shadowRoot!)
  const ownPanel = () =>
    panels().find((root) => root.querySelector(`[aria-label^="History of ${name ?? ''}"]`))

  const connect = () => {
    const own = { count: 0, toPage: (_: object) => {} }
    connections.push(own)
    return {
      init: (_, { nextActionId }) => void (own.count = nextActionId - 1),
      send: () => void own.count++,
      subscribe: (listener) => void (own.toPage = listener),
      unsubscribe: () => void connections.splice(connections.indexOf(own), 1),
      error: (message) => console.error(message),
    }
  }
  /** Programs connect in the order in which they add their panels. */
  const follow = () => {
    const own: any = connections[panels().indexOf(ownPanel()!)]
    if (own) ({ count, toPage } = own)
    return own ? count : -1
  }

  const read = (node: Node): string => {
    if (node instanceof Text) return node.data
    if (node instanceof Element && node.matches('style, [hidden], ulmus-panel')) return ''
    if (node instanceof HTMLInputElement && /checkbox|radio/.test(node.type))
      return `[${node.checked}]`
    if (node instanceof HTMLInputElement || node instanceof HTMLTextAreaElement)
      return `[${node.value}]`
    return [...((node as Element).shadowRoot ?? node).childNodes].map(read).join('')
  }
  const text = () => [...document.querySelectorAll(parts)].map(read).join('\n')
  const drawn = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))

  const seen: Record<number, string[]> = {}
  let isWatching = true
  void (async () => {
    while (isWatching) {
      // A step that comes during a frame is not drawn in it by every view layer.
      const before = follow()
      await drawn()
      if (!isWatching || before < 0 || before !== follow()) continue
      if (!(seen[count] ??= []).includes(text())) seen[count].push(text())
    }
  })()

  const witness: Witness = {
    count: follow,
    async rest() {
      for (let before; before !== (before = follow());)
        await new Promise((done) => setTimeout(done, 150))
    },
    stop: () => ((isWatching = false), seen),
    async look(texts) {
      await drawn()
      for (let frames = 0; texts && frames < 60 && !texts.includes(text()); frames++) await drawn()
      const panel = ownPanel()!
      return {
        text: text(),
        step: panel.querySelector('[aria-selected=true]')?.id,
        focus: panel.activeElement?.getAttribute('role'),
        failures: [...panel.querySelectorAll('.failed')].map(({ textContent }) => textContent!),
        count: follow(),
      }
    },
    jump: (actionId) => toPage({ type: 'DISPATCH', payload: { type: 'JUMP_TO_ACTION', actionId } }),
  }
  Object.assign(window, { witness, __REDUX_DEVTOOLS_EXTENSION__: { connect } })
}

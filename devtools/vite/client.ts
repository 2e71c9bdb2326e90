import type * as Devtools from '../index'
import type { ProgramTransform } from '../recorder'
import type { Wired } from '../wired'

type Hot = Parameters<typeof Devtools.hot>[0]
type Create = (options?: { readonly transformProgram?: ProgramTransform }) => unknown
type CreateElement = (component: unknown, props: unknown) => unknown
type Mount = (container: unknown, ...rest: unknown[]) => { unmount: () => void } | undefined
type Define = CustomElementRegistry['define']

interface Mounted {
  readonly context: Hot
  readonly remove: () => void
}

interface Client {
  /** Makes `createElmishRootComponent` add the tools that the app has not added itself. */
  readonly root: (
    create: Create,
    context: Hot,
    key: string,
    name?: string,
    createElement?: CreateElement,
  ) => Create
  /** Makes a `mount` or `createRoot` first remove what the module's last version mounted. */
  readonly mount: (mount: Mount, context: Hot) => Mount
  /** Makes `customElements.define` reload the page in a module's later version: a name is defined once. */
  readonly define: (define: Define, context: Hot) => Define
}

/**
 * The plugin's half in the page. It is served as its own source text, so it may refer to nothing
 * outside itself, nor use `?.` or `??`, which the CommonJS build turns into calls. Imported as a file
 * of the package, it would bypass Vite's pre-bundling and bring a second copy of the renderer.
 */
export function createClient(
  { connectAgent, hot, insertDebugger, insertPanel }: typeof Devtools,
  channel: Parameters<typeof connectAgent>[0],
): Client {
  /** The value that the module's first version stored under the key. */
  function kept<Value>(context: Hot, key: string, first: Value): Value {
    if (!context) return first
    if (!(key in context.data)) context.data[key] = first
    return context.data[key] as Value
  }

  return {
    root: (create, context, key, name, createElement) => (options) => {
      // The app's own transform goes outside, so its marks are on the config when that arrives here.
      const addMissing: ProgramTransform = (run) => (config) => {
        const lacks = (mark: Wired): boolean => !(Symbol.for(mark) in config)
        let whole = run
        if (lacks('ulmus.wired.hot')) whole = hot(context, `vite:${key}`)(whole)
        whole = connectAgent(channel, name)(whole)
        if (lacks('ulmus.wired.debugger')) whole = insertDebugger(name ? { name } : {})(whole)
        if (lacks('ulmus.wired.panel')) whole = insertPanel(name ? { name } : {})(whole)
        return whole(config)
      }
      const own = options && options.transformProgram
      const Root = create({
        ...options,
        transformProgram: own ? (run) => own(addMissing(run)) : addMissing,
      })
      // React's Fast Refresh keeps a component's hooks, and so its old program. It does replace a child.
      return createElement ? (props: unknown) => createElement(Root, props) : Root
    },

    mount:
      (mount, context) =>
      (container, ...rest) => {
        const mounted = kept(context, 'ulmus-mounted', new Map<unknown, Mounted>())
        // The new version may make new containers, and leave the programs in the old ones running.
        for (const [old, made] of mounted) {
          if (made.context === context) continue
          mounted.delete(old)
          made.remove()
        }
        const root = mount(container, ...rest)
        const remove = (): void => void (root ? root.unmount() : mount(container, null))
        mounted.set(container, { context, remove })
        return root
      },

    define:
      (define, context) =>
      (name, ...rest) => {
        const isFirst = kept(context, `ulmus-defined:${name}`, context) === context
        if (isFirst) define.call(customElements, name, ...rest)
        else location.reload()
      },
  }
}

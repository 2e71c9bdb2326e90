type Tool = 'panel' | 'debugger' | 'hot'

/** A mark that a tool leaves on the config it passes down. The Vite plugin adds only those it misses. */
export type Wired = `ulmus.wired.${Tool}`

export const wired = <Config extends object>(config: Config, tool: Tool): Config => ({
  ...config,
  [Symbol.for(`ulmus.wired.${tool}` satisfies Wired)]: true,
})

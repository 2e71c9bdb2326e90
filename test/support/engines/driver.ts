export type Engine = 'chromium' | 'firefox' | 'webkit'

/** The little that each engine must do for a tab. `page.ts` builds the rest on it, once. */
export interface Tab {
  /** Starts to load an address. */
  navigate(url: string): Promise<unknown>
  /** Waits until the driver, too, knows of the page that has arrived. */
  catchUp?(): Promise<unknown>
  /** Evaluates an expression that gives the promise of a string. */
  run(expression: string): Promise<string>
  pointAt(x: number, y: number): Promise<unknown>
  click(x: number, y: number, count: number): Promise<unknown>
  /** Presses each chord in turn: its keys go down in order, and up in reverse. */
  press(chords: string[][]): Promise<unknown>
  resize(width: number, height: number): Promise<unknown>
  /** Sends a command of Chromium's DevTools protocol. */
  protocol?(method: string, parameters?: object): Promise<any>
  close(): Promise<unknown>
}

export interface Driver {
  newTab(): Promise<Tab>
  close(): Promise<unknown>
}

export const startDriver = async (engine: Engine): Promise<Driver> =>
  engine === 'webkit'
    ? (await import('./webkit')).startWebKit()
    : (await import('./playwright')).startPlaywright(engine)

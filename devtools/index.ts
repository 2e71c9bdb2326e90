export { insertDebugger } from './redux/debugger'
export type { DebuggerOptions } from './redux/debugger-options'
export { hot } from './hot/hot'
export { insertPanel, type PanelOptions } from './panel/insert-panel'

import { ROW_HEIGHT } from './action-list'
import { MAX_SHARE } from './layout'

// Sizes are in pixels, because the page decides what a rem is.
export const styles = (): string => `
:host { all: initial }
* { box-sizing: border-box; scrollbar-width: thin }
aside {
  --back: #151a17; --raised: #1e2521; --line: #323c36; --ink: #e6ece7; --muted: #9faea4;
  --accent: #84d6a5; --tint: #1f3a2b; --red: #ffa69c; --red-tint: #44211e;
  color-scheme: dark; color: var(--ink); direction: ltr;
  font: 13px/1.45 Inter, system-ui, sans-serif; font-variant-numeric: tabular-nums;
}
aside, aside:focus-visible { outline: 0; pointer-events: auto }
aside.past { --accent: #f2c572; --tint: #3d3117 }
h2, h3, p, ul { margin: 0; padding: 0; list-style: none }
button { padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer }
svg { flex: none; width: 16px; height: 16px; fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round }
:focus-visible, label:has(:focus-visible) { outline: 2px solid var(--accent); outline-offset: -2px }

.launcher, .panel { position: fixed; background: var(--back) }
.launcher {
  z-index: 2147483646; right: calc(12px + var(--ulmus-dock-right, 0px));
  bottom: calc(12px + var(--slot) * 40px + var(--ulmus-dock-bottom, 0px)); display: flex; align-items: center;
  gap: 7px; height: 34px; padding: 0 13px 0 10px; border: 1px solid var(--line); border-radius: 17px;
  box-shadow: 0 2px 10px #0003; white-space: nowrap;
}
.launcher > svg, .bar > svg { color: var(--accent) }
.panel { z-index: 2147483647; right: 0; bottom: 0; display: flex; flex-direction: column; container-type: inline-size }
.panel.right { top: 0; width: min(var(--width), ${MAX_SHARE * 100}vw); border-left: 1px solid var(--line) }
.panel.bottom { left: 0; height: min(var(--height), ${MAX_SHARE * 100}dvh); border-top: 1px solid var(--line) }
.panel.folded { height: auto }
.handle { position: absolute; z-index: 1; touch-action: none }
.right .handle { inset: 0 auto 0 -1px; width: 6px; cursor: ew-resize }
.bottom .handle { inset: -1px 0 auto; height: 7px; cursor: ns-resize }
.handle:hover, .handle:focus-visible { background: var(--accent) }
.bar { flex: none; display: flex; align-items: center; gap: 2px; padding: 7px 8px 7px 12px; background: var(--raised) }
h2 { flex: 1; margin-left: 4px; overflow: hidden; font-size: 13px; font-weight: 600; text-overflow: ellipsis; white-space: nowrap }
.plain, .live { position: relative; display: flex; align-items: center; height: 28px; padding: 0 9px; border-radius: 6px }
.plain:hover, .row:hover { background: var(--line) }
.plain input { position: absolute; inset: 0; width: 100%; opacity: 0; font-size: 0; cursor: pointer }
.icon { flex: none; padding: 0 6px }

.body { flex: 1; display: grid; grid-template: minmax(0, 2fr) minmax(0, 3fr) / minmax(0, 1fr); min-height: 0; border-block: 1px solid var(--line) }
.steps { display: flex; flex-direction: column; min-height: 0 }
.steps { border-bottom: 1px solid var(--line) }
.filter { flex: none; display: flex; align-items: center; gap: 8px; padding-right: 8px; border-bottom: 1px solid var(--line) }
.filter input { flex: 1; min-width: 0; height: 30px; padding: 0 12px; border: 0; background: none; color: inherit; font: inherit }
::placeholder { color: var(--muted); opacity: 1 }
.views { flex: none; display: flex; padding-right: 6px }
.views [aria-pressed=true] { background: var(--tint); color: var(--accent) }
.list { flex: 1; overflow: hidden auto }
.list, .details { overscroll-behavior: contain }
.rows { position: relative }
.row { position: absolute; inset-inline: 0; display: flex; align-items: center; gap: 8px; height: ${ROW_HEIGHT}px; padding: 0 8px; cursor: pointer }
.row[aria-selected=true] { background: var(--tint); box-shadow: inset 3px 0 var(--accent) }
.list:focus-visible .row[aria-selected=true] { outline: 2px solid var(--accent); outline-offset: -2px }
.number { min-width: 18px; font-size: 11px; text-align: right }
.name { flex: 1; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.outcome { flex: none; font-size: 11px }
[data-outcome=failed] { color: var(--red) }
.input { color: #a9d5e8 }
.number, .later, .skipped, .summary, .position, .more, h3 { color: var(--muted) }
.skipped .name { text-decoration: line-through }
.badge { padding: 0 6px; border: 1px solid #4b5b8a; border-radius: 9px; color: #b3c3ff; font-size: 10px }
.took { flex: none; color: var(--muted); font-size: 10px; white-space: nowrap }
.slow { padding: 1px 5px; border-radius: 4px; background: var(--red-tint); color: var(--red) }

.details { overflow: auto; padding: 0 14px 12px; overflow-wrap: anywhere }
h3 { margin: 12px 0 4px; font-size: 10px; font-weight: 600; letter-spacing: .08em; text-transform: uppercase }
.code { font: 12px/20px 'JetBrains Mono', ui-monospace, Menlo, Consolas, monospace; font-variant-ligatures: none }
.effects { color: #b3c3ff }
.changes li { padding-block: 1px }
.inner { padding-left: 14px }
.path { margin-left: -14px }
.link { min-height: 24px; color: var(--accent); text-align: left; text-decoration: underline }
.link * { color: inherit }
table { min-width: 100%; border-collapse: collapse }
th, td { padding: 3px 12px 3px 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; overflow-wrap: normal }
th { color: var(--muted); font-weight: 400 }
.tree li { padding-left: 14px; line-height: 24px }
.key { color: #a9d5e8 }
.branch { position: relative; display: block; margin-left: -14px; padding-left: 14px; text-align: left }
.branch::before { content: ''; position: absolute; top: 8px; left: 2px; border: 4px solid transparent; border-right: 0; border-left: 6px solid var(--muted) }
.branch[aria-expanded=true]::before { rotate: 90deg }
.more { text-decoration: underline }
ins, del { padding: 1px 3px; border-radius: 4px }
ins { background: #1f3a2b; color: #9fe6ba; text-decoration: none }
del { background: var(--red-tint); color: var(--red) }
ins .key, del .key { color: inherit }

.notice { padding: 7px 12px; border-bottom: 1px solid var(--line); overflow-wrap: anywhere }
.failed { background: var(--red-tint); color: var(--red) }
.slider { gap: 10px }
.slider .name { flex: 0 1 220px }
.slider .position { white-space: nowrap }
.slider input { flex: 1; min-width: 0; height: 24px; margin: 0; accent-color: var(--accent) }
.live { background: var(--accent); color: var(--back); font-weight: 600 }
.live:focus-visible { outline-offset: 2px }
.live[aria-pressed=true] { background: var(--tint); color: var(--accent) }

@container (width > 640px) {
  .body { grid-template: minmax(0, 1fr) / minmax(280px, 1fr) minmax(0, 2fr) }
  .steps { border-right: 1px solid var(--line); border-bottom: 0 }
}
@container (width > 1000px) {
  .step { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 0 24px; align-content: start }
}
/* Columns would leave each cell a few words, so a row's cells flow as text, each after its name. */
@container (width <= 1000px) {
  table, tbody { display: block }
  thead { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%) }
  tbody tr { display: flex; flex-wrap: wrap; gap: 0 14px; padding: 6px 0; border-bottom: 1px solid var(--line) }
  td { max-width: 100%; padding: 0; border: 0; overflow-wrap: anywhere }
  td:empty { display: none }
  td:first-child { color: var(--accent) }
  td + td::before { content: attr(data-column) ' '; color: var(--muted) }
}
@container (width <= 640px) {
  .slider :is(.name, .outcome) { display: none }
  .bottom .body { grid-template-rows: minmax(0, 1fr) minmax(0, 1fr) }
}
@media (forced-colors: active) {
  .row[aria-selected=true] { outline: 1px solid; outline-offset: -1px }
  ins { text-decoration: underline }
}
@media print { aside { display: none } }
`

import { ROW_HEIGHT } from './action-list'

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
aside.past { --accent: #f2c572; --tint: #3d3117 }
h2, h3, p, ul { margin: 0; padding: 0; list-style: none }
button { padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer }
svg { flex: none; width: 16px; height: 16px; fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round }
:focus-visible, label:has(:focus-visible) { outline: 2px solid var(--accent); outline-offset: -2px }

.launcher, .panel { position: fixed; right: 12px; border: 1px solid var(--line); background: var(--back) }
.launcher {
  z-index: 2147483646; bottom: calc(12px + var(--slot) * 40px); display: flex; align-items: center;
  gap: 7px; height: 34px; padding: 0 13px 0 10px; border-radius: 17px; box-shadow: 0 2px 10px #0003; white-space: nowrap;
}
.launcher > svg, .bar > svg { color: var(--accent) }
.panel {
  z-index: 2147483647; bottom: 12px; display: flex; flex-direction: column; overflow: hidden;
  width: min(620px, 100% - 24px); height: min(420px, 100dvh - 24px);
  border-radius: 12px; box-shadow: 0 12px 40px #0005; contain: strict;
}
.bar { display: flex; align-items: center; gap: 6px; padding: 7px 8px 7px 12px; background: var(--raised) }
h2 { flex: 1; overflow: hidden; font-size: 13px; font-weight: 600; text-overflow: ellipsis; white-space: nowrap }
.plain, .live { position: relative; display: flex; align-items: center; height: 28px; padding: 0 9px; border-radius: 6px }
.plain:hover, .row:hover { background: var(--line) }
.plain input { position: absolute; inset: 0; width: 100%; opacity: 0; font-size: 0; cursor: pointer }
.close { padding: 0 6px }

.body { flex: 1; display: grid; grid-template: minmax(0, 1fr) / 250px minmax(0, 1fr); min-height: 0; border-block: 1px solid var(--line) }
.list { overflow: hidden auto; border-right: 1px solid var(--line) }
.list, .details { overscroll-behavior: contain }
.rows { position: relative }
.row { position: absolute; inset-inline: 0; display: flex; align-items: center; gap: 8px; height: ${ROW_HEIGHT}px; padding: 0 8px; cursor: pointer }
.row[aria-selected=true] { background: var(--tint); box-shadow: inset 3px 0 var(--accent) }
.list:focus-visible .row[aria-selected=true] { outline: 2px solid var(--accent); outline-offset: -2px }
.number { min-width: 18px; font-size: 11px; text-align: right }
.name { flex: 1; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.number, .later, .skipped, .summary, .position, .more, h3 { color: var(--muted) }
.skipped .name { text-decoration: line-through }
.badge { padding: 0 6px; border: 1px solid #4b5b8a; border-radius: 9px; color: #b3c3ff; font-size: 10px }
.took { flex: none; color: var(--muted); font-size: 10px; white-space: nowrap }
.slow { padding: 1px 5px; border-radius: 4px; background: var(--red-tint); color: var(--red) }

.details { overflow: auto; padding: 0 14px 12px; overflow-wrap: anywhere }
h3 { margin: 12px 0 4px; font-size: 10px; font-weight: 600; letter-spacing: .08em; text-transform: uppercase }
.code { font: 12px/20px 'JetBrains Mono', ui-monospace, Menlo, Consolas, monospace; font-variant-ligatures: none }
.effects { color: #b3c3ff }
.tree li { padding-left: 14px; line-height: 24px }
.key { color: #a9d5e8 }
.branch { position: relative; display: block; margin-left: -14px; padding-left: 14px; text-align: left }
.branch::before { content: ''; position: absolute; top: 8px; left: 2px; border: 4px solid transparent; border-right: 0; border-left: 6px solid var(--muted) }
.branch.changed::before { border-left-color: #84d6a5 }
.branch[aria-expanded=true]::before { rotate: 90deg }
.more { text-decoration: underline }
ins, del { padding: 2px 4px; border-radius: 4px }
ins { background: #1f3a2b; color: #9fe6ba; text-decoration: none }
del { background: var(--red-tint); color: var(--red) }
ins .key, del .key { color: inherit }
:is(li, .branch) > :is(ins, del):first-child { margin-left: -4px }

.notice { padding: 7px 12px; border-bottom: 1px solid var(--line); overflow-wrap: anywhere }
.failed { background: var(--red-tint); color: var(--red) }
.slider { gap: 12px }
.slider input { flex: 1; min-width: 0; height: 24px; margin: 0; accent-color: var(--accent) }
.live { background: var(--accent); color: var(--back); font-weight: 600 }
.live:focus-visible { outline-offset: 2px }
.live[aria-pressed=true] { background: var(--tint); color: var(--accent) }

@media (max-width: 520px) {
  .panel { right: 0; bottom: 0; width: 100%; height: min(480px, 65dvh); border-radius: 12px 12px 0 0 }
  .body { grid-template: ${ROW_HEIGHT * 4 + 1}px minmax(0, 1fr) / minmax(0, 1fr) }
  .list { border-right: 0; border-bottom: 1px solid var(--line) }
}
@media (forced-colors: active) {
  .row[aria-selected=true] { outline: 1px solid; outline-offset: -1px }
  ins { text-decoration: underline }
}
@media print { aside { display: none } }
`

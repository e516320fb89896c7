<style>@raw
:root { color-scheme: light dark; --muted: #667; --rule: #dde; }
@media (prefers-color-scheme: dark) { :root { --muted: #aab; --rule: #445; } }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 900px; margin: 2em auto; padding: 0 1em; }
h2 { font-size: 1.15em; margin-top: 2em; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .3em 1.5em; }
dt, th { color: var(--muted); font-weight: 600; }
dd { margin: 0; }
text { fill: var(--muted); font-size: 16px; }
.plot { display: block; min-width: 640px; }
.muted { color: var(--muted); }
.failure { padding: .5em 1em; border-left: 6px solid #c33; font-weight: 600; }
.results { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr)); gap: 1em; }
.results section { padding: .75em 1em; border: 1px solid var(--rule); border-radius: 8px; }
.results p { margin: 0; }
.results strong { font-size: 2em; }
.grid { stroke: var(--rule); }
.line { fill: none; stroke: var(--muted); stroke-width: 2; }
.ack { stroke: #0072b2; }
.fill { stroke: #e69f00; stroke-width: 4; }
.market_data { stroke: #009e73; stroke-width: 1.5; }
.first_second, .force { stroke: #cc79a7; }
.durable, .force { stroke-dasharray: 6 4; }
.legend { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); gap: .3em 1.5em; list-style: none; padding: 0; }
.legend li { display: flex; align-items: center; }
.legend svg { flex: none; width: 32px; margin-right: .5em; }
.scroll { overflow-x: auto; margin-bottom: 1.5em; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { border-bottom: 1px solid var(--rule); padding: .25em 0 .25em 1.2em; text-align: right; white-space: nowrap; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }
@endraw</style>

<style>@raw
:root { color-scheme: light dark; --muted: #667; --rule: #dde; }
@media (prefers-color-scheme: dark) { :root { --muted: #aab; --rule: #445; } }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 900px; margin: 2em auto; padding: 0 1em; }
h2 { font-size: 1.15em; margin-top: 2em; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .3em 1.5em; }
dt, th { color: var(--muted); font-weight: 600; }
dd { margin: 0; }
text { fill: var(--muted); font-size: 13px; }
.grid { stroke: var(--rule); }
.line { fill: none; stroke: var(--muted); stroke-width: 2; }
.ack { stroke: #0072b2; }
.fill { stroke: #e69f00; stroke-width: 4; }
.market_data { stroke: #007a58; stroke-width: 1.5; }
.durable, .force { stroke-dasharray: 6 4; }
.legend { display: flex; flex-wrap: wrap; gap: .3em 1.5em; list-style: none; padding: 0; }
.legend svg { width: 32px; margin-right: .5em; }
.scroll { overflow-x: auto; margin-bottom: 1.5em; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { border-bottom: 1px solid var(--rule); padding: .25em 0 .25em 1.2em; text-align: right; white-space: nowrap; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }
@endraw</style>

<style>@raw
:root {
  color-scheme: light dark;
  --page: #f7f8fa; --card: #fff; --ink: #1b2230; --muted: #5d6778; --line: #dfe3ea;
  --accent: #2563c9; --second: #b4650a; --good: #177245; --bad: #b8232f;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12161d; --card: #1b212b; --ink: #e6eaf1; --muted: #9aa5b6; --line: #303947;
    --accent: #6ea4ff; --second: #f0b057; --good: #55c98d; --bad: #ff7b84;
  }
}
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 1040px; margin: 0 auto; padding: 24px 16px 48px; }
h1, h3, caption, code, p, li { overflow-wrap: anywhere; }
h1 { font-size: 26px; margin: 0; }
h2 { font-size: 19px; margin: 32px 0 10px; }
h3 { font-size: 16px; margin: 22px 0 8px; }
.note { color: var(--muted); margin: 4px 0; }
.verdict, .checked, .cards div, table, figure { background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
.verdict { margin-top: 18px; padding: 14px 20px; border-left: 6px solid var(--tone); }
.verdict h2 { margin: 0; color: var(--tone); }
.verdict p { margin: 4px 0; }
.checked { padding: 2px 20px; }
.cards { display: flex; flex-wrap: wrap; gap: 10px; margin: 14px 0 6px; }
.cards div { flex: 1 1 auto; min-width: 0; padding: 10px 16px; overflow-wrap: anywhere; }
.cards span { display: block; color: var(--muted); font-size: 13px; }
.cards strong { font-size: 24px; font-weight: 600; }
summary { margin: 8px 0; color: var(--muted); cursor: pointer; }
.ok { --tone: var(--good); }
.warned { --tone: var(--second); }
.failed { --tone: var(--bad); }
dl { display: flex; flex-wrap: wrap; gap: 8px 40px; margin: 14px 0; }
dt { color: var(--muted); font-size: 13px; }
dd { margin: 0; font-size: 21px; }
code { font-size: 13px; }
.denoms, .charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(420px, 100%), 1fr)); gap: 14px; }
.denoms { align-items: start; }
.wide { overflow-x: auto; margin-top: 8px; }
.wide th, .wide td { white-space: nowrap; }
table { width: 100%; border-spacing: 0; padding: 8px 4px; font-variant-numeric: tabular-nums; }
caption { text-align: left; font-weight: 600; padding-bottom: 4px; }
th, td { padding: 3px 12px; text-align: right; }
th { color: var(--muted); font-weight: 400; }
.denoms th, .markets tr > :nth-child(-n + 3), .list tr > :first-child, .actions tr > :nth-child(2), .log tr > * { text-align: left; }
.log td { vertical-align: top; }
.log td:last-child { min-width: 16em; white-space: normal; overflow-wrap: anywhere; }
.markets td, .list td, .total > * { border-top: 1px solid var(--line); }
.total > * { color: var(--ink); font-weight: 600; }
.share { width: 25%; }
.share span { display: block; min-width: 1px; height: 8px; border-radius: 2px; background: var(--accent); }
figure { margin: 0; padding: 10px 12px 4px; }
figcaption { color: var(--muted); font-size: 13px; margin-bottom: 4px; }
svg { display: block; width: 100%; }
svg text { fill: var(--muted); font-size: 12px; }
svg path { fill: none; }
.grid { stroke: var(--line); }
.price { stroke: var(--accent); stroke-width: 1.5; }
.range { stroke: var(--accent); stroke-width: 2.5; opacity: 0.35; }
.mark { stroke: var(--second); stroke-width: 1.5; stroke-dasharray: 4 3; }
circle, .volume { fill: var(--accent); }
.funding { fill: var(--second); }
.liquidations { fill: var(--bad); }
@endraw</style>

export const STYLE = `
@page { margin: 15mm; }
body { max-width: 180mm; margin: 0 auto; color: #1c2230; background: #fff; font: 9.5pt/1.4 system-ui, sans-serif; overflow-wrap: anywhere; }
@media screen { body { max-width: 60rem; padding: 2rem 1rem; font-size: 14px; } }
h1 { margin: 0 0 .4em; font-size: 1.8em; }
h2 { margin: 1.6em 0 .6em; border-bottom: 1px solid #8d96a5; font-size: 1.25em; break-after: avoid; }
p, ul { margin: .5em 0; }
.facts { padding: 0; list-style: none; }
.warnings { padding: .4em .8em .4em 1.8em; border-left: 3px solid #b35c00; background: #fdf3e4; }
.pairs { display: grid; grid-template-columns: 1fr 1fr; gap: 0 1.5em; align-items: start; }
table { width: 100%; margin: .4em 0 1em; border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; break-inside: avoid; }
caption, figcaption { font-weight: 600; text-align: left; }
th, td { padding: .1em .4em; border-bottom: 1px solid #dde1e8; font-weight: 400; text-align: right; }
td { white-space: nowrap; }
th:first-child { padding-left: 0; text-align: left; }
thead th { border-bottom-color: #8d96a5; color: #4b5465; vertical-align: bottom; }
figure { min-width: 0; margin: .4em 0 .8em; break-inside: avoid; }
svg { overflow: hidden; font-size: 11px; }
figure > svg { display: block; width: 100%; }
text { fill: #4b5465; }
path { fill: none; stroke-linejoin: round; }
.legend { display: flex; flex-wrap: wrap; gap: 0 1em; margin: 0; font-size: .85em; }
`;

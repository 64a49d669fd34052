/** Enough for a chart to stand alone as an SVG file. */
export const CHART_STYLE = `
:root { color-scheme: light dark; --paper: #fff; --ink: #1c2128; --faint: #59636e; --rule: #d8dee4;
  --shade: #f3f5f8; --good: #1a7f37; --bad: #c5221f; --warn: #9a6700;
  --c0: #0969da; --c1: #c2570c; --c2: #1a7f37; --c3: #8250df; --c4: #bf3989; --c5: #59636e; }
@media (prefers-color-scheme: dark) { :root { --paper: #0f141a; --ink: #e6edf3; --faint: #9da7b1;
  --rule: #333c46; --shade: #19202a; --good: #4ac26b; --bad: #ff7b72; --warn: #d4a72c;
  --c0: #58a6ff; --c1: #ffa657; --c2: #4ac26b; --c3: #c297ff; --c4: #ff80c8; --c5: #9da7b1; } }
svg { background: var(--paper); font: 12px system-ui, sans-serif; }
text { fill: var(--faint); }
text.own { fill: currentColor; font-weight: 600; }
.rule { stroke: var(--rule); }
.line { fill: none; stroke: currentColor; stroke-width: 2; stroke-linejoin: round; }
.thin { stroke-width: 1.2; }
.dashed { stroke-dasharray: 5 4; }
.dot { fill: currentColor; }
.region { fill: var(--c0); fill-opacity: .1; stroke: var(--faint); }
.c0 { color: var(--c0); } .c1 { color: var(--c1); } .c2 { color: var(--c2); }
.c3 { color: var(--c3); } .c4 { color: var(--c4); } .c5 { color: var(--c5); }
.pass { color: var(--good); } .fail { color: var(--bad); } .undecided { color: var(--warn); }
.ink { color: var(--ink); }
`;

/** The rest of a page. */
export const PAGE_STYLE = `
body { margin: 0; background: var(--paper); color: var(--ink); font: 16px/1.5 system-ui, sans-serif; }
main { max-width: 62rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.7rem; line-height: 1.2; margin: .8rem 0 .4rem; }
h2 { font-size: 1.15rem; margin: 1.6rem 0 .4rem; }
p { margin: .4rem 0; }
.lead { font-size: 1.15rem; }
.faint, figcaption, footer, dt { color: var(--faint); }
figcaption, footer { font-size: .875rem; }
footer { margin-top: 2rem; }
figure { margin: .6rem 0; max-width: 34rem; }
svg { display: block; width: 100%; height: auto; }
.columns { display: grid; gap: 0 2rem; align-items: start;
  grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)); }
.key { margin-right: .8rem; display: inline-block; }
.columns .wide { grid-column: 1 / -1; justify-self: start; }
table { margin: .6rem 0; border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .7rem; text-align: left; border-bottom: 1px solid var(--rule); unicode-bidi: isolate; }
th { background: var(--shade); }
th, .number, .narrow td { overflow-wrap: normal; }
.number { text-align: right; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .15rem 1rem; margin: .6rem 0; }
dd { margin: 0; }
.badge { display: inline-block; margin: 0 .3rem .3rem 0; padding: 0 .6rem; border: 1px solid; border-radius: 1rem; font-size: .85rem; }
.why { background: var(--shade); border-left: 4px solid var(--warn); padding: .5rem .8rem; margin: .6rem 0; }
nav { position: sticky; top: 0; display: flex; gap: .6rem; align-items: center; padding: .5rem 0; background: var(--paper); }
nav input { flex: 1; min-width: 0; accent-color: var(--c0); }
button { font: inherit; white-space: nowrap; padding: .35rem .8rem; color: inherit; background: var(--shade); border: 1px solid var(--rule); border-radius: .4rem; }
button:disabled { opacity: .45; }
pre { background: var(--shade); padding: .5rem .8rem; white-space: pre-wrap; font-size: .85rem; }
summary { cursor: pointer; margin: .3rem 0; }
[hidden] { display: none !important; }
@media (max-width: 40rem) {
  th, td { padding: .25rem .4rem; }
  .wide { width: 100%; }
  .wide thead { display: none; }
  .wide tr { display: block; padding: .3rem 0; border-bottom: 1px solid var(--rule); }
  .wide td { display: grid; grid-template-columns: 8rem 1fr; gap: .5rem; padding: 0; border: 0; text-align: left; overflow-wrap: anywhere; }
  .wide td:first-child { font-weight: 600; }
  .wide td::before { content: attr(data-heading); color: var(--faint); font-weight: 400; }
  dl { grid-template-columns: fit-content(30%) 1fr; }
  dt { overflow-wrap: normal; }
}
`;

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

/** What a grid or a diagram needs beside that. */
export const PICTURE_STYLE = `
.shades { fill: currentColor; shape-rendering: crispEdges; }
.chosen { color: var(--ink); } .tight, .possible { color: var(--c3); } .entering { color: var(--c1); }
.wrong { color: var(--bad); } .right { color: var(--good); }
.frame { fill: transparent; stroke: var(--paper); }
.frame.wrong { stroke: currentColor; stroke-width: 1.6; }
.sampled .frame { stroke: none; }
.window { fill: none; stroke: var(--ink); stroke-width: 2; vector-effect: non-scaling-stroke; }
.grid text.name { font-size: 8.5px; fill: var(--ink); opacity: .75; }
.grid text.amount { font-size: 9px; fill: var(--ink); text-anchor: middle; }
.alike { fill: var(--faint); }
.entering .alike { fill: currentColor; }
.plate { fill: var(--paper); stroke: none; }
.mark path { fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round; }
.mark.right path, .mark.entering path { stroke-width: 3; }
.mark.tight path { stroke-width: 1; stroke-dasharray: 1 2; }
.halo { fill: var(--paper); stroke: currentColor; }
.mark.possible path { stroke-dasharray: .5 3; }
.mark.possible text { font-style: italic; }
.mark text { fill: currentColor; text-anchor: middle; font-weight: 600; }
.mark.wrong text { text-decoration: line-through; font-weight: 400; }
.mark.entering text { text-decoration: underline; }
.state ellipse { fill: var(--shade); stroke: var(--ink); stroke-width: 1.5; }
.state text, .pair text { text-anchor: middle; }
.state text.name { fill: var(--ink); font-weight: 700; }
.state text.amount, .pair text.amount, .pair text.chance { font-size: 11px; }
.pair { color: var(--faint); fill: none; stroke: currentColor; }
.pair:is(.chosen, .right, .entering) { stroke-width: 2.3; }
.pair.chosen { color: var(--c0); } .pair.right { color: var(--good); }
.pair.wrong { color: var(--bad); stroke-width: 1.8; stroke-dasharray: 5 3; }
.pair.entering { color: var(--c1); stroke-dasharray: 7 3; }
.pair.tight, .pair.possible { color: var(--c3); stroke-width: 2; stroke-dasharray: 2 2; }
.pair ellipse { fill: var(--shade); stroke-width: 1; stroke-dasharray: none; }
.pair .box { fill: var(--paper); }
.pair .head, .sign circle { fill: currentColor; stroke: none; }
.pair text { stroke: none; fill: var(--ink); }
.pair text.amount { fill: var(--faint); }
.pair .sign text { fill: var(--paper); font-size: 10px; font-weight: 700; }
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
.key svg { display: inline-block; width: 30px; height: 16px; vertical-align: -3px; overflow: visible; }
.key .ramp { width: 120px; height: 10px; vertical-align: 0; }
.d1 { stroke-dasharray: 7 3; } .d2 { stroke-dasharray: 2 3; } .d3 { stroke-dasharray: 9 3 2 3; }
.d4 { stroke-dasharray: 14 4; } .d5 { stroke-dasharray: 6 2 2 2 2 2; }
.band { fill-opacity: .3; stroke: currentColor; }
.picture { max-width: none; min-width: 0; }
.picture figcaption { margin: .4rem 0; max-width: 40rem; }
.picture p { margin: .2rem 0; font-size: .9rem; }
.columns .broad { grid-column: 1 / -1; }
.scroll { overflow: auto; max-height: min(46rem, 130vw); border: 1px solid var(--rule); border-radius: .4rem; }
.fraction { max-width: 26rem; overflow-wrap: anywhere; }
.fraction summary { margin: 0; color: var(--c0); }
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
nav { position: sticky; z-index: 1; top: 0; display: flex; gap: .6rem; align-items: center; padding: .5rem 0; background: var(--paper); }
nav input { flex: 1; min-width: 0; accent-color: var(--c0); }
button { font: inherit; white-space: nowrap; padding: .35rem .8rem; color: inherit; background: var(--shade); border: 1px solid var(--rule); border-radius: .4rem; }
button:disabled { opacity: .45; }
pre { background: var(--shade); padding: .5rem .8rem; white-space: pre-wrap; font-size: .85rem; }
summary { cursor: pointer; margin: .3rem 0; }
[hidden] { display: none !important; }
@media (min-width: 56rem) {
  .run { display: grid; gap: 0 2rem; align-items: start; grid-template: auto 1fr / minmax(0, 4fr) minmax(0, 3fr); }
  .run [aria-live] { grid-area: 1 / 2 / span 2; position: sticky; top: 3rem; }
}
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

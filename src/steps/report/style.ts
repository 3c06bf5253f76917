export const STYLE = `
body { max-width: 62rem; margin: 2.5rem auto; padding: 0 1.25rem; color: #222; background: #fff;
  font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 1.7rem; line-height: 1.25; }
h2 { margin: 2.5rem 0 1rem; padding-bottom: .3rem; border-bottom: 1px solid #ccc; font-size: 1.25rem; }
h3 { margin: 0 0 .5rem; font-size: 1rem; }
a { color: #0060a0; }
nav a { display: inline-block; margin-right: 1rem; }
.byline, figcaption { color: #555; }
.byline { margin: .25rem 0 .75rem; }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .2rem 1.5rem; }
dt { font-weight: 600; }
dd { margin: 0; }
.check { max-width: 52rem; margin: .6rem 0; padding: .5rem .8rem; border-left: 4px solid #999; background: #f5f5f5; }
.check h3, .check p { margin: .1rem 0; }
code { white-space: nowrap; }
.check .byline { font-size: .87rem; }
.warning { border-color: #d55e00; background: #fdf3ea; }
.passed { border-color: #009e73; background: #ebf7f2; }
figure { margin: 0 0 2.25rem; break-inside: avoid; }
figure.narrow { display: inline-block; width: 30rem; max-width: 100%; margin-right: .6rem; vertical-align: top; }
figcaption { max-width: 48rem; margin-top: .4rem; font-size: .87rem; }
figcaption a { white-space: nowrap; }
svg { display: block; max-width: 100%; height: auto; }
.scroll { max-height: 52rem; overflow: auto; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .55rem; text-align: left; white-space: nowrap; }
th { white-space: normal; vertical-align: bottom; position: sticky; top: 0; background: #fff; box-shadow: inset 0 -1px #222; }
tbody tr:nth-child(even) { background: #f5f5f5; }
.number { text-align: right; }
.references { font-size: .87rem; }
pre { margin: .5rem 0; padding: .6rem .8rem; background: #f5f5f5; font-size: .85rem; white-space: pre-wrap; }
@media print { nav { display: none; } .scroll { max-height: none; overflow: visible; } h2 { break-after: avoid; } }
`;

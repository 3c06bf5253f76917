export const STYLE = `
body { max-width: 76rem; margin: 1.25rem auto; padding: 0 1.25rem; color: #222; background: #fff;
  font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 1.6rem; line-height: 1.25; }
h2 { margin: 2.5rem 0 1rem; padding-bottom: .2rem; border-bottom: 1px solid #ccc; font-size: 1.25rem; }
h3 { margin: 0 0 .5rem; font-size: 1rem; }
p { max-width: 56rem; }
sub { line-height: 0; }
a { color: #0060a0; }
nav a { display: inline-block; margin-right: 1rem; }
.byline, figcaption { color: #555; }
.byline { margin: .2rem 0 .4rem; }
dl { display: grid; grid-template-columns: fit-content(13rem) minmax(0, 1fr); gap: .2rem 1rem; margin: 0; }
dt { font-weight: 600; }
dd { margin: 0; }
summary { cursor: pointer; }
.opening h2 { margin: 1rem 0 .4rem; }
.opening figure { margin: 1.2rem 0 0; }
.opening figure.narrow { width: auto; }
.opening svg { width: 100%; max-height: 38rem; }
@media (min-width: 60rem) { .opening { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 2rem; } }
.check, .findings { font-size: .87rem; }
.check { margin: 2px 0; padding: 0 .5rem; border-left: 4px solid #999; background: #f5f5f5; }
.check summary { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
.check[open] summary { white-space: normal; }
.check p { margin: .3rem 0; }
.level { display: inline-block; width: 4rem; }
.warning { border-color: #d55e00; background: #fdf3ea; }
.pass { border-color: #009e73; background: #ebf7f2; }
.more > summary { margin-bottom: 1rem; color: #0060a0; }
figure { margin: 0 0 2.25rem; break-inside: avoid; }
figure.narrow { display: inline-block; width: 30rem; max-width: 100%; margin-right: 1.5rem; vertical-align: top; }
figcaption { max-width: 48rem; margin-top: .4rem; font-size: .87rem; }
figcaption a { white-space: nowrap; }
svg { display: block; max-width: 100%; height: auto; }
.scroll { width: fit-content; max-width: 100%; max-height: 62rem; overflow: auto; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .55rem; text-align: left; }
td.number { white-space: nowrap; }
th { vertical-align: bottom; position: sticky; top: 0; background: #fff; box-shadow: inset 0 -1px #222; }
tbody tr:nth-child(even) { background: #f5f5f5; }
.number { text-align: right; }
.references { max-width: 56rem; padding: 0 0 0 1.5rem; list-style: none; text-indent: -1.5rem; font-size: .87rem; }
pre { margin: .5rem 0; padding: .6rem .8rem; background: #f5f5f5; font-size: .85rem; white-space: pre-wrap; }
@media print { nav { display: none; } .scroll { max-height: none; overflow: visible; } h2 { break-after: avoid; }
  .check summary { white-space: normal; } }
`;

// Makes the README's pictures from the simulated sample: npm run pictures. It needs tmux.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const [program, pictures] = [join(root, 'dist/peas.cjs'), join(root, 'docs/pictures')];
const folder = mkdtempSync(join(tmpdir(), 'peas-pictures-'));
const env = { ...process.env, LC_ALL: 'C.UTF-8', NO_COLOR: undefined, XDG_STATE_HOME: folder, XDG_CACHE_HOME: folder };
const run = (command, words) => execFileSync(command, words, { cwd: folder, env, encoding: 'utf8' });
const peas = (line) => run(process.execPath, [program, ...line.split(' '), '--quiet']);
const tmux = (...words) => run('tmux', ['-u', '-S', join(folder, 'tmux'), '-f', '/dev/null', ...words]);

/** The PCA at the left, and the tree over the ancestry bars at the right. */
async function studyFigures() {
  const ids = ['pca', 'fst-wc.tree', 'ancestry-k5'];
  peas(`plot six.study.run.json --figure ${ids} --width-mm 85 --out figure`);
  const panels = ids.map((id) => readFileSync(join(folder, `figure.${id}.svg`), 'utf8').replace(/^<\?xml.*/, ''));
  const heights = panels.map((svg) => Number(/height="([\d.]+)mm"/.exec(svg)[1]));
  const placed = panels.map((svg, at) => {
    const place = `x="${at > 0 ? 85 : 0}" y="${at === 2 ? heights[1] : 0}" width="85" height="${heights[at]}"`;
    return svg.replace(/width="85mm" height="[\d.]+mm"/, place);
  });
  const height = Math.max(heights[0], heights[1] + heights[2]);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 170 ${height}">${placed.join('')}</svg>`;
  return createRequire(import.meta.url)(join(root, 'dist/print.cjs')).pngOf({ svg, widthMm: 170 }, 170);
}

/** One of the terminal's 256 colours, from its basic ones, its cube or its greys. */
function colourOf(code) {
  if (code < 16) return `rgb(${[1, 2, 4].map((bit) => (code & bit ? 200 : 90))})`;
  const level = (step) => (step === 0 ? 0 : 55 + 40 * step);
  const cube = [36, 6, 1].map((size) => level(Math.floor((code - 16) / size) % 6));
  return `rgb(${code >= 232 ? Array(3).fill(8 + 10 * (code - 232)) : cube})`;
}

/** A captured screen as SVG. Each character has its own place, so any monospace font keeps the columns. */
function screenPicture(screen) {
  const [column, row, margin, paper, ink] = [9, 18, 12, '#1d1f21', '#dcdcdc'];
  let style = {};
  const shapes = screen.split('\n').flatMap((line, y) => {
    let x = 0;
    return line.split('\x1b[').flatMap((part, index) => {
      const [, codes, text] = index === 0 ? ['', undefined, part] : /^([\d;]*)m(.*)/.exec(part);
      for (const [code, colour] of codes?.matchAll(/38;5;(\d+)|\d+|^$/g) ?? []) {
        const changes = { 1: { bold: true }, 2: { dim: true }, 7: { inverse: true }, 39: { colour: undefined } };
        style = colour
          ? { ...style, colour: colourOf(Number(colour)) }
          : Number(code) === 0
            ? {}
            : { ...style, ...changes[code] };
      }
      const [from, characters] = [x, [...text]];
      x += characters.length;
      const shown = characters.flatMap((character, at) => (character === ' ' ? [] : [[character, from + at]]));
      const fill = style.inverse ? paper : (style.colour ?? (style.dim ? '#8e9296' : ink));
      const bar = `<rect x="${margin + from * column}" y="${margin + y * row}" width="${characters.length * column}" height="${row}" fill="${ink}"/>`;
      const places = shown.map(([, at]) => margin + at * column).join(' ');
      const letters = shown.map(([character]) => character.replace(/[<>&]/, (mark) => `&#${mark.charCodeAt(0)};`));
      const label = `<text x="${places}" y="${margin + y * row + 14}" fill="${fill}"${style.bold ? ' font-weight="bold"' : ''}>`;
      return [...(style.inverse ? [bar] : []), ...(shown.length > 0 ? [`${label}${letters.join('')}</text>`] : [])];
    });
  });
  const [width, height] = [80 * column + 2 * margin, 24 * row + 2 * margin];
  const font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15"';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${font}>`,
    `<rect width="${width}" height="${height}" rx="8" fill="${paper}"/>`,
    ...shapes,
    '</svg>\n',
  ].join('\n');
}

async function screenWith(text) {
  for (let tries = 0; tries < 300; tries++, await pause(100)) if (tmux('capture-pane', '-p').includes(text)) return;
  throw new Error(`The workbench never showed "${text}":\n${tmux('capture-pane', '-p')}`);
}

async function workbenchScreen() {
  tmux('new-session', '-d', '-x', '80', '-y', '24', process.execPath, program, 'six.study.run.json');
  try {
    await screenWith('[Summary]');
    tmux('send-keys', 'v', 'principal components', 'Enter');
    await screenWith('[Scatter]');
    await screenWith('p print');
    return screenPicture(tmux('capture-pane', '-p', '-e').trimEnd());
  } finally {
    tmux('kill-server');
  }
}

try {
  for (const name of ['six-pops.vcf.gz', 'six-pops.pops.tsv'])
    copyFileSync(join(root, 'samples/simulated', name), join(folder, name));
  peas('kinship six-pops.vcf.gz --out six');
  peas('study six-pops.vcf.gz --pops six-pops.pops.tsv --remove six.related.txt --k 5 --seed 1 --out six');
  mkdirSync(pictures, { recursive: true });
  writeFileSync(join(pictures, 'study.png'), await studyFigures());
  writeFileSync(join(pictures, 'workbench.svg'), await workbenchScreen());
} finally {
  rmSync(folder, { recursive: true, force: true });
}

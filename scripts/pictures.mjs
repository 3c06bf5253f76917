// Makes the README's pictures from the wolves: npm run pictures. It needs tmux.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const [program, pictures] = [join(root, 'dist/peas.cjs'), join(root, 'docs/pictures')];
const folder = mkdtempSync(join(tmpdir(), 'peas-pictures-'));
const env = { ...process.env, LC_ALL: 'C.UTF-8', NO_COLOR: undefined, XDG_STATE_HOME: folder, XDG_CACHE_HOME: folder };
const run = (command, words) => execFileSync(command, words, { cwd: folder, env, encoding: 'utf8' });
const tmux = (...words) => run('tmux', ['-u', '-S', join(folder, 'tmux'), '-f', '/dev/null', ...words]);

const [COLUMNS, ROWS] = [100, 32];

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
  const [width, height] = [COLUMNS * column + 2 * margin, ROWS * row + 2 * margin];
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

/** The project's screen, with the map chosen. */
async function projectScreen() {
  tmux('new-session', '-d', '-x', `${COLUMNS}`, '-y', `${ROWS}`, process.execPath, program, 'peas-wolves');
  try {
    await screenWith('Everything is up to date');
    // The map stands above the paper's two rows.
    tmux('send-keys', 'End', 'Up', 'Up');
    await screenWith('+ Mixed');
    return screenPicture(tmux('capture-pane', '-p', '-e').trimEnd());
  } finally {
    tmux('kill-server');
  }
}

try {
  run(process.execPath, [program, 'demo', 'wolves', '--quiet']);
  mkdirSync(pictures, { recursive: true });
  copyFileSync(join(folder, 'peas-wolves/results/paper/figure-1.png'), join(pictures, 'figure-1.png'));
  writeFileSync(join(pictures, 'project.svg'), await projectScreen());
} finally {
  rmSync(folder, { recursive: true, force: true });
}

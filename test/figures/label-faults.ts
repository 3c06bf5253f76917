import { join } from 'node:path';
import { openSync } from 'fontkit';
import { expect } from 'vitest';
import { ROOT } from '../support/workspace.ts';

const [REGULAR, BOLD] = ['Regular', 'Bold'].map((weight) => openSync(join(ROOT, `dist/Arimo-${weight}.ttf`)));

/** The corners of each label, from the font's own measures: from its descenders to the top of its capitals. */
export function labelCorners(markup) {
  const shifts = [[0, 0]];
  const labels = [];
  for (const [tag, attributes, content] of markup.matchAll(/<\/g>|<g\b[^>]*>|<text([^>]*)>(.*?)<\/text>/g)) {
    const [left, top] = shifts.at(-1);
    if (tag === '</g>') shifts.pop();
    else if (tag.startsWith('<g')) {
      const [, x = 0, y = 0] = /translate\((\S+) (\S+)\)/.exec(tag) ?? [];
      shifts.push([left + Number(x), top + Number(y)]);
    } else {
      const value = (name) => new RegExp(` ${name}="([^"]*)"`).exec(attributes)?.[1];
      const text = content.replace(/<.*?>/g, '').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
      const [font, size] = [value('font-weight') ? BOLD : REGULAR, Number(value('font-size') ?? 12)];
      const width = (font.layout(text).advanceWidth / font.unitsPerEm) * size;
      const x = Number(value('x')) - width * ({ middle: 0.5, end: 1 }[value('text-anchor')] ?? 0);
      const [up, down] = [Number(value('y')) - 0.72 * size, Number(value('y')) + 0.2 * size];
      const [degrees = 0, aboutX = 0, aboutY = 0] = value('transform')?.slice(7, -1).split(' ').map(Number) ?? [];
      const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
      const corners = [
        [x, up],
        [x + width, up],
        [x + width, down],
        [x, down],
      ].map(([a, b]) => [
        left + aboutX + (a - aboutX) * cos - (b - aboutY) * sin,
        top + aboutY + (a - aboutX) * sin + (b - aboutY) * cos,
      ]);
      if (text) labels.push({ text, size, corners });
    }
  }
  return labels;
}

/** Two rectangles are apart if their shadows along some side are. */
function overlap(first, second) {
  return [first, second].every(([a, b, c]) =>
    [
      [b[0] - a[0], b[1] - a[1]],
      [c[0] - b[0], c[1] - b[1]],
    ].every(([x, y]) => {
      const [one, two] = [first, second].map((corners) => corners.map((corner) => corner[0] * x + corner[1] * y));
      return Math.max(...one) > Math.min(...two) && Math.max(...two) > Math.min(...one);
    }),
  );
}

/** The labels of an SVG file that cover another, are cut off or are too small in print. */
export function faultsIn(markup) {
  const widthMm = Number(/width="([\d.]+)mm"/.exec(markup)[1]);
  const [width, height] = /viewBox="0 0 (\S+) (\S+)"/.exec(markup).slice(1).map(Number);
  const labels = labelCorners(markup);
  expect(labels.length).toBeGreaterThan(3);
  return labels.flatMap(({ text, size, corners }, index) => [
    ...labels.slice(0, index).flatMap((other) => (overlap(corners, other.corners) ? `${text} on ${other.text}` : [])),
    ...(corners.some(([x, y]) => x < 0 || y < 0 || x > width || y > height) ? [`${text} is cut off`] : []),
    ...((size * widthMm * 72) / 25.4 / width < 5 ? [`${text} is under 5 points`] : []),
  ]);
}

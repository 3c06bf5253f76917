import { grouped } from '../../core/text/phrases.ts';
import type { BarsView, GridView } from '../../figures/model.ts';
import type { CountedSpectrum } from './analyse.ts';

const MOST_BARS = 50;
const MOST_ROWS = 100;

const shortened = (value: number): number => Number(value.toPrecision(4));

/** dadi's text form: the shape, the cells, and a mask of the first cell and of those beyond the fold. */
export function dadiText({ names, sizes, cells }: CountedSpectrum): string {
  const labels = names.map((name) => `"${name.replace(/["\p{Cc}]/gu, '_')}"`);
  const lines = [
    [...sizes.map((size) => size + 1), 'folded', ...labels],
    Array.from(cells, (value) => Number((value || 0).toPrecision(10))),
    Array.from(cells, (value, cell) => Number(cell === 0 || Number.isNaN(value))),
  ];
  return lines.map((line) => `${line.join(' ')}\n`).join('');
}

export function spectrumBars(
  { names: [name], sizes: [size], cells }: CountedSpectrum,
  id: string,
  secondary: boolean,
): BarsView {
  const classes = Math.floor(size / 2);
  return {
    kind: 'bars',
    id,
    title: `Folded spectrum of ${name}`,
    caption: classes > MOST_BARS ? `The counts from ${MOST_BARS + 1} to ${grouped(classes)} are not drawn.` : undefined,
    secondary,
    xLabel: `Copies of the rarer allele, among ${grouped(size)}`,
    yLabel: 'SNPs',
    bars: Array.from(cells.subarray(1, Math.min(classes, MOST_BARS) + 1), (snps, at) => ({
      name: String(at + 1),
      group: name,
      values: [shortened(snps)],
    })),
  };
}

export function jointGrid({ names, sizes, cells }: CountedSpectrum): GridView {
  const [stepX, stepY] = sizes.map((size) => Math.ceil((size + 1) / MOST_ROWS));
  const sums = Array.from(
    { length: Math.floor(sizes[1] / stepY) + 1 },
    () => new Float64Array(Math.floor(sizes[0] / stepX) + 1),
  );
  for (let cell = 1; cell < cells.length; cell++) {
    const [x, y] = [Math.floor(cell / (sizes[1] + 1)), cell % (sizes[1] + 1)];
    sums[Math.floor(y / stepY)][Math.floor(x / stepX)] += cells[cell] || 0;
  }
  const label = (name: string, step: number): string => `Copies in ${name}${step > 1 ? `, in steps of ${step}` : ''}`;
  return {
    kind: 'grid',
    id: 'sfs-joint',
    title: `Joint spectrum of ${names.join(' and ')}`,
    caption:
      'Of the allele that is rarer in the two together. The closer the populations, the more lies on the diagonal.',
    xLabel: label(names[0], stepX),
    yLabel: label(names[1], stepY),
    valueLabel: 'SNPs',
    // Projection leaves traces of a SNP far from its own cell, which would stretch the scale of colours.
    values: sums.map((row) => Array.from(row, (snps) => (snps < 0.01 ? null : shortened(snps)))),
  };
}

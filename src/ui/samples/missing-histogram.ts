import { grouped } from '../../core/text/phrases.ts';
import { faint, type Line, plain, type Size } from '../../figures/text/line.ts';
import { padStart } from '../../figures/text/width.ts';
import { ACCENT, CHOSEN, STRONG } from '../widgets/text.ts';

const BIN_PERCENTS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 25, 50];
const MOST_BINS = 12;

/** Bars that lie on their sides, so that they fit beside a table. The bin of the `pointed` share is marked. */
export function missingHistogram(shares: readonly number[], pointed: number | undefined, size: Size): Line[] {
  const head = plain('Missing calls', STRONG);
  const most = 100 * shares.reduce((highest, share) => Math.max(highest, share), 0);
  if (most === 0) return [head, faint('none')];
  const step = BIN_PERCENTS.find((each) => most <= each * Math.min(MOST_BINS, size.height - 1)) ?? 100;
  // A share on an edge belongs to the bin below it, whatever rounding has done to it.
  const binOf = (share: number): number => Math.max(0, Math.ceil((100 * share) / step - 1e-9) - 1);
  const counts = Array<number>(binOf(most / 100) + 1).fill(0);
  for (const share of shares) counts[binOf(share)]++;
  const labels = counts.map((_, bin) => `${Number(((bin + 1) * step).toFixed(1))}%`);
  const [labelWidth, top] = [Math.max(...labels.map(({ length }) => length)), Math.max(...counts)];
  const room = size.width - labelWidth - grouped(top).length - 4;
  const bars = counts.map((count, bin): Line => {
    const isPointed = pointed !== undefined && binOf(pointed) === bin;
    return [
      { text: isPointed ? '›' : ' ', ...CHOSEN },
      ...faint(`${padStart(`≤${labels[bin]}`, labelWidth + 1)} `),
      ...plain('█'.repeat(Math.ceil((count / top) * room)), ACCENT),
      ...plain(count > 0 ? ` ${grouped(count)}` : ''),
    ];
  });
  return [head, ...bars];
}

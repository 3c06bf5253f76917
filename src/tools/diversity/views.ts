import type { Span } from '../../core/genome/spans.ts';
import type { Window } from '../../core/genome/windows.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { rounded } from '../../core/text/phrases.ts';
import type { GenomeView } from '../../figures/model.ts';
import { namedChromosomes, Track } from '../../steps/windows/track.ts';
import type { Per } from './scale.ts';

export const MOST_DRAWN = 6;
export const PER_TEXT = { base: 'per base', snp: 'per SNP' };

type Statistic = 'pi' | 'tajima-d' | 'dxy';

/** The tracks of the first populations and pairs. */
export class DiversityTracks {
  private readonly tracks: Record<Statistic, Track[]>;

  constructor(spans: readonly Span[]) {
    const named = namedChromosomes(spans);
    const some = (): Track[] => Array.from({ length: MOST_DRAWN }, () => new Track(named, 'mean'));
    this.tracks = { pi: some(), 'tajima-d': some(), dxy: some() };
  }

  add(statistic: Statistic, index: number, window: Window, value: number): void {
    if (index < MOST_DRAWN) this.tracks[statistic][index].add(window, value);
  }

  views(populations: readonly string[], pairs: readonly string[][], windowKb: number, per: Per): GenomeView[] {
    const fileName = fileNamer();
    const draw = (statistic: Statistic, title: string, yLabel: string, subjects: readonly string[][]): GenomeView[] =>
      subjects.slice(0, MOST_DRAWN).flatMap(
        (names, index) =>
          this.tracks[statistic][index].view({
            id: `${statistic}.${fileName(names.join('-'))}`,
            title: `${title} ${names.join(' and ')}, in windows of ${windowKb} kb`,
            yLabel,
            secondary: statistic !== 'pi' || index > 0,
          }) ?? [],
      );
    const singly = populations.map((name) => [name]);
    return [
      ...draw('pi', 'Diversity of', `π ${PER_TEXT[per]}`, singly),
      ...draw('tajima-d', "Tajima's D of", "Tajima's D", singly),
      ...draw('dxy', 'Divergence between', `dxy ${PER_TEXT[per]}`, pairs),
    ];
  }
}

/** Such as "is highest in YRI (0.31) and lowest in CEU (0.29)". Undefined where no value is defined. */
export function describeExtremes(
  names: readonly string[],
  values: readonly (number | null)[],
  place: string,
): string | undefined {
  const order = [...values.keys()]
    .filter((at) => values[at] !== null)
    .sort((a, b) => Number(values[a]) - Number(values[b]));
  if (order.length === 0) return undefined;
  const [lowest, highest] = [order[0], order[order.length - 1]];
  if (order.length === 1) return `is ${rounded(values[lowest])} ${place} ${names[lowest]}`;
  if (values[lowest] === values[highest]) return `is ${rounded(values[lowest])} throughout`;
  const of = (at: number): string => `${place} ${names[at]} (${rounded(values[at])})`;
  return `is highest ${of(highest)} and lowest ${of(lowest)}`;
}

import { usageError } from '../../core/errors.ts';
import { flagOf, type Parameters, type Values, type ValuesOf } from '../../framework/parameters.ts';
import { checkOutputValues, outputParameters } from '../../steps/output/parameters.ts';

export const byDistance = ({ mode }: Values): boolean => mode === 'distance' || mode === 'both';
export const byHeterozygosity = ({ mode }: Values): boolean => mode === 'het' || mode === 'both';

const count = { kind: 'number', integer: true, min: 1 } as const;
const gap = { kind: 'number', min: 0, unit: 'kb', absent: 'off', when: byDistance } as const;
const heterozygosity = { kind: 'number', min: 0, max: 1, absent: 'off', when: byHeterozygosity } as const;

export const sampleParameters = {
  mode: {
    kind: 'choice',
    choices: ['random', 'distance', 'het', 'both'],
    default: 'random',
    label: 'Choose SNPs by',
    help: 'Choose SNPs at random, by the distance between them, by heterozygosity, or by heterozygosity and then distance.',
  },
  count: {
    ...count,
    max: 2 ** 32 - 1,
    label: 'SNPs to draw',
    absent: 'all',
    help: 'Draw this many SNPs at random from those that the mode leaves.',
  },
  replace: {
    kind: 'flag',
    label: 'With replacement',
    help: 'Draw with replacement, as a bootstrap does. A SNP that is drawn again gets an ID ending _2, _3.',
    when: (values) => !byDistance(values),
  },
  minKb: { ...gap, label: 'Gap, at least', help: 'The least distance between neighbouring SNPs.' },
  maxKb: { ...gap, label: 'Gap, at most', help: 'The most distance between neighbouring SNPs, where the data allows.' },
  minHet: {
    ...heterozygosity,
    label: 'Heterozygosity, at least',
    help: 'The least expected heterozygosity (2pq) that a SNP may have over all samples.',
  },
  maxHet: {
    ...heterozygosity,
    label: 'Heterozygosity, at most',
    help: 'The most expected heterozygosity (2pq) that a SNP may have. It never exceeds 0.5.',
  },
  replicates: {
    ...count,
    max: 100_000,
    default: 1,
    label: 'Replicates',
    help: 'How many draws to make, each into a file of its own.',
  },
  perPop: {
    ...count,
    label: 'Individuals per population',
    absent: 'all',
    help: 'Draw this many individuals from each population, anew for each replicate.',
  },
  ...outputParameters,
} as const satisfies Parameters;

export type SampleValues = ValuesOf<typeof sampleParameters>;

type BoundName = 'minKb' | 'maxKb' | 'minHet' | 'maxHet';

function checkBounds(values: SampleValues, [low, high]: BoundName[], used: boolean, mode: string): void {
  const given = [low, high].find((key) => values[key] !== undefined);
  if (given && !used) throw usageError(`${flagOf(given)} needs --mode ${mode} or --mode both.`, { parameter: 'mode' });
  if (!given && used) {
    throw usageError(`--mode ${values.mode} needs ${flagOf(low)}, ${flagOf(high)} or both.`, { parameter: low });
  }
  if ((values[low] ?? 0) > (values[high] ?? Infinity)) {
    throw usageError(`${flagOf(low)} ${values[low]} is above ${flagOf(high)} ${values[high]}.`, { parameter: low });
  }
}

export function checkSampleValues(values: SampleValues): void {
  checkOutputValues(values);
  checkBounds(values, ['minKb', 'maxKb'], byDistance(values), 'distance');
  checkBounds(values, ['minHet', 'maxHet'], byHeterozygosity(values), 'het');
  if (values.replace && byDistance(values)) {
    throw usageError('--replace would put SNPs at no distance. Use it with --mode random or het.', {
      parameter: 'replace',
    });
  }
  if (values.mode === 'random' && !values.count && !values.replace && !values.perPop) {
    throw usageError('Say what to draw: give --count, --replace (a bootstrap) or --per-pop.', {
      parameter: 'count',
    });
  }
}

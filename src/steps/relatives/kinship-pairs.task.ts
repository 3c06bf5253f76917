import { defineTask } from '../../jobs/task.ts';
import { countCallPairs, samplesInGroup, type TiledFile } from './kernel.ts';
import { type Expectation, isInbred, isSameLine, kinshipOf, type Pair } from './method.ts';

export interface PairRules {
  file: TiledFile;
  expected: Expectation;
  /** Pairs of at least this kinship are kept, and so are two samples of one inbred line. -Infinity keeps all. */
  least: number;
  /** Of the other pairs, about one in so many is kept for the figure. */
  backgroundStep: number;
  /** A pair with fewer SNPs in common is nobody's closest. */
  fewestSnps: number;
  withDistances?: boolean;
}

export interface Closest extends Pair {
  /** Higher is closer. */
  closeness: number;
}

export interface GroupPairs {
  /** As `pairAt` reads them. */
  kept: Float64Array;
  background: Float64Array;
  undefinedPairs: number;
  /** Of the first group's samples, and of the second's. */
  closest: (Closest | undefined)[][];
  inbred: Uint8Array[];
  /** Of every pair, at `column * groupSamples + row`. */
  distances?: Float32Array;
}

/** Puts every pair that is judged by allele sharing below every pair that has a kinship. */
const BY_SHARING = -(2 ** 30);

/** Spreads the pairs that are drawn for the figure over rows and columns alike. */
function scatteredIndex(first: number, second: number): number {
  return (Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b) >>> 0) / 2 ** 32;
}

function compareGroups(rules: PairRules, [earlier, later]: [number, number]): GroupPairs {
  const { file, expected, least, backgroundStep, fewestSnps } = rules;
  const { groupSamples, snpCount } = file;
  const forth = countCallPairs(
    file,
    [earlier, later],
    ['opposite', 'bothHeterozygous', 'missingAndHeterozygous', 'bothMissing'],
  );
  const back =
    earlier === later ? forth : countCallPairs(file, [later, earlier], ['opposite', 'missingAndHeterozygous']);
  const inbred = [forth, back].map(({ heterozygous, missing }) =>
    Uint8Array.from(heterozygous, (count, sample) => Number(isInbred(count, snpCount - missing[sample], expected))),
  );
  const [rowCount, columnCount] = [samplesInGroup(file, earlier), samplesInGroup(file, later)];
  const closest = [rowCount, columnCount].map((count) => new Array<Closest | undefined>(count).fill(undefined));
  const [rowBest, columnBest] = closest.map(({ length }) => new Float64Array(length).fill(Number.NEGATIVE_INFINITY));
  const [rowInbred, columnInbred] = inbred;
  const kept: number[] = [];
  const background: number[] = [];
  const distances = rules.withDistances ? new Float32Array(columnCount * groupSamples) : undefined;
  let undefinedPairs = 0;

  for (let row = 0; row < rowCount; row++) {
    const first = earlier * groupSamples + row;
    for (let column = earlier === later ? row + 1 : 0; column < columnCount; column++) {
      const second = later * groupSamples + column;
      const at = row * groupSamples + column;
      const mirrored = column * groupSamples + row;
      const snps = snpCount - forth.missing[row] - back.missing[column] + forth.bothMissing[at];
      const opposite = forth.opposite[at] + back.opposite[mirrored];
      const heterozygous1 = forth.heterozygous[row] - back.missingAndHeterozygous[mirrored];
      const heterozygous2 = back.heterozygous[column] - forth.missingAndHeterozygous[at];
      const shared = forth.bothHeterozygous[at];
      const kinship = kinshipOf(opposite, heterozygous1, heterozygous2, shared);
      const distance = (2 * opposite + heterozygous1 + heterozygous2 - 2 * shared) / (2 * snps);
      const ibs0 = opposite / snps;
      if (distances) distances[mirrored] = distance;

      const isUndefined = Number.isNaN(kinship);
      if (isUndefined) undefinedPairs++;
      const sameLine = (rowInbred[row] & columnInbred[column]) === 1 && isSameLine(distance, expected);
      if (kinship >= least || sameLine || least === Number.NEGATIVE_INFINITY) {
        kept.push(first, second, snps, ibs0, kinship, distance);
      } else if (scatteredIndex(first, second) * backgroundStep < 1) {
        background.push(first, second, snps, ibs0, kinship, distance);
      }
      if (snps < fewestSnps) continue;
      const toRow = isUndefined || rowInbred[row] ? BY_SHARING - distance : kinship;
      const toColumn = isUndefined || columnInbred[column] ? BY_SHARING - distance : kinship;
      if (toRow > rowBest[row]) {
        rowBest[row] = toRow;
        closest[0][row] = { first, second, snps, ibs0, kinship, distance, closeness: toRow };
      }
      if (toColumn > columnBest[column]) {
        columnBest[column] = toColumn;
        closest[1][column] = { first, second, snps, ibs0, kinship, distance, closeness: toColumn };
      }
    }
  }
  return {
    kept: new Float64Array(kept),
    background: new Float64Array(background),
    undefinedPairs,
    closest,
    inbred,
    distances,
  };
}

export default defineTask({
  name: 'kinship-pairs',
  prepare:
    (rules: PairRules) =>
    (groups: [number, number]): GroupPairs =>
      compareGroups(rules, groups),
});

import { dataError } from '../../core/errors.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { testComponents } from '../../steps/components/tracy-widom.ts';
import { countFlagged, type SnpTest } from '../../steps/selection/significance.ts';
import {
  automaticAxes,
  checkScoreMemory,
  storeTestedSnps,
  type TestedSnps,
} from '../../steps/selection/tested-snps.ts';
import { type Design, designOf } from './design.ts';
import { testByLfmm } from './lfmm.ts';
import { analyseRda, type Rda } from './rda.ts';

export interface GeaOptions {
  env: string[];
  method: ('rda' | 'lfmm')[];
  factors: number | 'auto';
  givenAxes: number;
  maf: number;
  fdr: number;
  permutations: number;
}

/** LFMM tests one variable at a time. RDA tests all at once, and names the closest to each SNP. */
export type Association = SnpTest & { titles: string[] } & (
    | { method: 'rda'; closest: Uint8Array }
    | { method: 'lfmm'; variable: number }
  );

interface Count {
  flagged: number;
  inflation: number;
}

export interface Gea {
  options: GeaOptions;
  design: Design;
  tested: TestedSnps;
  rda?: Rda & Count;
  lfmm?: { factors: number; tests: (Count & { variable: string; explained: number })[] };
  /** For each tested SNP, how many of the two methods flag it. */
  flags: Uint8Array;
}

/** `onTest` takes each test as it is done, so that only one is held at a time. */
export async function analyseGea(
  job: Job & { seed: number },
  input: Dataset,
  options: GeaOptions,
  onTest: (test: Association, tested: TestedSnps) => Promise<void>,
): Promise<Gea> {
  const { env, method, factors, givenAxes, maf, fdr } = options;
  const design = designOf(job, input, env);
  const { dataset, titles, units } = design;
  const [byRda, byLfmm] = [method.includes('rda'), method.includes('lfmm')];
  const least = Math.max(byRda ? titles.length + givenAxes + 3 : 0, byLfmm && factors !== 'auto' ? factors + 4 : 0);
  if (dataset.samples.length < least)
    throw dataError(
      `so many variables, axes or factors need at least ${counted(least, 'sample')}, and there are ${dataset.samples.length}.`,
    );
  const tested = await storeTestedSnps(job, dataset, { maf, prune: byLfmm && factors === 'auto' });
  const result: Gea = { options, design, tested, flags: new Uint8Array(tested.genotypes.file.snpCount) };
  const flags = { rda: result.flags.slice(), lfmm: result.flags.slice() };
  const take = async (test: Association & { inflation: number }): Promise<Count> => {
    for (let snp = 0; snp < test.q.length; snp++) if (test.q[snp] < fdr) flags[test.method][snp] = 1;
    await onTest(test, tested);
    return { flagged: countFlagged(test, fdr), inflation: test.inflation };
  };

  if (byRda) {
    const [rda, test] = await analyseRda(job, tested, design, options);
    result.rda = { ...rda, ...(await take({ ...test, titles, method: 'rda' })) };
  }
  if (byLfmm) {
    const passing = factors === 'auto' ? await testComponents(job, tested.unlinked) : null;
    const count = factors === 'auto' ? automaticAxes(passing) : factors;
    checkScoreMemory(job, tested, count + 1);
    result.lfmm = { factors: count, tests: [] };
    for (const [variable, unit] of units.entries()) {
      const test = await testByLfmm(job, tested, unit, count);
      const counts = await take({ ...test, titles, method: 'lfmm', variable });
      result.lfmm.tests.push({ variable: titles[variable], ...counts, explained: test.explained });
    }
  }
  return { ...result, flags: flags.rda.map((flag, snp) => flag + flags.lfmm[snp]) };
}

import { least, mean, range, sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { membersOf, UNLABELLED } from '../../core/genotypes/populations.ts';
import { checkMemory } from '../../core/limits.ts';
import { allEigenpairs } from '../../core/linalg/symmetric.ts';
import { addMultiple, dot } from '../../core/linalg/vectors.ts';
import { randomStream } from '../../core/resampling/random.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { type Sources, type Success, sourcesOf, successOf } from '../../steps/assignment/sources.ts';
import { timesCovariance } from '../../steps/components/components.ts';
import { diagnoseOnly } from '../../steps/diagnosis/diagnose.ts';
import { type SnpValues, storeUsableSnps, type UsableSnps } from '../../steps/structure/usable-snps.ts';
import { type Clustering, kMeans } from './k-means.ts';
import { Discriminant, type Membership, placeLeftOut } from './method.ts';

export interface DapcOptions extends SnpValues {
  axes?: number;
  /** The numbers of groups to try, where the labels are not to be used. */
  ks?: number[];
  unknown?: string[];
  seed: number;
}

export interface Discrimination {
  groups: Sources;
  components: number;
  /** Their share of all variance. */
  variance: number;
  eigenvalues: number[];
  /** These three lack the samples without a call. */
  coordinates: (number[] | undefined)[];
  fitted: (Membership | undefined)[];
  /** By an analysis without the sample, which for one of no group is the fitted one. */
  unseen: (Membership | undefined)[];
  reassigned: Success;
  success: Success;
}

export interface Dapc {
  usable: UsableSnps;
  /** Where groups were sought. */
  search?: { tried: Clustering[]; best: Clustering; seed: number };
  /** Absent where one group is best. */
  found?: Discrimination;
}

export const STARTS = 50;
/** A multiple of the width that the kernel takes. */
const VECTORS_AT_ONCE = 96;
/** As a share of the first eigenvalue. The products are summed in single precision, whose errors lie below this. */
const NEGLIGIBLE = 1e-6;

/** The products, their eigenvectors and the scores, and the vectors that are under way in each thread. */
export const dapcMemoryBytes = (samples: number, threads: number): number =>
  samples * (32 * samples + 16 * VECTORS_AT_ONCE * (2 + threads));

/** For every sample, its products with the `members`, about their mean. */
async function centredProducts(job: Job, usable: UsableSnps, members: number[]): Promise<Float64Array[]> {
  const samples = [...usable.samples.keys()];
  const rows = samples.map(() => new Float64Array(members.length));
  for (let first = 0; first < members.length; first += VECTORS_AT_ONCE) {
    await job.progress('Comparing the samples', first / members.length);
    const units = members
      .slice(first, first + VECTORS_AT_ONCE)
      .map((member) => new Float64Array(samples.length).fill(1, member, member + 1));
    for (const [at, column] of (await timesCovariance(job, { ...usable, samples, scaled: false }, units)).entries())
      for (const sample of samples) rows[sample][first + at] = column[sample] * usable.file.snpCount;
  }
  for (const [at, member] of members.entries()) {
    for (let other = 0; other < at; other++) rows[members[other]][at] = rows[member][other];
  }
  const centre = meanOf(members.map((member) => rows[member]));
  for (const row of rows) {
    addMultiple(row, -1, centre);
    const own = mean(row) as number;
    for (let at = 0; at < row.length; at++) row[at] -= own;
  }
  return rows;
}

function meanOf(vectors: readonly Float64Array[]): Float64Array {
  const total = new Float64Array(vectors[0].length);
  for (const vector of vectors) addMultiple(total, 1 / vectors.length, vector);
  return total;
}

async function searchGroups(job: Job, products: Float64Array[], ks: number[], seed: number): Promise<Clustering[]> {
  const tried: Clustering[] = [];
  for (const k of ks) {
    const starts: Clustering[] = [];
    for (const start of range(k === 1 ? 1 : STARTS)) {
      await job.progress('Finding groups', (tried.length + start / STARTS) / ks.length);
      starts.push(kMeans(products, k, randomStream(seed, 'dapc', k, start)));
    }
    tried.push(least(starts, ({ bic }) => bic) as Clustering);
  }
  return tried;
}

/** The variance within groups must have an inverse, also without the sample that is left out. */
function checkAxes(axes: number, samples: number, groups: number): void {
  const most = samples - groups - 1;
  if (axes <= most) return;
  throw dataError(
    `${counted(axes, 'component')} with ${groups} groups need at least ${axes + groups + 1} samples, and there are ${samples}. Give --axes ${most} at most; more than ${groups - 1} seldom help.`,
    { parameter: 'axes' },
  );
}

/** Each K needs K − 1 components, and so twice K samples. */
function checkKs(ks: number[], samples: number): void {
  const most = Math.max(...ks);
  if (samples >= 2 * most) return;
  const advice = samples < 4 ? '' : ` Give --find 1-${samples >> 1}.`;
  throw dataError(`finding ${most} groups needs at least ${2 * most} samples with calls, not ${samples}.${advice}`, {
    parameter: 'find',
  });
}

async function discriminate(
  job: Job,
  { missing, file }: UsableSnps,
  products: Float64Array[],
  groups: Sources,
  components: number,
): Promise<Discrimination> {
  const members = membersIn(groups);
  checkAxes(components, members.length, groups.names.length);
  const label = 'Finding the axes';
  const all = await allEigenpairs(
    members.map((member) => products[member]),
    (fraction) => job.progress(label, fraction),
  );
  const pairs = all.filter(({ value }) => value > NEGLIGIBLE * Math.max(1, all[0].value));
  if (pairs.length < components) {
    const advice = pairs.length > 0 ? ` Give --axes ${pairs.length}, or more SNPs.` : '';
    throw dataError(
      `${counted(components, 'component needs', 'components need')} at least as many SNPs that vary independently, and the genotypes span only ${pairs.length}.${advice}`,
      { parameter: 'axes' },
    );
  }
  const scatter = Float64Array.from(pairs, ({ value }) => value);
  const called = missing.map((count) => file.snpCount - count);
  const usualCalls = mean(members, (member) => called[member]) as number;
  const scores = products.map((row, sample) => {
    const at = members.indexOf(sample);
    if (at >= 0) return scatter.map((value, axis) => pairs[axis].vector[at] * Math.sqrt(value));
    // Missing calls draw a sample towards the centre, which is undone for one that is projected.
    const stretch = usualCalls / called[sample];
    return scatter
      .slice(0, components)
      .map((value, axis) => (stretch * dot(pairs[axis].vector, row)) / Math.sqrt(value));
  });
  const byGroup = membersOf(groups).map((own) => own.map((member) => scores[member]));
  const space = { scatter, sizes: byGroup.map(({ length }) => length), means: byGroup.map(meanOf) };
  const discriminant = new Discriminant(space, components);
  const { eigenvalues, coordinatesOf } = await discriminant.axes();
  const fitted = scores.map((own, sample) => (called[sample] > 0 ? discriminant.place(own) : undefined));
  const unseen = [...fitted];
  for (const [at, member] of members.entries()) {
    await job.progress('Leaving each sample out', at / members.length);
    unseen[member] = placeLeftOut(space, components, scores[member], groups.ofSample[member]);
  }
  return {
    groups,
    components,
    variance: sum(scatter.subarray(0, components)) / sum(scatter),
    eigenvalues,
    coordinates: scores.map((own, sample) => fitted[sample] && coordinatesOf(own)),
    fitted,
    unseen,
    reassigned: successOf(groups, fitted),
    success: successOf(groups, unseen),
  };
}

const membersIn = ({ ofSample }: Sources): number[] => [...ofSample.keys()].filter((at) => ofSample[at] !== UNLABELLED);

export async function analyseDapc(job: Job, dataset: Dataset, options: DapcOptions): Promise<Dapc> {
  const { samples, populations } = dataset;
  const { axes, ks, unknown = [], seed } = options;
  const subject = 'Without --find, a DAPC';
  const given = ks ? undefined : sourcesOf(populations, unknown, subject);
  const reference = given ? membersIn(given) : [...samples.keys()];
  if (ks) checkKs(ks, samples.length);
  if (given && axes) checkAxes(axes, reference.length, given.names.length);
  const bytes = dapcMemoryBytes(samples.length, job.threads);
  checkMemory(bytes, job.memoryBytes, `A DAPC of ${counted(samples.length, 'sample')}`, 'use peas assign');
  diagnoseOnly(dataset, reference);
  const usable = await storeUsableSnps(job, dataset, options, { reference });
  const isCalled = (sample: number): boolean => usable.missing[sample] < usable.file.snpCount;

  if (!ks) {
    const groups = sourcesOf(populations, unknown, subject, isCalled);
    const products = await centredProducts(job, usable, membersIn(groups));
    return { usable, found: await discriminate(job, usable, products, groups, axes ?? groups.names.length - 1) };
  }
  const members = reference.filter(isCalled);
  checkKs(ks, members.length);
  const products = await centredProducts(job, usable, members);
  const amongMembers = members.map((member) => products[member]);
  const tried = await searchGroups(job, amongMembers, ks, seed);
  const best = least(tried, ({ bic }) => bic) as Clustering;
  const search = { tried, best, seed };
  if (best.k === 1) return { usable, search };
  const ofSample = new Int32Array(samples.length).fill(UNLABELLED);
  for (const [at, member] of members.entries()) ofSample[member] = best.ofSample[at];
  const names = range(best.k).map((at) => `group${at + 1}`);
  const groups = { names, ofSample, labelled: true, unknown: [], small: [] };
  return { usable, search, found: await discriminate(job, usable, products, groups, axes ?? best.k - 1) };
}

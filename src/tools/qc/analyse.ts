import { pairs as neighbours, sum } from 'd3-array';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { addCounts, binEdges } from '../../core/histogram/bins.ts';
import { release } from '../../core/release.ts';
import { type Dataset, withReads } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { meanDepths } from '../../steps/diagnosis/depth.ts';
import { allPairs, type Diagnosis, watchFor, withDiagnosis } from '../../steps/diagnosis/diagnose.ts';
import { type Calls, sharesOfCalls } from '../../steps/diagnosis/sample-flags.ts';
import { measureSnps } from '../../steps/filtering/measures.ts';
import { FEWEST_OF_A_SEX, sexGroups } from '../../steps/filtering/sex-linked.ts';
import disagreementTask from './disagreement.task.ts';
import auditTask, { type Audit, type AuditSetup, DRAWN_SNPS, type DrawnSnp } from './snp-audit.task.ts';

/** Two samples of one individual. The errors are rates of disagreement, about twice the rate of error in one call. */
export interface Replicates {
  first: number;
  second: number;
  /** By the sheet; the others were found. */
  isDeclared: boolean;
  snps: number;
  genotypeError: number;
  alleleError: number;
  opposite: number;
}

export interface Quality extends Pick<Audit, 'flagged' | 'snpCount'> {
  diagnosis: Diagnosis;
  calls: Calls;
  lists: Record<keyof Audit['lists'], string[]>;
  missing: { edges: number[]; counts: number[] };
  /** Its last bin holds all that are deeper. */
  depth: { edges: number[]; counts: number[] };
  drawn: DrawnSnp[];
  replicates: Replicates[];
}

const MISSING_EDGES = binEdges([0.05], 1);
const DEPTH_EDGES = [...binEdges([1], 2000), Number.MAX_VALUE];
/** Clones would give pairs without end. */
const MOST_FOUND_PAIRS = 200;

async function compareReplicates(job: Job, dataset: Dataset, { close, relatives }: Diagnosis): Promise<Replicates[]> {
  const sets = sampleTable(dataset).replicates();
  const setOf = new Map(sets.flatMap((set) => set.map((sample) => [sample, set] as const)));
  const declared = sets.flatMap((set) => neighbours(set.toSorted((a, b) => a - b)));
  const found = close
    .filter((pair) => relatives?.degreeOf(pair) === 'duplicate' && !setOf.get(pair.first)?.includes(pair.second))
    .slice(0, MOST_FOUND_PAIRS);
  const pairs = [...declared, ...found.map(({ first, second }) => [first, second])];
  if (pairs.length === 0) return [];
  const counts = new Float64Array(3 * pairs.length);
  const setup = { sampleCount: dataset.samples.length, pairs };
  await scan(job, dataset, disagreementTask, setup, (part) => addCounts(counts, part), {
    label: 'Comparing replicates',
  });
  return pairs.map(([first, second], pair) => {
    const [same, one, two] = counts.subarray(3 * pair);
    const snps = same + one + two;
    const errors = { genotypeError: (one + two) / snps, alleleError: (one / 2 + two) / snps, opposite: two / snps };
    return { first, second, isDeclared: pair < declared.length, snps, ...errors };
  });
}

/** A SNP's test is judged among those of all SNPs, so that takes a pass of its own. */
async function sexLinkedSnps(job: Job, dataset: Dataset): Promise<AuditSetup['sexLinked']> {
  const sexes = sexGroups(dataset);
  if (!sexes?.every(({ length }) => length >= FEWEST_OF_A_SEX)) return undefined;
  const method = {
    populations: dataset.populations,
    eachPop: false,
    hweTest: 'exact' as const,
    tested: [],
    findsLocal: false,
  };
  const { sex, starts } = await measureSnps(job, dataset, { ...method, sexes }, { label: 'Comparing the sexes' });
  return sex && { classes: sex.classes, firstSnps: starts };
}

/** From each chunk its share, at even steps. */
function evenDraw(parts: Pick<Audit, 'drawn' | 'snpCount'>[]): DrawnSnp[] {
  const total = sum(parts, ({ snpCount }) => snpCount);
  return parts.flatMap(({ drawn, snpCount }) => {
    const wanted = Math.min(drawn.length, Math.ceil((DRAWN_SNPS * snpCount) / total));
    return Array.from({ length: wanted }, (_, at) => drawn[Math.floor((at * drawn.length) / wanted)]);
  });
}

/** `takeRows` gets the rows of the table of SNPs, which are not kept. */
export async function analyseQuality(
  job: Job,
  dataset: Dataset,
  takeRows: (rows: Uint8Array) => void,
): Promise<Quality> {
  const sampleCount = dataset.samples.length;
  const zeros = (): Float64Array => new Float64Array(sampleCount);
  const bySample = {
    missing: zeros(),
    heterozygotes: zeros(),
    haploids: zeros(),
    sampleDepths: zeros(),
    sampleCalls: zeros(),
  };
  const flagged = { missing: 0, paralog: 0, 'sex-linked': 0 };
  const lists: Quality['lists'] = { paralog: [], 'sex-linked': [] };
  const [missing, depth] = [MISSING_EDGES, DEPTH_EDGES].map((edges) => ({ edges, counts: edges.slice(1).fill(0) }));
  const draws: Pick<Audit, 'drawn' | 'snpCount'>[] = [];
  const merge = (part: Audit): void => {
    takeRows(part.rows);
    release(part.rows);
    for (const key of Object.keys(bySample) as (keyof typeof bySample)[]) addCounts(bySample[key], part[key] ?? []);
    for (const key of Object.keys(flagged) as (keyof typeof flagged)[]) flagged[key] += part.flagged[key];
    for (const key of Object.keys(lists) as (keyof typeof lists)[]) lists[key].push(part.lists[key]);
    addCounts(missing.counts, part.missingCounts);
    addCounts(depth.counts, part.depthCounts);
    draws.push({ drawn: part.drawn, snpCount: part.snpCount });
  };
  const setup: AuditSetup = { sampleCount, missingEdges: MISSING_EDGES, depthEdges: DEPTH_EDGES };
  setup.sexLinked = await sexLinkedSnps(job, dataset);
  const { sampleDepths, sampleCalls } = bySample;
  const screening = watchFor(job, sampleCount, {
    pairs: allPairs(sampleCount),
    depth: async () => meanDepths(sampleDepths, sampleCalls),
  });
  const [{ snpCount }, diagnosis] = await withDiagnosis(job, { ...withReads(dataset), screening }, (data) =>
    scan(job, data, auditTask, setup, merge, { label: 'Checking the data' }),
  );
  const replicates = await compareReplicates(job, dataset, diagnosis);
  const calls = sharesOfCalls({ ...bySample, snpCount });
  return { diagnosis, snpCount, calls, flagged, lists, missing, depth, drawn: evenDraw(draws), replicates };
}

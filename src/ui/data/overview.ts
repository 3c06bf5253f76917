import { basename, dirname, join } from 'node:path';
import { sum } from 'd3-array';
import type { CheckText } from '../../core/checks.ts';
import { type Failure, PeasError } from '../../core/errors.ts';
import { type Input, openInput } from '../../core/formats/detect.ts';
import type { Block } from '../../core/genotypes/block.ts';
import { countCodes } from '../../core/genotypes/counts.kernel.ts';
import { CALL_MISSING, codeAt } from '../../core/genotypes/packing.ts';
import { hasHaploidCalls } from '../../core/genotypes/ploidy.kernel.ts';
import { snpName } from '../../core/genotypes/snp.ts';
import type { TableView } from '../../figures/model.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Session } from '../../framework/session.ts';
import { blockReader, plannedChunks } from '../../jobs/data/blocks.ts';
import { type Dataset, partOf, type ReadPlan } from '../../jobs/data/dataset.ts';
import { readStored } from '../../jobs/stored.ts';
import { DATA_FORMAT, DATA_RESULTS } from '../../project/data/results.ts';
import { joinInputs, listInputs } from '../../steps/input/chosen-files.ts';
import { describeFormat, isSet, openDataset } from '../../steps/input/open-dataset.ts';
import type { SetName } from '../../steps/sets/set-file.ts';
import { type Outcome, useBackground } from '../hooks/use-background.ts';
import { type OpenData, readingValues, shortName } from './open-data.ts';
import { changedAt, sizeOf } from './paths.ts';

const SHOWN_ROWS = 40;
const SHOWN_SAMPLES = 24;
/** In a file of more chunks, the SNPs are estimated from how far its first chunk reaches. */
const MOST_COUNTED_CHUNKS = 10;
/** A compressed file of this size has small chunks, and is counted whole all the same. */
const SMALL_FILE = { bytes: 1_000_000, chunks: 64 };
const MOST_KEPT = 8;

export interface SnpCount {
  count: number;
  exact: boolean;
}

export interface FileOverview {
  name: string;
  format: string;
  sampleCount: number;
  snps: SnpCount;
  phased: boolean;
  haploid: boolean;
}

/** What the start of some genotype files shows. */
export interface Overview {
  files: FileOverview[];
  /** Their samples and the populations that they imply. Its SNPs cannot be read. */
  listed: Dataset;
  /** Of the joined files. Unknown when they are several and large. */
  snps?: SnpCount;
  firstRows: Pick<TableView, 'columns' | 'rows'>;
  warnings: string[];
  /** The mean distance between neighbouring SNPs at the start of the data, in bases. */
  spacing?: number;
  /** What joining the files found. Unknown when they are several and large. */
  join?: { checks: CheckText[]; failure?: Failure };
}

async function readStart(plan: ReadPlan, mostChunks = MOST_COUNTED_CHUNKS): Promise<{ block?: Block; snps: SnpCount }> {
  const read = await blockReader(plan);
  let first: Block | undefined;
  let count = 0;
  for await (const chunk of plannedChunks(plan)) {
    const { block } = read(chunk);
    if (!first?.snps.length) first = block;
    count += block.snps.length;
    if (chunk.progress > 0 && chunk.progress < Math.min(1, (chunk.index + 1) / mostChunks)) {
      return { block: first, snps: { count: Number((count / chunk.progress).toPrecision(2)), exact: false } };
    }
  }
  return { block: first, snps: { count, exact: true } };
}

function phaseOf(block: Block | undefined): Pick<FileOverview, 'phased' | 'haploid'> {
  if (!block?.phase) return { phased: false, haploid: false };
  const [first, second] = countCodes(block.phase);
  return { phased: first + second > 0, haploid: hasHaploidCalls(block) };
}

function spacingOf({ snps: { chromosomes, positions } }: Block): number | undefined {
  const span = sum(chromosomes, ({ first, end }) => Math.abs(positions[end - 1] - positions[first]));
  return span > 0 ? span / (positions.length - chromosomes.length) : undefined;
}

function firstRows({ samples }: Pick<Dataset, 'samples'>, block: Block | undefined): Overview['firstRows'] {
  const names = samples.slice(0, SHOWN_SAMPLES).map(({ name }) => name);
  const rows = Array.from({ length: Math.min(block?.snps.length ?? 0, SHOWN_ROWS) }, (_, row) => {
    const { snps, calls, rowBytes } = block as Block;
    const snp = snps.at(row);
    const [a, b] = [snp.allele1 || 'A', snp.allele2 || 'B'];
    const spelled = names.map((_, sample) => {
      const code = codeAt(calls, row * rowBytes, sample);
      return code === CALL_MISSING ? '--' : [a + a, a + b, b + b][code];
    });
    return [snpName(snp), snp.chrom, String(snp.pos), ...spelled];
  });
  return { columns: ['snp', 'chrom', 'pos', ...names], rows };
}

async function overviewOfSet(session: Session, path: string): Promise<Overview> {
  const listed = await openDataset({ ...session, inputs: [path], reads() {} }, {});
  const { block, snps: estimate } = await readStart(listed.plan);
  const count = readStored(join(dirname(path), DATA_RESULTS), DATA_FORMAT)?.snps[basename(path, '.set') as SetName];
  const snps = count === undefined ? estimate : { count, exact: true };
  const file = { name: shortName({ inputs: [path] }), format: 'filtered', sampleCount: listed.samples.length, snps };
  const start = { firstRows: firstRows(listed, block), spacing: block && spacingOf(block) };
  return { ...start, files: [{ ...file, ...phaseOf(block) }], listed, snps, warnings: [], join: { checks: [] } };
}

async function readOverview(session: Session, { inputs: paths, values }: OpenData): Promise<Overview> {
  if (paths.length === 1 && isSet(paths[0])) return overviewOfSet(session, paths[0]);
  const inputs: Input[] = [];
  for (const path of paths) inputs.push(...(await openInput(path, values as InputValues, session)));
  const files: FileOverview[] = [];
  let shown: Block | undefined;
  for (const { source } of inputs) {
    await session.progress('Opening', files.length / inputs.length);
    const plan = { parts: [partOf(source)], selection: {}, withDetails: false };
    const bytes = sum(source.origin.files, (file) => sizeOf(file));
    const { block, snps } = await readStart(plan, bytes < SMALL_FILE.bytes ? SMALL_FILE.chunks : undefined);
    shown ??= block;
    const { origin, samples } = source;
    const format = describeFormat(origin);
    files.push({ name: basename(origin.path), format, sampleCount: samples.length, snps, ...phaseOf(block) });
  }
  const listed = listInputs(session, inputs, false).files;
  const isSmall = files.every(({ snps }) => snps.exact && snps.count < 50_000);
  const overview = {
    files,
    listed,
    firstRows: firstRows(inputs[0].source, shown),
    spacing: shown && spacingOf(shown),
    warnings: session.warnings,
  };
  if (files.length === 1) return { ...overview, snps: files[0].snps, join: { checks: session.checks } };
  if (!isSmall) return overview;
  try {
    const { snps } = await readStart((await joinInputs(session, inputs, false)).plan);
    return { ...overview, snps, join: { checks: session.checks } };
  } catch (error) {
    // Merging by other rules may still join them.
    if (!(error instanceof PeasError) || error.failure.kind !== 'data') throw error;
    return { ...overview, join: { checks: [], failure: error.failure } };
  }
}

/** Differs whenever the files, or the way to read them, do. */
export function overviewKey({ inputs, values }: OpenData): string {
  return JSON.stringify([inputs, readingValues(values), inputs.map(changedAt)]);
}

/** The browser, the step after it and the header all ask about the same files. */
const kept = new Map<string, Overview>();

export function useOverview(data: OpenData | undefined, delayMs = 0): Outcome<Overview> {
  const key = data && overviewKey(data);
  const known = key === undefined ? undefined : kept.get(key);
  const work = async (session: Session): Promise<Overview> => {
    const overview = await readOverview(session, data as OpenData);
    kept.set(key as string, overview);
    if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
    return overview;
  };
  const outcome = useBackground(data && !known && ['overview', key], work, delayMs);
  return known ? { value: known } : outcome;
}

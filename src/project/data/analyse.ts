/** From the input to the samples that stay and the sets that hold each SNP. Text is read once, into a packed copy. */

import { type PackedSettings, packBlock } from '../../core/formats/packed/file.ts';
import { FORMATS } from '../../core/formats/registry.ts';
import { createBlock } from '../../core/genotypes/block.ts';
import { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import { type Dataset, MANY_ALLELES, withMask } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { scan } from '../../jobs/data/scan.ts';
import { type Survey, surveyorOf } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import type { OutputFile } from '../../jobs/outputs.ts';
import { type Filtering, filterSnps } from '../../steps/filtering/analyse.ts';
import { FREQUENCY_BITS, LOCUS_BIT } from '../../steps/filtering/method.ts';
import { screenSamples } from '../../steps/filtering/samples.ts';
import { chooseUnlinked } from '../../steps/pruning/unlinked.ts';
import copyTask, { type CopiedChunk } from '../../steps/sets/copy.task.ts';
import { bitOf, type SetName } from '../../steps/sets/set-file.ts';
import type { SetValues } from './parameters.ts';

/** Any two points lie on a line, so two samples correlate every pair of SNPs that vary. */
const FEWEST_TO_PRUNE = 3;

export interface SnpSets {
  filtering: Filtering;
  /** A byte for each SNP, with a bit for each set. */
  members: Uint8Array;
  /** How many SNPs each chunk of the input gives. */
  chunks: number[];
  copy?: PackedSettings['chunks'];
  /** How many SNPs pruning took. Absent where it was not done. */
  pruned?: number;
  /** The samples that stay, with the SNPs of a set. */
  dataset(set: SetName): Dataset;
}

export interface SetSinks {
  fates: OutputFile;
  copy(): OutputFile;
}

interface Copy {
  extents: PackedSettings['chunks'];
  /** By their numbers among all SNPs. */
  manyAlleles: number[];
}

async function readWhole(job: Job, opened: Dataset, file?: OutputFile): Promise<Copy> {
  const copy: Copy = { extents: [], manyAlleles: [] };
  let [offset, first] = [0, 0];
  const append = (packed: Uint8Array, progress: number): void => {
    file?.write(packed);
    copy.extents.push({ offset, length: packed.length, progress });
    offset += packed.length;
  };
  const merge = (
    { snps, packed, manyAlleles }: CopiedChunk,
    { index, progress }: { index: number; progress: number },
  ): void => {
    for (const row of manyAlleles) copy.manyAlleles.push(first + row);
    first += snps;
    if (!packed) return;
    // A chunk without SNPs keeps its place, so that one mask serves the copy and the input.
    while (copy.extents.length < index)
      append(packBlock(createBlock(SnpColumns.of([]), opened.samples.length)), progress);
    append(packed, progress);
  };
  await scan(job, opened, copyTask, { packs: file !== undefined }, merge, { label: 'Reading' });
  return copy;
}

/** Takes linked SNPs out of the set `unlinked`, and returns their number. */
async function prune(
  job: Job,
  candidates: Dataset,
  members: Uint8Array,
  values: SetValues,
  known?: Survey,
): Promise<number | undefined> {
  if (values.noPrune || candidates.samples.length < FEWEST_TO_PRUNE) return undefined;
  const { dataset, survey, ranks } = await inGenomeOrder({ ...job, say() {} }, candidates, { survey: known });
  if (survey.withoutPosition === survey.snpCount) return undefined;
  const { kept } = await chooseUnlinked(job, dataset, survey, { windowKb: values.pruneKb, r2: values.pruneR2 });
  const bit = bitOf('unlinked');
  let [candidate, pruned] = [0, 0];
  for (let snp = 0; snp < members.length; snp++) {
    if (!(members[snp] & bit)) continue;
    const stays = kept[ranks ? ranks[candidate] : candidate];
    candidate++;
    pruned += 1 - stays;
    if (!stays) members[snp] &= ~bit;
  }
  return pruned;
}

export async function chooseSets(job: Job, opened: Dataset, values: SetValues, sinks: SetSinks): Promise<SnpSets> {
  const isQuick = opened.plan.parts.every(({ reader }) =>
    FORMATS.some(({ name, packed }) => packed && name === reader),
  );
  const file = isQuick ? undefined : sinks.copy();
  const copy = file && (await readWhole(job, opened, file));
  const settings = { path: file?.draft, chunks: copy?.extents };
  const plan = {
    parts: [{ reader: 'packed', settings, splittable: true }],
    selection: {},
    withDetails: false,
    original: opened.plan,
  };
  const quick = copy ? { ...opened, plan } : opened;

  const parts: Uint8Array[] = [];
  const counts: number[] = [];
  const [all, common, unlinked] = [bitOf('all'), bitOf('common'), bitOf('unlinked')];
  const screened = await screenSamples(job, quick, values);
  const surveyor = surveyorOf(screened.dataset);
  const filtering = await filterSnps(job, screened, values, {
    fates: sinks.fates,
    surveys: !values.noPrune,
    take({ failures, survey }, chunk) {
      if (survey) surveyor.merge(survey, chunk);
      const part = new Uint8Array(failures.length);
      for (let row = 0; row < part.length; row++) {
        const failed = failures[row];
        part[row] =
          (failed & ~(FREQUENCY_BITS | LOCUS_BIT) ? 0 : all) |
          (failed & ~LOCUS_BIT ? 0 : common) |
          (failed ? 0 : unlinked);
      }
      counts[chunk.index] = parts[parts.push(part) - 1].length;
    },
  });
  const members = new Uint8Array(Buffer.concat(parts));
  const whole = copy ?? (filtering.reading.tally.multiallelic ? await readWhole(job, opened) : undefined);
  for (const snp of whole?.manyAlleles ?? []) members[snp] |= MANY_ALLELES;

  const chunks = Array.from(counts, (snps = 0) => snps);
  const dataset = (set: SetName): Dataset =>
    withMask({ ...screened.dataset, onRead: undefined }, { members, bit: bitOf(set), chunks });
  const survey = surveyor.finish({ snpCount: filtering.snps.after, tally: {} });
  const pruned = await prune(job, dataset('unlinked'), members, values, survey.chunks.length > 0 ? survey : undefined);
  return { filtering, members, chunks, copy: copy?.extents, pruned, dataset };
}

/** Files with the same samples on different regions of the genome are read in turn, with no copy. */

import { PeasError } from '../../core/errors.ts';
import type { OneChromosomeSettings } from '../../core/formats/one-chromosome/read.ts';
import { chromosomeKey, compareChromosomes } from '../../core/genome/chromosomes.ts';
import { chromosomeVerdicts } from '../../core/genome/selection.ts';
import type { Span } from '../../core/genome/spans.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import { blockReader, plannedChunks } from '../../jobs/data/blocks.ts';
import type { Dataset, Part, PlannedChunk } from '../../jobs/data/dataset.ts';
import { withoutDetails } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import surveyTask, { type BlockSurvey } from '../../jobs/data/survey.task.ts';
import type { Job } from '../../jobs/job.ts';

type OneChromosomePart = Part & { settings: OneChromosomeSettings };

/** The chromosome of a part's first and last chunk, if they have just one. */
async function chromosomeAtEnds(part: Part): Promise<string | undefined> {
  if (!part.splittable) return undefined;
  const plan = { parts: [part], selection: {}, withDetails: false };
  const ends: PlannedChunk[] = [];
  try {
    for await (const chunk of plannedChunks(plan)) ends[Math.min(ends.length, 1)] = chunk;
    const read = await blockReader(plan);
    const names = ends.map((chunk) => [...new Set(read(chunk).block.snps.chromosomes.map(({ chrom }) => chrom))]);
    return names.every((found) => found.length === 1 && found[0] === names[0][0]) ? names[0]?.[0] : undefined;
  } catch (error) {
    // The full pass that follows meets the fault again, and knows its line.
    if (error instanceof PeasError) return undefined;
    throw error;
  }
}

/** Files of chromosomes that are not chosen go unread, if a chosen one has a file of its own. */
function withoutOtherChromosomes(job: Job, parts: OneChromosomePart[]): Part[] {
  const { selection = {} } = parts[0]?.choice ?? {};
  const verdictOn = chromosomeVerdicts(selection);
  const others = new Set(parts.filter(({ settings }) => verdictOn(settings.chrom) !== 0));
  if (!(selection.chr || selection.region) || others.size === 0 || others.size === parts.length) return parts;
  const files = firstFew([...others].map(({ settings }) => settings.file));
  job.say(
    'Not read',
    `${counted(others.size, 'file that starts and ends', 'files that start and end')} on another chromosome: ${files}`,
  );
  return parts.map((part) => (others.has(part) ? { ...part, chunks: [] } : part));
}

/**
 * The usual large project, a file for each chromosome, is recognised without a pass. That the chunks in between hold
 * no other chromosome is checked whenever they are read.
 */
export async function byChromosome(job: Job, files: Dataset): Promise<Dataset | undefined> {
  const { plan, origins } = files;
  const found = new Map<string, OneChromosomePart>();
  const passedOver = plan.parts.filter(({ chunks }) => chunks?.length === 0);
  for (const [input, part] of plan.parts.entries()) {
    if (part.chunks?.length === 0) continue;
    const chrom = await chromosomeAtEnds(part);
    if (chrom === undefined || found.has(chromosomeKey(chrom))) return undefined;
    const settings = { reader: part.reader, settings: part.settings, file: origins[input].path, chrom };
    found.set(chromosomeKey(chrom), { ...part, reader: 'one-chromosome', settings });
    await job.progress('Looking at the files', (input + 1) / plan.parts.length);
  }
  const parts = [...found.values()].sort((a, b) => compareChromosomes(a.settings.chrom, b.settings.chrom));
  return { ...files, plan: { ...plan, parts: [...withoutOtherChromosomes(job, parts), ...passedOver] } };
}

/** One pass finds the region that each file covers on each chromosome. Undefined where two of them overlap. */
export async function byRegion(job: Job, files: Dataset): Promise<Dataset | undefined> {
  const { plan } = files;
  const regions = plan.parts.map(() => new Map<string, Span>());
  const spellings = new Map<string, string>();
  const withoutPosition = new Set<number>();
  const collect = (survey: BlockSurvey, { part }: PlannedChunk): void => {
    if (survey.withoutPosition > 0) withoutPosition.add(part);
    for (const span of survey.spans) {
      const key = chromosomeKey(span.chrom);
      const { from, to } = regions[part].get(key) ?? span;
      regions[part].set(key, { ...span, from: Math.min(from, span.from), to: Math.max(to, span.to) });
      if (!spellings.has(key)) spellings.set(key, span.chrom);
    }
  };
  await scan(job, withoutDetails(files), surveyTask, {}, collect, { label: 'Comparing the files' });
  if (withoutPosition.size > 0) return undefined;

  const inOrder = regions
    .flatMap((spans, part) => [...spans].map(([key, { from, to }]) => ({ key, from, to, part })))
    .sort((a, b) => (a.key === b.key ? a.from - b.from : compareChromosomes(a.key, b.key) || (a.key < b.key ? -1 : 1)));
  if (inOrder.some(({ key, from }, at) => key === inOrder[at - 1]?.key && from <= inOrder[at - 1].to)) return undefined;
  // A file without SNPs stays, for what was skipped in it to be counted.
  const order = new Set([...inOrder.map(({ part }) => part), ...plan.parts.keys()]);
  return { ...files, plan: { ...plan, parts: [...order].map((part) => plan.parts[part]), spellings } };
}

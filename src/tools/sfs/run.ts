import { sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { emptyScreen } from '../../core/genotypes/frequency-screen.ts';
import { membersOf, populationNamed } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { checkMemory } from '../../core/limits.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { counted, firstFew, grouped, percent } from '../../core/text/phrases.ts';
import { type Cell, orNull, tableBytes } from '../../core/text/table.ts';
import type { Figure } from '../../figures/model.ts';
import { type Json, rowsAsFacts, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import { checkInbreeding, checkSingletons } from '../../steps/checks/frequencies.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import jointTask from './joint-spectrum.task.ts';
import {
  addSiteCounts,
  bestProjection,
  classesOf,
  folded,
  projectedSpectrum,
  type SiteClass,
  type SiteCounts,
  type Spectrum,
} from './method.ts';
import sitesTask, { type BlockSites } from './site-counts.task.ts';
import { dadiText, jointGrid, spectrumBars } from './views.ts';

export interface SfsValues {
  project?: number;
  joint?: string[];
}

const MOST_DRAWN = 10;
const COLUMNS = ['pop', 'alleles', 'minor', 'snps'];
const JOINT_COLUMNS = ['pop1', 'pop2', 'alleles1', 'alleles2', 'copies1', 'copies2', 'snps'];
const SUMMARY_COLUMNS = ['pop', 'alleles', 'sites', 'dropped', 'segregating', 'singletons'];
const isJoint = ({ joint }: SfsValues): boolean => joint !== undefined;
const TABLE: Output = {
  ending: '.sfs.tsv',
  kind: 'table',
  about: 'the spectrum of each population',
  help: COLUMNS.join(' '),
};
const JOINT: Output<SfsValues> = {
  ending: '.sfs-joint.tsv',
  kind: 'table',
  about: 'the joint spectrum',
  help: JOINT_COLUMNS.join(' '),
  when: isJoint,
};
const JOINT_DADI: Output<SfsValues> = {
  ending: '.sfs-joint.fs',
  kind: 'other',
  about: 'the joint spectrum, for dadi and moments',
  when: isJoint,
};
const dadiOutput = (name: string): Output => ({
  ending: `.sfs.${name}.fs`,
  kind: 'other',
  about: 'one spectrum, for dadi and moments',
});
export const SFS_OUTPUTS = [
  TABLE,
  dadiOutput('<pop>'),
  figureOutput('sfs.<pop>', `the spectrum, for the first ${MOST_DRAWN} populations`),
  JOINT,
  JOINT_DADI,
  { ...figureOutput('sfs-joint', 'the joint spectrum'), when: isJoint },
];

/** A cell of the joint spectrum as text and in its lists; and in each result that waits to be merged. */
const [CELL_BYTES, WAITING_CELL_BYTES] = [120, 32];
const MOSTLY_DROPPED = 0.5;

interface Projected extends Spectrum {
  population: number;
  name: string;
  /** Those with enough called alleles. */
  sites: number;
}

async function countSites(
  context: ToolContext,
  dataset: Dataset,
  members: number[][],
): Promise<{ classes: SiteClass[][]; screen: Float64Array; snpCount: number }> {
  const [sites, screen] = [members.map((): SiteCounts => new Map()), emptyScreen(members.length)];
  const merge = (part: BlockSites): void => {
    for (const [population, counts] of part.sites.entries()) addSiteCounts(sites[population], counts);
    addCounts(screen, part.screen);
  };
  const { snpCount } = await scan(context, dataset, sitesTask, { members }, merge, {
    label: 'Counting alleles',
    shardable: true,
  });
  return { classes: sites.map(classesOf), screen, snpCount };
}

/** Of the populations that have a site with enough alleles. Those in `needed` must. */
function projectAll(
  context: ToolContext,
  names: readonly string[],
  classes: readonly SiteClass[][],
  project: number | undefined,
  needed: readonly number[],
): Projected[] {
  const most = classes.map((own) => own[own.length - 1][0]);
  const least = project ?? 2;
  const short = [...names.keys()].filter((population) => most[population] < least);
  const listed = firstFew(short.map((population) => `${names[population]} (at most ${grouped(most[population])})`));
  const seen = `No site has ${counted(least, 'called allele')} in ${listed}.`;
  const advice =
    project === undefined
      ? undefined
      : 'Give a smaller --project, or none. It counts alleles, two for a diploid sample.';
  if (short.length === names.length || needed.some((population) => short.includes(population))) {
    throw dataError(`${seen} ${advice ?? 'A spectrum needs two.'}`, { parameter: advice && 'project' });
  }
  if (short.length > 0)
    context.check({ code: 'small-samples', level: 'warning', seen, effect: 'There is no spectrum for those.', advice });
  return classes.flatMap((own, population) => {
    if (most[population] < least) return [];
    const size = project ?? bestProjection(own);
    const sites = sum(own, ([alleles, , count]) => (alleles >= size ? count : 0));
    return { population, name: names[population], sites, ...folded(projectedSpectrum(own, size), [size]) };
  });
}

async function writeJoint(
  context: ToolContext,
  dataset: Dataset,
  members: number[][],
  pair: readonly Projected[],
): Promise<{ grid: Figure; facts: Json }> {
  const [names, sizes] = [pair.map(({ name }) => name), pair.map(({ sizes: [size] }) => size)];
  const length = (sizes[0] + 1) * (sizes[1] + 1);
  const what = `A joint spectrum of ${sizes.map(grouped).join(' by ')} alleles`;
  checkMemory(
    length * (CELL_BYTES + WAITING_CELL_BYTES * context.threads),
    context.memoryBytes,
    what,
    'give a smaller --project',
  );
  const cells = new Float64Array(length);
  const setup = { members: pair.map(({ population }) => members[population]), sizes };
  await scan(context, dataset, jointTask, setup, (part) => addCounts(cells, part), {
    label: 'Joining the spectra',
    shardable: true,
  });
  const sites = Math.round(sum(cells));
  if (sites === 0) {
    const problem = `No site has ${sizes[0]} called alleles in ${names[0]} and ${sizes[1]} in ${names[1]}.`;
    throw dataError(`${problem} Give a smaller --project.`, { parameter: 'project' });
  }
  const spectrum = folded(cells, sizes);
  const file = context.outputs.create(JOINT);
  file.write(tableBytes([JOINT_COLUMNS]));
  for (let first = 0; first <= sizes[0]; first++) {
    const row = spectrum.cells.subarray(first * (sizes[1] + 1), (first + 1) * (sizes[1] + 1));
    file.write(
      tableBytes(
        [...row].flatMap((snps, second) => (Number.isNaN(snps) ? [] : [[...names, ...sizes, first, second, snps]])),
      ),
    );
  }
  context.outputs.write(JOINT_DADI, dadiText(spectrum, names));
  context.say(
    'Joint',
    `${names.join(' and ')} at ${sizes.map(grouped).join(' and ')} alleles, over ${counted(sites, 'site')}`,
  );
  return { grid: jointGrid(spectrum, names), facts: { populations: names, alleles: sizes, sites } };
}

/** The rows of the summary. */
function describeSpectra(context: ToolContext, spectra: readonly Projected[], snpCount: number): Cell[][] {
  const segregating = spectra.map(({ cells }) => sum(cells.subarray(1)));
  if (sum(segregating) === 0) throw dataError('No site varies within a population, so the spectra are empty.');
  const rows = spectra.map(({ name, sizes: [size], sites, cells }, at) => [
    name,
    size,
    sites,
    snpCount - sites,
    segregating[at],
    orNull(cells[1]),
  ]);
  const shares = spectra
    .map(({ name, sizes: [size], cells }, at) => ({ name, size, share: cells[1] / segregating[at] }))
    .filter(({ share }) => share >= 0)
    .sort((a, b) => a.share - b.share);
  const ends = [...new Set([shares[0], shares[shares.length - 1]])].map(
    ({ name, size, share }) => `${percent(share)} (${name}, ${grouped(size)} alleles)`,
  );
  context.say('Spectra', `The rarer allele is seen just once at ${ends.join(' to ')} of the segregating sites.`);
  const thinned = spectra
    .filter(({ sites }) => sites < MOSTLY_DROPPED * snpCount)
    .map(({ name, sites }) => `${name} (${percent(sites / snpCount)} kept)`);
  if (thinned.length > 0) {
    context.check({
      code: 'few-complete-snps',
      level: 'warning',
      seen: `Most sites have too few called alleles for the projection in ${firstFew(thinned)}.`,
      effect: 'For θ or a model, cut the length of sequence by the same share.',
      advice: 'A smaller --project keeps more sites.',
    });
  }
  return rows;
}

export async function runSfs(
  context: ToolContext,
  dataset: Dataset,
  { project, joint = [] }: SfsValues,
): Promise<ToolResult> {
  const { populations } = dataset;
  const members = membersOf(populations);
  const pair = joint.map((name) => populationNamed(populations, name, 'joint'));
  const { classes, screen, snpCount } = await countSites(context, dataset, members);
  const spectra = projectAll(context, populations.names, classes, project, pair);
  if (
    !checkInbreeding(
      context,
      screen,
      populations.names,
      'Even counts are then too common in the spectrum, and singletons too rare.',
    )
  ) {
    checkSingletons(
      context,
      screen,
      'The spectrum lacks its rare alleles, and a model fitted to it will see a decline in size.',
    );
  }
  const rows = describeSpectra(context, spectra, snpCount);
  context.say('Note', "The count for minor 0 is of the data's own rows, and not of the genome's invariant sites.");

  const table = context.outputs.create(TABLE);
  table.write(tableBytes([COLUMNS]));
  const fileName = fileNamer();
  for (const spectrum of spectra) {
    const {
      name,
      sizes: [size],
      cells,
    } = spectrum;
    table.write(
      tableBytes(Array.from(cells.subarray(0, Math.floor(size / 2) + 1), (snps, minor) => [name, size, minor, snps])),
    );
    context.outputs.write(dadiOutput(fileName(name)), dadiText(spectrum, [name]));
  }
  const both = pair.map((population) => spectra.find((each) => each.population === population) as Projected);
  const joined = both.length > 0 ? await writeJoint(context, dataset, members, both) : undefined;
  const bars = spectra
    .slice(0, MOST_DRAWN)
    .map((each, at) => spectrumBars(each, each.name, `sfs.${fileName(each.name)}`, at > 0 || joined !== undefined));
  const figures = joined ? [joined.grid, ...bars] : bars;
  for (const figure of figures) await writeFigure(context, figure);
  return {
    facts: { snps: snpCount, spectra: rowsAsFacts(SUMMARY_COLUMNS, rows), joint: joined?.facts ?? null },
    views: [
      {
        kind: 'table',
        id: 'sfs.table',
        title: 'Sites in each spectrum',
        caption: 'Dropped sites have too few called alleles.',
        columns: SUMMARY_COLUMNS,
        rows,
      },
      ...figures,
    ],
  };
}

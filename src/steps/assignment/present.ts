/** What DAPC and assignment by likelihood both say and show. */
import { rollups, sum } from 'd3-array';
import { UNLABELLED } from '../../core/genotypes/populations.ts';
import { counted, firstFew, grouped, percent } from '../../core/text/phrases.ts';
import type { BarsView, TableView } from '../../figures/model.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Parameters } from '../../framework/parameters.ts';
import { COLUMN, defineTable, defineTableFile, type TableFile } from '../../framework/table.ts';
import type { Headline, Json, ToolContext } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { openDataset } from '../input/open-dataset.ts';
import { FEWEST_MEMBERS, type Placement, type Sources, type Success } from './sources.ts';

export const unknownParameter = {
  unknown: {
    kind: 'texts',
    populations: 'any',
    placeholder: 'POP,POP',
    absent: 'none',
    label: 'Of unknown origin',
    help: 'Labels that are no source, such as a seizure or a mixed catch. Their samples are placed, like those without a label or with one such as Unassigned.',
  },
} as const satisfies Parameters;

/** Samples without a population are placed here, so the warning that they are left out would be untrue. */
export function openWithUnknowns(context: ToolContext, values: InputValues): Promise<Dataset> {
  const check: ToolContext['check'] = (found) => {
    if (found.code !== 'unlabelled-samples') context.check(found);
  };
  return openDataset({ ...context, check }, values);
}

const COUNT_COLUMNS = { pop: COLUMN.pop, assigned: 'Assigned to', samples: 'Samples' };

export function successFile(tool: string): TableFile<typeof COUNT_COLUMNS> {
  const about = 'true against assigned group, with each sample left out in turn';
  return defineTableFile(
    { ending: `.${tool}-success.tsv`, about, help: (names) => `${names}: ${about}` },
    COUNT_COLUMNS,
  );
}

export function successRows(names: readonly string[], { counts }: Success): (string | number)[][] {
  return counts.flatMap((row, own) => row.map((samples, at) => [names[own], names[at], samples]));
}

export function describeSuccess({ right, samples, chance }: Success): string {
  return `${grouped(right)} of ${counted(samples, 'sample')} (${percent(right / samples)}), where chance gives ${percent(chance)}`;
}

export function successFacts({ right, samples, chance, beatsChance }: Success): Json {
  return { samples, right, success: right / samples, chance, beats_chance: beatsChance };
}

export function successHeadlines({ right, samples, chance }: Success): Headline[] {
  return [
    { label: 'Leave-one-out success', value: right / samples, decimals: 2 },
    { label: 'Success by chance', value: chance, decimals: 2 },
  ];
}

const SUCCESS = defineTable({
  pop: COLUMN.pop,
  samples: 'Samples',
  right: 'Assigned to it',
  success: { title: 'Share', decimals: 2 },
  others: 'The others went to',
});

/** The table of true against assigned group, in a form that stays narrow with any number of groups. */
export function successTable(tool: string, names: readonly string[], { counts }: Success): TableView {
  const rows = counts.map((row, own) => {
    const others = [...row.keys()].filter((at) => at !== own && row[at] > 0).sort((a, b) => row[b] - row[a]);
    const went = firstFew(others.map((at) => `${names[at]} (${row[at]})`));
    return [names[own], sum(row), row[own], row[own] / sum(row), went || 'none'];
  });
  return SUCCESS.view({ id: `${tool}.success-table`, title: 'Assignment of samples that were left out in turn' }, rows);
}

export function ownersOf(names: readonly string[]): BarsView['owners'] {
  return names.map((population) => ({ population, tint: 0 }));
}

export function checkChance(context: ToolContext, success: Success): void {
  if (success.beatsChance) return;
  context.check({
    code: 'chance-assignment',
    level: 'note',
    title: 'No better than chance',
    seen: `Leave-one-out success is not clearly above chance: ${describeSuccess(success)}.`,
    effect: 'These SNPs and samples do not tell the populations apart, so trust no single assignment.',
  });
}

export function checkChosenSnps(context: ToolContext, { extract }: InputValues): void {
  if (!extract) return;
  context.check({
    code: 'chosen-snps',
    level: 'note',
    seen: 'The SNPs come from a list.',
    effect: 'If they were chosen for parting these very samples, as by FST, leave-one-out success is too high.',
    advice: 'Choose SNPs on some samples, and test them on others.',
  });
}

/** Says what became of the samples that belong to no source, and of those without a call. */
export function sayUnknowns(
  context: ToolContext,
  samples: Dataset['samples'],
  { names, ofSample, unknown, small }: Sources,
  placed: readonly (Placement | undefined)[],
): void {
  const found = placed.flatMap((each, sample) => (each && ofSample[sample] === UNLABELLED ? [names[each.group]] : []));
  if (unknown.length > 0) context.say('No source', `${firstFew(unknown)}, taken as of unknown origin`);
  if (found.length > 0) {
    const tally = rollups(
      found,
      ({ length }) => length,
      (name) => name,
    ).sort((a, b) => b[1] - a[1]);
    const where = tally.map(([name, count]) => `${grouped(count)} in ${name}`);
    context.say('Placed', `${counted(found.length, 'sample')} of no source: ${firstFew(where, 6)}`);
  }
  if (small.length > 0) {
    context.check({
      code: 'small-samples',
      level: 'warning',
      seen: `A source needs at least ${FEWEST_MEMBERS} samples, and there are fewer of ${firstFew(small)}.`,
      effect: 'Those samples were placed in the other populations, as if their origin were unknown.',
    });
  }
  const uncalled = samples.filter((_, sample) => !placed[sample]).map(({ name }) => name);
  if (uncalled.length > 0) {
    context.check({
      code: 'no-calls',
      level: 'warning',
      seen: `${counted(uncalled.length, 'sample has', 'samples have')} no call at the SNPs that were used: ${firstFew(uncalled)}.`,
      effect: 'Such a sample is not assigned.',
    });
  }
}

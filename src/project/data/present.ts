/** The account of the data step: the fate of every sample, the count of every filter, and the methods. */
import type { Method } from '../../core/references.ts';
import { counted, grouped, listed, percent } from '../../core/text/phrases.ts';
import type { Cell } from '../../core/text/table.ts';
import { Texts } from '../../core/text/texts.ts';
import { COLUMN, defineTable, defineTableFile } from '../../framework/table.ts';
import type { Headline, ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import namesTask from '../../jobs/data/snp-names.task.ts';
import { accountViews, describeMasking, FAILURES, unlabelledMethods } from '../../steps/filtering/account.ts';
import { presentFiltering } from '../../steps/filtering/present.ts';
import { labelsOfSamples, reasonsToLeaveOut, relabelled, type SampleDecisions } from '../../steps/sets/decisions.ts';
import { bitOf, SET_NAMES, type SetName } from '../../steps/sets/set-file.ts';
import type { SnpSets } from './analyse.ts';
import type { SetValues } from './parameters.ts';
import type { DataResults, SampleFate } from './results.ts';

const SAMPLES = defineTableFile(
  { ending: 'samples.tsv', about: 'what became of every sample' },
  { sample: COLUMN.sample, pop: COLUMN.pop, kept: 'Kept', reason: 'Reason' },
);
const FILTERS = defineTableFile(
  { ending: 'filters.tsv', about: 'what each filter dropped' },
  { step: 'Step', samples: 'Samples', snps: COLUMN.snps },
);

const ACCOUNT = defineTable({
  step: 'Step',
  dropped_samples: 'Samples removed',
  dropped_snps: 'SNPs removed',
  samples: 'Samples',
  snps: COLUMN.snps,
});

const SET_TITLES: Record<SetName, string> = {
  all: 'SNPs of good quality',
  common: 'Common SNPs',
  unlinked: 'Unlinked SNPs',
};

const SCOPES = {
  frequency: 'For the analyses that need common variants',
  locus: 'For the analyses that assume unlinked SNPs',
};

export async function writeSnpLists(context: ToolContext, { members, dataset }: SnpSets): Promise<void> {
  const files = SET_NAMES.map((set) =>
    context.outputs.create({ ending: `${set}.snps.txt`, kind: 'other', about: `the SNPs of the set ${set}` }),
  );
  const ofAll = members.filter((bits) => bits & bitOf('all'));
  let first = 0;
  const write = (plain: Texts): void => {
    const names = new Texts(plain);
    const rows = new Int32Array(names.length).map((_, row) => row);
    for (const [at, set] of SET_NAMES.entries()) {
      const bit = bitOf(set);
      files[at].write(names.pick(rows.filter((row) => ofAll[first + row] & bit)).bytes);
    }
    first += names.length;
  };
  await scan(context, dataset('all'), namesTask, {}, write, { label: 'Listing SNPs' });
}

function fatesOf({ filtering }: SnpSets, labelled: Dataset, decisions: SampleDecisions): SampleFate[] {
  const { opened, kept, missing } = filtering;
  const places = new Map(opened.samples.map(({ name }, place) => [name, place]));
  const [given, final] = [labelled, relabelled(labelled, decisions)].map(labelsOfSamples);
  const reasons = reasonsToLeaveOut(labelled, decisions);
  const listedFor = new Map(
    opened.unchosen?.flatMap(({ leftOut }) => leftOut.map(({ sample, reason }) => [sample, reason])),
  );
  return labelled.samples.map(({ name }, sample) => {
    const place = places.get(name) ?? -1;
    const fate = { sample: name, pop: final[sample] ?? null, kept: kept[place] === true };
    if (reasons[sample] !== undefined) return { ...fate, reason: reasons[sample] || 'left out' };
    if (place < 0) return { ...fate, reason: listedFor.get(name) ?? 'not among the chosen samples' };
    if (!kept[place]) return { ...fate, reason: `lacks ${percent(missing[place])} of its calls` };
    const from = given[sample] === undefined ? 'had no population' : `was labelled ${given[sample]}`;
    return { ...fate, reason: given[sample] === final[sample] ? null : from };
  });
}

function decisionMethods({ relabel, merge }: SampleDecisions): Method[] {
  const merged = [...new Set(merge.map(([, into]) => into))].map((into) => {
    const members = merge.filter((pair) => pair[1] === into).map(([population]) => population);
    return members.length > 1
      ? `The populations ${listed(members)} were analysed as one, ${into}.`
      : `The population ${members[0]} was analysed as ${into}.`;
  });
  const moved =
    relabel.length > 0
      ? [`We assigned ${counted(relabel.length, 'sample')} to another population than the one on record.`]
      : [];
  return [...moved, ...merged].map((text) => ({ text, citations: [] }));
}

export function presentSets(
  context: ToolContext,
  sets: SnpSets,
  labelled: Dataset,
  decisions: SampleDecisions,
  values: SetValues,
): Pick<ToolResult, 'facts'> & { headlines: Headline[]; results: DataResults } {
  const { filtering, members, pruned } = sets;
  const shown = presentFiltering(context, filtering, values, SCOPES);
  const sizeOf = (set: SetName, bit = bitOf(set)): number =>
    members.reduce((size, bits) => size + Number((bits & bit) > 0), 0);
  const snps = { all: sizeOf('all'), common: sizeOf('common'), unlinked: sizeOf('unlinked') };
  const kept = filtering.dataset.samples.length;
  const samples = fatesOf(sets, labelled, decisions);
  SAMPLES.write(
    context.outputs,
    samples.map((fate) => ({ ...fate, kept: fate.kept ? 'yes' : 'no' })),
  );

  const pruning = `r² above ${values.pruneR2} with another SNP within ${values.pruneKb} kb`;
  const [steps, ...byPopulation] = accountViews(filtering, values, SCOPES);
  const rows = [
    ...steps.rows.slice(0, -1).filter(([step]) => step !== 'Of good quality'),
    ...(pruned === undefined ? [] : [[`Linked: ${pruning}`, 0, pruned]]),
    ...SET_NAMES.map((set) => [SET_TITLES[set], kept, snps[set]]),
  ];
  FILTERS.write(context.outputs, rows);
  const [[start, ...held], ...drops] = rows.slice(0, -SET_NAMES.length);
  const sound = steps.rows.findIndex(([step]) => step === 'Of good quality');
  const setOf = ([step]: Cell[], at: number): SetName => {
    if (step === FAILURES.locus || (pruned !== undefined && at === drops.length - 1)) return 'unlinked';
    return sound > 0 && at >= sound - 1 ? 'common' : 'all';
  };
  const caption = [
    'Each set of SNPs follows the filters that lead to it, and lies within the one before. A SNP is counted for the first filter that it fails.',
    describeMasking(filtering, values),
  ];
  const filters = ACCOUNT.view({ id: steps.id, title: steps.title, caption: caption.join(' ').trim() }, [
    [start, null, null, ...held],
    ...SET_NAMES.flatMap((set) => [
      ...drops.filter((row, at) => setOf(row, at) === set).map((row) => [...row, null, null]),
      [SET_TITLES[set], null, null, kept, snps[set]],
    ]),
  ]);
  context.say('Sets', SET_NAMES.map((set) => `${set} ${grouped(snps[set])}`).join('; '));

  const subject = filtering.loci ? 'These were then' : `${SCOPES.locus}, SNPs were`;
  const text = `${subject} pruned until none had ${pruning}, which left ${counted(snps.unlinked, 'SNP')}.`;
  const ofPruning = pruned === undefined ? [] : [{ text, citations: [] }];
  const [input, ...later] = shown.methods;
  const methods = [input, ...decisionMethods(decisions), ...later, ...ofPruning, ...unlabelledMethods(filtering)];
  const views = [filters, ...byPopulation, ...shown.views];
  return {
    facts: { ...shown.facts, sets: snps },
    headlines: [
      { label: 'Samples', value: kept, decimals: 0 },
      ...SET_NAMES.map((set) => ({ label: SET_TITLES[set], value: snps[set], decimals: 0 })),
    ],
    results: { samples, snps, filters, views, methods, summary: [...context.summary] },
  };
}

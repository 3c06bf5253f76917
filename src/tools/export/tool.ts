import { dataError, usageError } from '../../core/errors.ts';
import { counted, listed } from '../../core/text/phrases.ts';
import { nameKeyOutput } from '../../core/text/short-names.ts';
import { flagOf } from '../../framework/parameters.ts';
import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { sayChanges } from '../../steps/output/genotype-output.ts';
import { ploidyOfSamples } from '../../steps/snp-statistics/sample-calls.ts';
import { arrangeSamples, checkLimits, checkPrefix, formGroups } from './cohorts.ts';
import { ExportRecord } from './record.ts';
import { ALIGNMENTS, comparesPopulations, TARGET_NAMES, targetNamed } from './registry.ts';
import { readBackCommand, SetFeeder, sayCommands } from './sets.ts';
import { arrangeSnps, checkPositions, nameSnps, sayPhase } from './snps.ts';
import { DIALECTS } from './target.ts';

export default defineTool({
  name: 'export',
  title: 'Export',
  purpose: 'Input files for STRUCTURE, PHASE and others',
  group: 'Prepare data',
  rank: 8,
  keywords: [...TARGET_NAMES, 'faststructure', 'smartpca', 'eigensoft', 'iqtree', 'raxml', 'vcf2phylip', 'adegenet'],
  input: 'genotypes',
  parameters: {
    to: {
      kind: 'choice',
      choices: TARGET_NAMES,
      required: true,
      label: 'Program',
      help: 'The program to write input files for.',
    },
    splitPops: {
      kind: 'flag',
      label: 'A set per population',
      help: 'Write a set of files for each population, named PREFIX_<pop>.',
      when: ({ to }) => !comparesPopulations(to),
    },
    dialect: {
      kind: 'choice',
      choices: DIALECTS,
      label: 'STRUCTURE form',
      absent: 'two-row',
      help: 'The layout of a STRUCTURE file: two rows a sample, one row a sample, or the form that fastStructure reads.',
      when: ({ to }) => to === 'structure',
    },
    mapDistances: {
      kind: 'flag',
      label: 'Map distances',
      help: "Add each SNP's distance from the one before, for the linkage model of STRUCTURE.",
      when: ({ to, dialect }) => to === 'structure' && dialect !== 'faststructure',
    },
    dropInvariant: {
      kind: 'flag',
      label: 'Drop invariant sites',
      help: 'Leave out of an alignment the sites that IQ-TREE and RAxML refuse under ascertainment correction.',
      when: ({ to }) => ALIGNMENTS.includes(to as string),
    },
  },
  example: 'export CEU.txt YRI.txt --to structure --out hapmap',
  outputs: [
    {
      ending: '.<ending>',
      kind: 'other',
      about: "the program's files; PREFIX_<chrom> where it takes one chromosome at a time",
    },
    { ...nameKeyOutput('export'), help: 'the key, where names were shortened or became numbers' },
  ],
  check(values) {
    const parameter = (['dialect', 'mapDistances'] as const).find((key) => values[key]);
    if (parameter && values.to !== 'structure')
      throw usageError(`${flagOf(parameter)} is for --to structure.`, { parameter });
    if (values.mapDistances && values.dialect === 'faststructure') {
      throw usageError('fastStructure takes no --map-distances.', { parameter: 'mapDistances' });
    }
    if (values.dropInvariant && !ALIGNMENTS.includes(values.to)) {
      throw usageError(`--drop-invariant is for --to ${listed(ALIGNMENTS, 'or')}.`, { parameter: 'dropInvariant' });
    }
    if (values.splitPops && comparesPopulations(values.to)) {
      throw usageError(
        `${targetNamed(values.to, values).program} compares populations, so it cannot go with --split-pops.`,
        { parameter: 'splitPops' },
      );
    }
  },
  async run(context, values) {
    const { to, splitPops } = values;
    const target = targetNamed(to, values);
    checkPrefix(target, context.outputs.prefix);
    if (!splitPops && target.order !== 'chromosome') context.outputs.claim(Object.keys(target.files));
    const input = await openDataset(context, values, target.takesCentimorgans, target.phase ? 'needed' : 'unused');
    const arranged = await arrangeSnps(context, arrangeSamples(context, input, target, splitPops), target);
    const { dataset, survey } = arranged;
    checkPositions(context, target, survey);

    const record = new ExportRecord();
    const ploidies = await ploidyOfSamples(context, dataset, survey);
    const groups = formGroups(dataset, target, record, { splitPops, phased: survey.phased, ploidies });
    for (const { cohort } of groups) await checkLimits(context, values, target, cohort, survey.snpCount);
    const snpNames = await nameSnps(context, arranged, target, record);
    const feeder = new SetFeeder(context, { target, survey, snpNames, record });
    for (const group of groups) await feeder.write(group);
    const sets = feeder.written;
    if (sets.length === 0) {
      throw dataError(`no SNP is left for ${target.program}. Left out: ${record.describe('Left out').join('; ')}.`);
    }

    const [{ samples, snps }] = sets;
    const size =
      sets.length > 1
        ? counted(sets.length, 'set of files', 'sets of files')
        : `${counted(samples, 'sample')} and ${counted(snps, 'SNP')}`;
    context.say('Output', `${size} for ${target.program}`);
    sayPhase(context, target, survey);
    sayChanges(context, { changes: feeder.changes, droppedColumns: [] });
    const key = record.tell(context, to) ?? null;
    const readBack = readBackCommand(target, sets, context.outputs.prefix);
    sayCommands(context, sets, readBack);
    const rows = sets.map((set) => [set.prefix, set.samples, set.snps]);
    return {
      facts: {
        target: to,
        samples: dataset.samples.length,
        snps: survey.snpCount,
        phased: survey.phased && target.phase !== undefined,
        complemented: feeder.changes.complemented ?? 0,
        key,
        sets: sets.map((set) => ({ ...set })),
        read_back: readBack,
      },
      views: [
        {
          kind: 'table',
          id: 'sets',
          title: 'Sets of files',
          secondary: true,
          columns: ['prefix', 'samples', 'snps'],
          rows,
        },
      ],
    };
  },
});

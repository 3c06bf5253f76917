import { mean } from 'd3-array';
import { type Check, describeCheck } from '../../core/checks.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import type { Method } from '../../core/references.ts';
import { counted, firstFew, grouped, listed, percent } from '../../core/text/phrases.ts';
import { type Cell, orNull } from '../../core/text/table.ts';
import { COLUMN, defineTable, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { LEAST_DEPTH } from '../../steps/diagnosis/depth.ts';
import { MOST_SAMPLES } from '../../steps/diagnosis/diagnose.ts';
import { checksFor, STUDY_CONCERNS } from '../../steps/diagnosis/findings.ts';
import { presentRelatives } from '../../steps/diagnosis/relatives-section.ts';
import { flagsOf } from '../../steps/diagnosis/sample-flags.ts';
import { closestOfEach } from '../../steps/relatives/relatives.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import type { Quality } from './analyse.ts';
import { genotypeError, missingCalls, replicateChecks, wrongSexes } from './checks.ts';
import { qualityFigures } from './views.ts';

const MOST_SHOWN_SAMPLES = 50;

const { sample, pop, snp, chrom, pos, sample1, sample2, snps } = COLUMN;
const measures = {
  missing: { title: 'Missing', decimals: 3 },
  depth: { title: 'Mean depth', decimals: 1 },
  het: { title: 'Heterozygosity', decimals: 3 },
};
const SAMPLES = defineTableFile(
  { ending: '.qc-samples.tsv', about: 'each sample, with its flags' },
  { sample, pop, ...measures, closest: 'Closest', kinship: { title: 'Kinship', decimals: 3 }, flags: 'Flags' },
);
const SNPS = defineTableFile(
  { ending: '.qc-snps.tsv', about: 'each SNP, with its flags', large: true },
  {
    snp,
    chrom,
    pos,
    ...measures,
    balance: { title: 'Reads of allele 1', decimals: 3 },
    flags: 'Flags',
    d: { title: 'D', decimals: 2 },
  },
);
const REPLICATES = defineTableFile(
  { ending: '.replicates.tsv', about: 'how much replicates and duplicates differ' },
  {
    sample1,
    sample2,
    snps,
    genotype_error: { title: 'Calls that differ', decimals: 4 },
    allele_error: { title: 'Alleles that differ', decimals: 4 },
    opposite: { title: 'Opposite homozygotes', decimals: 4 },
  },
);
const FINDINGS = defineTable({ check: 'Check', result: 'Result', seen: 'What was seen' });
const REMOVE: Output = {
  ending: '.qc-remove.txt',
  kind: 'other',
  about: 'the samples to drop, for --remove',
};
const EXCLUDE: Output = { ending: '.qc-exclude.txt', kind: 'other', about: 'the SNPs to drop, for --exclude' };

export const QC_OUTPUTS = [
  SAMPLES,
  SNPS,
  REMOVE,
  EXCLUDE,
  REPLICATES,
  figureOutput('qc-<finding>', 'a figure for each finding'),
];

export function openSnpTable({ outputs }: ToolContext): (rows: Uint8Array) => void {
  const file = outputs.create(SNPS);
  file.write(SNPS.header());
  return (rows) => file.write(rows);
}

function sampleRows({ diagnosis, calls }: Quality): Cell[][] {
  const { samples, populations, relatives, depth } = diagnosis;
  const names = samples.map(({ name }) => name);
  const labels = names.map((_, at) => (populations.labelled ? populationOf(populations, at) : undefined));
  const flags = flagsOf(names, { labels, leftOut: new Set() }, calls, diagnosis);
  const closest = relatives ? closestOfEach(relatives) : [];
  return names.map((name, at) => [
    name,
    populationOf(populations, at) ?? null,
    ...[calls.missing, depth, calls.het].map((column) => orNull(column?.[at] ?? Number.NaN)),
    names[closest[at]?.other ?? -1] ?? null,
    closest[at]?.kinship ?? null,
    flags[at].map(({ word }) => word.replace(' ', '-')).join() || null,
  ]);
}

/** What no check speaks of, and why. */
function unjudged({ diagnosis, replicates }: Quality, checks: Check[]): string[] {
  const { samples, populations, sex, depth, paralogs } = diagnosis;
  const lacks = (...codes: string[]): boolean => !checks.some(({ code }) => codes.includes(code));
  const above = (most: number): string | false => samples.length > most && `over ${grouped(most)} samples`;
  const labels = above(MOST_SAMPLES.labels) || (populations.labelled ? 'too little data' : 'none given');
  return [
    !depth && 'read depth (not in the file)',
    !paralogs.isJudged && 'paralogs (too few diploid samples)',
    lacks('sex-linked', 'sex-chromosomes') && `sex-linked SNPs (${sex ? 'too few of each sex' : 'no sexes given'})`,
    lacks('mislabelled') && diagnosis.mislabelled.size === 0 && `labels (${labels})`,
    lacks('relatives') && `relatives (${above(MOST_SAMPLES.relatives) || 'too little data'})`,
    replicates.length === 0 && 'the rate of error (no replicates)',
  ].filter((reason) => reason !== false);
}

function methodsOf(quality: Quality, checks: Check[]): Method[] {
  const has = (code: string): boolean => checks.some((check) => check.code === code);
  const sought = [
    'missing calls',
    has('low-depth') && `a mean depth under ${LEAST_DEPTH}`,
    has('mixed-sample') && 'outlying heterozygosity',
    has('mislabelled') && 'labels that allele sharing contradicts',
  ].filter((what) => what !== false);
  const error = genotypeError(quality);
  const methods: (Method | false)[] = [
    {
      text: `At ${counted(quality.snpCount, 'SNP')}, or a screening set of them, samples were checked for ${listed(sought)}.`,
      citations: [],
    },
    has('paralogs') && {
      text: 'Collapsed paralogs were sought by their excess of heterozygotes.',
      citations: ['mckinney2017'],
    },
    ...presentRelatives(quality.diagnosis).methods,
    error !== undefined && {
      text: `Replicates differed at ${(100 * error).toFixed(2)}% of the calls that both had at SNPs that vary.`,
      citations: [],
    },
  ];
  return methods.filter((method) => method !== false);
}

export async function presentQuality(context: ToolContext, quality: Quality): Promise<ToolResult> {
  const { diagnosis, calls, flagged, lists, snpCount } = quality;
  const { samples } = diagnosis;
  const checks = [
    missingCalls(quality),
    ...checksFor(diagnosis, STUDY_CONCERNS),
    ...wrongSexes(quality),
    ...replicateChecks(quality),
  ];
  for (const check of checks) context.check(check);
  const warnings = checks.filter(({ level }) => level === 'warning');
  const advised = new Set(
    warnings.flatMap(({ remedy }) =>
      (remedy && 'leaveOut' in remedy ? remedy.leaveOut : []).map((each) => each.sample),
    ),
  );
  const remove = samples.map(({ name }) => name).filter((name) => advised.has(name));
  const advises = (key: string): boolean =>
    warnings.some(({ remedy }) => remedy && 'set' in remedy && key in remedy.set);
  const lines = [...(advises('paralogs') ? lists.paralog : []), ...(advises('sexLinked') ? lists['sex-linked'] : [])];
  const exclude = [...new Set(lines.join('').split('\n').slice(0, -1))];
  const passed = checks.filter(({ level }) => level === 'pass').map((check) => describeCheck(check).title);
  if (passed.length > 0) context.say('Passed', passed.join('; '));
  const skipped = unjudged(quality, checks);
  if (skipped.length > 0) context.say('Not judged', skipped.join(', '));
  const error = genotypeError(quality);
  if (error !== undefined) context.say('Replicates', `differ at ${percent(error)} of their calls`);
  const named = remove.length > 0 ? ` (${firstFew(remove)})` : '';
  context.say('To drop', `${counted(remove.length, 'sample')}${named} and ${counted(exclude.length, 'SNP')}`);

  const rows = sampleRows(quality);
  const pairs = quality.replicates.map(({ first, second, snps, genotypeError, alleleError, opposite }) => [
    samples[first].name,
    samples[second].name,
    snps,
    ...[genotypeError, alleleError, opposite].map(orNull),
  ]);
  SAMPLES.write(context.outputs, rows);
  const asLines = (names: string[]): string => names.map((name) => `${name}\n`).join('');
  context.outputs.write(REMOVE, asLines(remove));
  context.outputs.write(EXCLUDE, asLines(exclude));
  REPLICATES.write(context.outputs, pairs);
  const figures = qualityFigures(
    quality,
    warnings.map(({ code }) => code),
  );
  for (const figure of figures) await writeFigure(context, figure);

  const findings = checks
    .map(describeCheck)
    .map(({ code, level, title, plain }) => ({ code, level, title, text: plain }));
  const flaggedRows = rows.filter((row) => row.at(-1) !== null);
  const title =
    flaggedRows.length > MOST_SHOWN_SAMPLES ? `The first ${MOST_SHOWN_SAMPLES} flagged samples` : 'Flagged samples';
  return {
    facts: {
      samples: samples.length,
      snps: snpCount,
      findings,
      remove,
      excluded: exclude.length,
      flagged_snps: flagged,
      replicates: REPLICATES.json(pairs),
    },
    views: [
      FINDINGS.view(
        { id: 'qc-findings', title: 'Findings', secondary: true },
        checks.map(({ level, seen }, at) => [findings[at].title, level === 'pass' ? 'passed' : level, seen]),
      ),
      ...figures,
      ...(flaggedRows.length > 0
        ? [SAMPLES.view({ id: 'qc-samples', title, secondary: true }, flaggedRows.slice(0, MOST_SHOWN_SAMPLES))]
        : []),
    ],
    methods: methodsOf(quality, checks),
    headlines: [
      { label: 'Warnings of quality', value: warnings.length, decimals: 0 },
      { label: 'Share of calls missing', value: mean(calls.missing) ?? null, decimals: 3 },
    ],
  };
}

import { max, maxIndex, mean, median } from 'd3-array';
import { kilobases } from '../../core/genome/kilobases.ts';
import { membersOf, populationOf } from '../../core/genotypes/populations.ts';
import type { Method } from '../../core/references.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { forTable } from '../../core/text/escape.ts';
import { counted, firstFew, grouped, percent } from '../../core/text/phrases.ts';
import { COLUMN, defineTable, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Job } from '../../jobs/job.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { describeSpacing, type Homozygosity, RUN_FIELDS } from './analyse.ts';
import { lengthOf, neededLimit } from './method.ts';
import { runsView } from './views.ts';

const MOSTLY_RARE = 0.6;
/** Nearly homozygous stretches outside runs matter from this share of the genome, and of all such stretches. */
const [LOST_OF_ALL, LOST_OF_NEAR] = [0.02, 0.2];
/** They stand out where the rest is this many times as heterozygous. */
const CONTRAST = 4;

const { sample, pop, chrom, snps } = COLUMN;
const kb = { title: 'Length', unit: 'kb', decimals: 0 };
const RUNS = defineTableFile(
  { ending: '.roh.tsv', about: 'each run', large: true },
  { sample, pop, chrom, from: { title: 'From', unit: 'bp' }, to: { title: 'To', unit: 'bp' }, snps, kb },
);
const SAMPLES = defineTableFile(
  { ending: '.froh.tsv', about: "each sample's runs in all" },
  { sample, pop, runs: 'Runs', kb, froh: { title: 'FROH', decimals: 3 } },
);
const POPULATIONS = defineTable({
  pop,
  samples: 'Samples',
  with_runs: 'Samples with runs',
  mean_runs: { title: 'Mean number of runs', decimals: 1 },
  mean_froh: { title: 'Mean FROH', decimals: 3 },
  max_froh: { title: 'Highest FROH', decimals: 3 },
});
const FIGURE = figureOutput('roh', 'the runs along the chromosomes, if there are any');
export const ROH_OUTPUTS = [RUNS, SAMPLES, { ...FIGURE, when: 'data' as const }];

const WHOLLY_HOMOZYGOUS = 0.99;

/** What breaks runs, or fakes them. */
function checkRuns(job: Job, result: Homozygosity): void {
  const { survey, rare, rules } = result;
  const { snpCount, heterozygotes, haploidCalls } = survey;
  const short = snpCount - survey.withoutPosition - result.snpCount;
  if (short > 0)
    job.say('Left out', `${counted(short, 'SNP')} that are unplaced or on chromosomes too short for a run`);
  if (result.scanned / result.snpCount > rules.mostPerSnp) {
    const effect = 'Runs are missed, and F_ROH is too low.';
    job.check({ code: 'sparse-snps', level: 'warning', effect, ...describeSpacing(result) });
  }
  const whole = result.samples
    .filter((_, at) => result.lengths[at] > WHOLLY_HOMOZYGOUS * result.scanned)
    .map(({ name }) => name);
  if (heterozygotes === 0 || whole.length > 0) {
    const some = `${counted(whole.length, 'sample is', 'samples are')} homozygous from end to end: ${firstFew(whole)}.`;
    const effect = 'Everything is then one run, which says nothing of inbreeding if the calls are really haploid.';
    job.check({
      code: 'inbred',
      level: 'warning',
      seen: heterozygotes === 0 ? 'No call is heterozygous.' : some,
      effect,
    });
  } else if (rare > MOSTLY_RARE * snpCount) {
    job.check({
      code: 'rare-snps',
      level: 'warning',
      seen: `${percent(rare / snpCount)} of the SNPs are monomorphic or have a minor allele under 5%.`,
      effect: 'Nearly everyone is homozygous at those, which fakes runs and raises F_ROH.',
      advice: 'Drop them first, with peas filter --maf 0.05.',
    });
  }
  if (haploidCalls > 0)
    job.check({ code: 'haploid', level: 'note', seen: 'For runs of homozygosity, haploid calls count as missing.' });
}

/** Finds the samples whose runs are broken by missing calls, or by false heterozygotes. */
function checkBrokenRuns(job: Job, { samples, missing, near, lengths, scanned, rules }: Homozygosity): void {
  const { windowSnps, mostHets, mostMissing, extraMissing = [] } = rules;
  const raised = extraMissing.filter(Boolean);
  if (raised.length > 0) {
    const limits = `up to ${mostMissing + (max(raised) ?? 0)} in a window for ${counted(raised.length, 'sample')} that lack many`;
    job.say('Missing calls', `${limits}, and ${mostMissing} for any other`);
  }
  const lost = (at: number): number => near[at].length - lengths[at];
  const isBroken = (at: number): boolean => lost(at) > Math.max(LOST_OF_ALL * scanned, LOST_OF_NEAR * near[at].length);
  const limitOf = (at: number): number => mostMissing + (extraMissing[at] ?? 0);
  // Where half of the windows fail for missing calls alone, no run can show.
  const isSparse = (at: number): boolean =>
    missing[at] * windowSnps > limitOf(at) + 0.7 ||
    (isBroken(at) && neededLimit(missing[at], windowSnps, limitOf(at)) > limitOf(at));
  const named = (some: number[]): string => firstFew(some.map((at) => samples[at].name));
  const sparse = [...samples.keys()].filter(isSparse);
  if (sparse.length > 0) {
    const leaveOut = sparse.map((at) => ({
      sample: samples[at].name,
      reason: `lacks ${percent(missing[at])} of its calls`,
    }));
    job.check({
      code: 'missing-calls',
      level: 'warning',
      seen: `${counted(sparse.length, 'sample lacks', 'samples lack')} too many calls for the windows, up to ${percent(max(sparse, (at) => missing[at]) ?? 0)}: ${named(sparse)}.`,
      effect: 'Windows fail for that alone, so runs are broken and F_ROH is too low.',
      advice: rules.followsMissing
        ? 'Leave such samples out, or drop the sparse SNPs first.'
        : 'Give --window-missing auto.',
      remedy: rules.followsMissing ? { leaveOut } : { set: { windowMissing: 'auto' } },
    });
  }
  const rateOf = (at: number): number => near[at].heterozygotes / near[at].calls;
  const erring = [...samples.keys()].filter(
    (at) =>
      isBroken(at) &&
      !isSparse(at) &&
      CONTRAST * rateOf(at) < near[at].elsewhere &&
      neededLimit(rateOf(at), windowSnps, mostHets) > mostHets,
  );
  if (erring.length === 0) return;
  const rate = median(erring, rateOf) as number;
  const windowHet = neededLimit(rate, windowSnps, mostHets);
  const [found, whole] = [lengths, near.map(({ length }) => length)].map((own) =>
    percent((mean(erring, (at) => own[at]) ?? 0) / scanned),
  );
  job.check({
    code: 'genotype-errors',
    level: 'warning',
    seen: `In ${counted(erring.length, 'sample')} (${named(erring)}), ${whole} of the genome lies in long stretches where only ${percent(rate)} of the calls are heterozygous, but ${found} in runs.`,
    effect: 'If those calls are errors, they break the runs, and F_ROH is too low.',
    advice: `Give --window-het ${windowHet}, which allows for that rate.`,
    remedy: { set: { windowHet } },
  });
}

/** Lengths keep every base, where other numbers have six digits. */
function writeTables({ outputs }: ToolContext, result: Homozygosity, froh: readonly number[]): void {
  const { samples, populations, chromosomes, runs, lengths } = result;
  const [file, text] = [RUNS.create(outputs), new ByteWriter()];
  const chromosomeCells = chromosomes.map((span) => Buffer.from(forTable(span.chrom)));
  const rows = samples.map(({ name }, index) => {
    const [own, population] = [runs[index], populationOf(populations, index) ?? null];
    const labels = Buffer.from(`${forTable(name)}\t${forTable(population ?? 'NA')}\t`);
    for (let at = 0; at < own.length; at += RUN_FIELDS) {
      text.bytes(labels).bytes(chromosomeCells[own[at]]);
      for (let field = 1; field < RUN_FIELDS; field++) text.tab().integer(own[at + field]);
      const length = kilobases(lengthOf(own[at + 1], own[at + 2]));
      text.tab().fixed(length, 3).newline();
    }
    if (text.length > 1 << 16) file.write(text.take());
    return [name, population, own.length / RUN_FIELDS, kilobases(lengths[index]).toFixed(3), froh[index]];
  });
  file.write(text.take());
  SAMPLES.write(outputs, rows);
}

function describeRuns({ samples, runCount, rules }: Homozygosity, froh: readonly number[]): string {
  const { leastLength, leastSnps } = rules;
  if (runCount === 0)
    return `No sample has a run of ${grouped(kilobases(leastLength))} kb and ${counted(leastSnps, 'SNP')} or more.`;
  const highest = maxIndex(froh);
  const where = `${counted(runCount, 'run')}, in ${grouped(froh.filter(Boolean).length)} of ${counted(samples.length, 'sample')}`;
  return `${where}, cover ${percent(mean(froh) as number)} of the scanned length on average, and most in ${samples[highest].name} (${percent(froh[highest])}).`;
}

function method({ rules, snpCount, scanned }: Homozygosity): Method {
  const inKb = (length: number): string => `${grouped(kilobases(length))} kb`;
  const most = rules.mostMissing + (max(rules.extraMissing ?? []) ?? 0);
  const raised = rules.extraMissing ? ` (up to ${most} for samples that lacked many, by their missing rate)` : '';
  const windows = `windows of ${counted(rules.windowSnps, 'SNP')} with at most ${rules.mostHets} heterozygous and ${rules.mostMissing} missing calls${raised}`;
  const run = `at least ${counted(rules.leastSnps, 'SNP')} and ${inKb(rules.leastLength)}, at most ${inKb(rules.mostPerSnp)} for each SNP, and no gap above ${inKb(rules.mostGap)}`;
  return {
    text: `Runs of homozygosity were sought among ${counted(snpCount, 'autosomal SNP')} by the rules of PLINK, in ${windows}. A run had ${run}. FROH is the share in runs of the ${grouped(Math.round(kilobases(scanned)))} kb that the SNPs span.`,
    citations: ['purcell2007'],
  };
}

export async function presentHomozygosity(context: ToolContext, result: Homozygosity): Promise<ToolResult> {
  const { populations, chromosomes, scanned, runs } = result;
  const froh = result.lengths.map((length) => length / scanned);
  checkRuns(context, result);
  checkBrokenRuns(context, result);
  writeTables(context, result, froh);
  const over = `${grouped(Math.round(kilobases(scanned)))} kb, from the first SNP to the last of ${counted(chromosomes.length, 'autosome')}`;
  context.say('Scanned', `${over}. F_ROH is a share of this.`);
  context.say('Runs', describeRuns(result, froh));
  const rows = membersOf(populations).map((members, population) => {
    const own = members.map((member) => froh[member]);
    const numbers = [mean(members, (member) => runs[member].length / RUN_FIELDS), mean(own), max(own)] as number[];
    return [populations.names[population], own.length, own.filter(Boolean).length, ...numbers];
  });
  const table = POPULATIONS.view({ id: 'roh.table', title: 'Runs of homozygosity by population' }, rows);
  const figure = runsView(result, froh);
  if (figure) await writeFigure(context, figure);
  const meanFroh = mean(froh) as number;
  return {
    facts: {
      samples: froh.length,
      snps: result.snpCount,
      chromosomes: chromosomes.length,
      scanned_kb: kilobases(scanned),
      runs: result.runCount,
      mean_froh: meanFroh,
      populations: POPULATIONS.json(rows),
    },
    views: figure ? [table, figure] : [table],
    methods: [method(result)],
    headlines: [{ label: 'Mean FROH', value: meanFroh, decimals: 3 }],
  };
}

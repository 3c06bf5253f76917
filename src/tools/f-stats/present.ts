import { least, median, min } from 'd3-array';
import type { Method } from '../../core/references.ts';
import { type Estimate, FEWEST_BLOCKS } from '../../core/resampling/jackknife.ts';
import { counted, firstFew, grouped, listed, percent, rounded } from '../../core/text/phrases.ts';
import { type Cell, orNull } from '../../core/text/table.ts';
import type { IntervalsView } from '../../figures/model.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { type FOptions, type FStatistics, type FTest, NEEDED, wantsEveryF3 } from './analyse.ts';

const hasF3 = (values: FOptions): boolean => Boolean(values.f3) || wantsEveryF3(values);
const hasF4 = ({ f4, outgroup }: FOptions): boolean => Boolean(f4 ?? outgroup);
const { pop1, pop2, snps } = COLUMN;
const [se, z] = [
  { title: 'Standard error', decimals: 5 },
  { title: 'Z', decimals: 2 },
];
const F3 = defineTableFile(
  { ending: '.f3.tsv', about: 'f3 of each triple', when: hasF3 },
  {
    target: 'Target',
    source1: 'First source',
    source2: 'Second source',
    snps,
    f3: { title: 'f3', decimals: 5 },
    se,
    z,
  },
);
const F4 = defineTableFile(
  { ending: '.f4.tsv', about: 'f4 and D of each test', when: hasF4 },
  {
    pop1,
    pop2,
    pop3: 'Third population',
    pop4: 'Fourth population',
    snps,
    f4: { title: 'f4', decimals: 5 },
    se,
    z,
    d: { title: 'D', decimals: 4 },
    d_se: { title: 'Standard error of D', decimals: 4 },
    d_z: { ...z, title: 'Z of D' },
  },
);
export const F_OUTPUTS = [
  F3,
  F4,
  { ...figureOutput('f3', 'the strongest f3 tests, with their intervals'), when: hasF3 },
  { ...figureOutput('f4', 'the strongest D tests likewise'), when: hasF4 },
];

const ENOUGH_BLOCKS = 20;
const MOST_LISTED = 1000;
/** The field's custom. Chance alone passes it in about 3 of 1,000 tests. */
const STRONG_Z = 3;
const MOST_DRAWN = 24;

function zOf({ value, se }: Estimate): number {
  return se > 0 ? value / se : Number.NaN;
}

/** Lower is stronger: only a negative f3 shows anything, but D does with either sign. */
function rankOf({ names, tested }: FTest): number {
  const z = names.length === 3 ? zOf(tested) : -Math.abs(zOf(tested));
  return Number.isNaN(z) ? Number.MAX_VALUE : z;
}

/**
 * The Z that chance takes any of these tests past once in a hundred runs (Bonferroni), and never under 3. With B blocks
 * Z follows Student's t on B − 1 degrees of freedom, whose quantile is here expanded from the normal one.
 */
function limitFor(results: readonly FTest[]): number {
  if (results.length === 1) return STRONG_Z;
  const chance = 0.01 / results.length / (results[0].names.length - 2);
  let z = STRONG_Z;
  for (let step = 0; step < 20; step++) z = Math.sqrt(-2 * Math.log(chance * Math.sqrt(2 * Math.PI) * (z + 1 / z)));
  const df = Math.max(FEWEST_BLOCKS, median(results, ({ f }) => f.effectiveBlocks) ?? 0) - 1;
  const t = z + (z ** 3 + z) / (4 * df) + (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * df ** 2);
  return Math.max(STRONG_Z, Number(t.toFixed(1)));
}

/** So many with the strongest evidence, those first. */
function strongest(results: readonly FTest[], most: number): FTest[] {
  return results.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, most);
}

function labelOf({ names }: FTest): string {
  return `${names.slice(0, -2).join(', ')}; ${names.slice(-2).join(', ')}`;
}

function intervalsView(results: readonly FTest[], limit: number): IntervalsView | undefined {
  const defined = results.filter(({ tested }) => Number.isFinite(tested.value));
  if (defined.length === 0) return undefined;
  const isF3 = defined[0].names.length === 3;
  const some = defined.length > MOST_DRAWN ? `The ${MOST_DRAWN} strongest of ${grouped(defined.length)} tests. ` : '';
  const reading = isF3 ? 'Wholly below 0, the target is a mixture.' : 'Above 0, A shares more with C, or B with D.';
  return {
    kind: 'intervals',
    id: isF3 ? 'f3' : 'f4',
    title: isF3 ? 'f3(target; source, source)' : 'D(A, B; C, D)',
    caption: `${some}Bars are ±${limit} SE${limit > STRONG_Z ? ', to allow for the number of tests' : ''}. ${reading}`,
    xLabel: isF3 ? 'f3' : 'D',
    reference: 0,
    rows: strongest(defined, MOST_DRAWN).map((result) => {
      const { value, se } = result.tested;
      const [low, high] = [orNull(value - limit * se), orNull(value + limit * se)];
      return { name: labelOf(result), value, low, high, significant: rankOf(result) < -limit };
    }),
  };
}

/** Of tests of one kind. */
function describeFinding(results: readonly FTest[], limit: number, outgroup?: string): string {
  const best = least(results, rankOf) as FTest;
  if (Number.isNaN(zOf(best.tested))) return 'Without a standard error, these values show nothing for certain.';
  const [a, b, c, d] = best.names;
  const [z, strong] = [rounded(zOf(best.tested), 3), results.filter((result) => rankOf(result) < -limit)];
  const beyond = `beyond ${d === undefined ? '-' : '±'}${limit}`;
  const count =
    results.length === 1
      ? ''
      : strong.length === 0
        ? ` Among ${counted(results.length, 'test')}, a Z must be ${beyond} to count.`
        : ` In all, ${grouped(strong.length)} of ${counted(results.length, 'test')} have a Z ${beyond}, a limit that allows for their number.`;
  if (d === undefined) {
    if (strong.length === 0)
      return `No f3 is clearly below 0 (the lowest Z is ${z}), so none shows admixture; that does not rule it out.${count}`;
    const others = [...new Set(strong.map(({ names }) => names[0]))].filter((name) => name !== a);
    const also = others.length > 0 ? ` Z is as clear for ${firstFew(others)} too.` : '';
    return `${a} is a mixture of populations related to ${b} and to ${c} (f3 ${rounded(best.f.value, 3)}, Z ${z}).${also}${count}`;
  }
  const [tree, numbers] = [`((${a}, ${b}), (${c}, ${d}))`, `D ${rounded(best.tested.value, 3)}, Z ${z}`];
  if (strong.length === 0)
    return count
      ? `No test rejects its tree; the largest Z is ${z}, for ${tree}.${count}`
      : `The data do not reject the tree ${tree} (${numbers}).`;
  const [closer, farther] = best.tested.value > 0 ? [a, b] : [b, a];
  const either = d === outgroup ? '' : `, or ${farther} more with ${d} than ${closer} does`;
  return `${closer} shares more alleles with ${c} than ${farther} does${either} (${numbers}): gene flow, or a tree other than ${tree}.${count}`;
}

function rowOf({ names, f, tested }: FTest): Cell[] {
  const numbers = (names.length === 3 ? [f] : [f, tested]).flatMap((each) => [each.value, each.se, zOf(each)]);
  return [...names, f.snps, ...numbers.map(orNull)];
}

function checkBlocks(context: ToolContext, { blocks, tests: results, inbred }: FStatistics, blockKb: number): void {
  const { found, starts, withoutPosition, onScaffolds, snpCount } = blocks;
  const joined = found > starts.length ? `, joined into ${grouped(starts.length)}` : '';
  context.say('Jackknife', `${counted(found, 'block')} of up to ${blockKb} kb${joined}`);
  if (withoutPosition > 0) {
    context.check({
      code: 'no-positions',
      level: 'warning',
      seen: `${counted(withoutPosition, 'SNP has', 'SNPs have')} no position, so each is taken as independent.`,
      effect: 'If they are linked, the standard errors are too small and Z too large.',
    });
  }
  const [alone, several] = [true, false].map((isAlone) =>
    inbred.flatMap(({ name, samples }) => ((samples === 1) === isAlone ? name : [])),
  );
  if (several.length > 0) {
    context.check({
      code: 'inbred',
      level: 'note',
      seen: `Samples of ${firstFew(several)} are inbred or have one allele a call.`,
      effect: 'For f3 with such a target, heterozygosity was taken between individuals, which allows for that.',
    });
  }
  if (alone.length > 0) {
    context.check({
      code: 'inbred',
      level: 'warning',
      seen: `The one sample of ${firstFew(alone)} has no heterozygous call.`,
      effect: 'Nothing then tells its drift from sampling, so f3 with it as the target is NA.',
      advice: 'Use it as a source, or in f4.',
    });
  }
  const empty = results
    .filter(({ f, names }) => f.snps === 0 && !(names.length === 3 && alone.includes(names[0])))
    .map(({ names }) => `(${names.join(', ')})`);
  if (empty.length > 0) {
    const seen = `${counted(empty.length, 'test is', 'tests are')} NA, since no SNP ${NEEDED}: ${firstFew(empty)}.`;
    context.check({ code: 'few-complete-snps', level: 'warning', seen });
  }
  const fewest = min(results, ({ f }) => f.blocks || undefined) ?? Infinity;
  const effective = Math.round(min(results, ({ f }) => f.effectiveBlocks) ?? Infinity);
  if (effective < ENOUGH_BLOCKS) {
    const worth = effective < fewest ? `, so unequal that they count as ${effective}` : '';
    context.check({
      code: 'few-blocks',
      level: 'warning',
      seen: `${fewest < starts.length ? 'Some tests have SNPs' : 'The SNPs lie'} in ${fewest < ENOUGH_BLOCKS ? 'only ' : ''}${counted(fewest, 'block')} of ${blockKb} kb${worth}.`,
      effect:
        fewest < FEWEST_BLOCKS
          ? `With fewer than ${FEWEST_BLOCKS} there is no standard error, and so no test.`
          : 'The standard errors are rough, and Z passes 3 by chance more often than it should.',
      advice: 'Use more of the genome, or a smaller --block-kb that is still longer than LD reaches.',
    });
  } else if (onScaffolds > snpCount / 2) {
    context.check({
      code: 'few-blocks',
      level: 'warning',
      seen: `${percent(onScaffolds / snpCount)} of the SNPs lie on scaffolds far shorter than a block of ${blockKb} kb, each of which counts as independent.`,
      effect:
        'Where LD reaches from one scaffold to the next, the standard errors are too small, and Z passes 3 by chance in up to a quarter of the tests.',
      advice:
        'Place the scaffolds on the chromosomes of a related species. If LD is known to be short, say so with a smaller --block-kb.',
    });
  }
}

function methodsOf({ tests, blocks, inbred }: FStatistics, blockKb: number): Method[] {
  const [f3, f4] = [3, 4].map((size) => tests.filter(({ names }) => names.length === size).length);
  const kinds = [f3 > 0 && `f3 (${counted(f3, 'test')})`, f4 > 0 && `f4 and D (${counted(f4, 'test')})`].filter(
    (kind) => kind !== false,
  );
  const joined = blocks.found > blocks.starts.length ? `, joined into ${grouped(blocks.starts.length)}` : '';
  const errors = tests.some(({ f }) => f.se >= 0)
    ? `, with standard errors from a weighted jackknife over ${counted(blocks.found, 'block')} of up to ${grouped(blockKb)} kb${joined}`
    : '';
  const between = `For ${listed(inbred.map(({ name }) => name))} as the target of f3, heterozygosity was taken between individuals, to allow for inbreeding or single alleles.`;
  return [
    {
      text: `Gene flow was measured by ${listed(kinds, 'and by')}, each at those of ${counted(blocks.snpCount, 'SNP')} that were called in all its populations${errors}.`,
      citations: errors ? ['patterson2012', 'busing1999'] : ['patterson2012'],
    },
    ...(inbred.length > 0 ? [{ text: between, citations: [] }] : []),
  ];
}

export async function presentFStatistics(
  context: ToolContext,
  result: FStatistics,
  values: FOptions,
): Promise<ToolResult> {
  const { populations, tests, blocks } = result;
  checkBlocks(context, result, values.blockKb);
  const limits: Record<string, number> = {};
  const facts: ToolResult['facts'] = {
    snps: blocks.snpCount,
    populations,
    blocks: blocks.starts.length,
    f3: [],
    f4: [],
    z_limit: limits,
  };
  const [views, headlines]: [ToolResult['views'], ToolResult['headlines']] = [[], []];
  for (const [size, table] of [
    [3, F3],
    [4, F4],
  ] as const) {
    const [own, id] = [tests.filter(({ names }) => names.length === size), `f${size}`];
    if (own.length === 0) continue;
    table.write(context.outputs, own.map(rowOf));
    const limit = limitFor(own);
    limits[id] = limit;
    context.say(id, describeFinding(own, limit, values.outgroup));
    const rows = (own.length > MOST_LISTED ? strongest(own, MOST_LISTED) : own).map(rowOf);
    const caption =
      own.length > MOST_LISTED ? `The ${grouped(MOST_LISTED)} strongest of ${grouped(own.length)} tests.` : undefined;
    facts[id] = table.json(rows);
    const intervals = intervalsView(own, limit);
    if (intervals) await writeFigure(context, intervals);
    views.push(
      ...(intervals ? [intervals] : []),
      table.view({ id: `${id}.table`, title: `${id} tests`, caption, secondary: rows.length > 6 }, rows),
    );
    const value = orNull(zOf((least(own, rankOf) as FTest).tested));
    headlines.push({ label: size === 3 ? 'Lowest Z of f3' : 'Strongest Z of D', value, decimals: 2 });
  }
  return { facts, views, methods: methodsOf(result, values.blockKb), headlines };
}

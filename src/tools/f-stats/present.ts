import { least, min } from 'd3-array';
import type { Method } from '../../core/references.ts';
import { type Estimate, FEWEST_BLOCKS } from '../../core/resampling/jackknife.ts';
import { counted, firstFew, grouped, listed, rounded } from '../../core/text/phrases.ts';
import { type Cell, orNull } from '../../core/text/table.ts';
import type { IntervalsView } from '../../figures/model.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { checkInbreeding } from '../../steps/checks/frequencies.ts';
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

const isStrong = (result: FTest): boolean => rankOf(result) < -STRONG_Z;

/** So many with the strongest evidence, those first. */
function strongest(results: readonly FTest[], most: number): FTest[] {
  return results.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, most);
}

function labelOf({ names }: FTest): string {
  return `${names.slice(0, -2).join(', ')}; ${names.slice(-2).join(', ')}`;
}

function intervalsView(results: readonly FTest[]): IntervalsView | undefined {
  const defined = results.filter(({ tested }) => Number.isFinite(tested.value));
  if (defined.length === 0) return undefined;
  const isF3 = defined[0].names.length === 3;
  const some = defined.length > MOST_DRAWN ? `The ${MOST_DRAWN} strongest of ${grouped(defined.length)} tests. ` : '';
  const reading = isF3 ? 'Wholly below 0, the target is a mixture.' : 'Above 0, A shares more with C, or B with D.';
  return {
    kind: 'intervals',
    id: isF3 ? 'f3' : 'f4',
    title: isF3 ? 'f3(target; source, source)' : 'D(A, B; C, D)',
    caption: `${some}Bars are ±${STRONG_Z} SE. ${reading}`,
    xLabel: isF3 ? 'f3' : 'D',
    reference: 0,
    rows: strongest(defined, MOST_DRAWN).map((result) => {
      const { value, se } = result.tested;
      const [low, high] = [orNull(value - STRONG_Z * se), orNull(value + STRONG_Z * se)];
      return { name: labelOf(result), value, low, high, significant: isStrong(result) };
    }),
  };
}

function describeF3(results: readonly FTest[], best: FTest, z: string): string {
  if (!isStrong(best))
    return `No f3 is clearly below 0 (the lowest Z is ${z}), so none shows admixture; that does not rule it out.`;
  const [target, first, second] = best.names;
  const others = [...new Set(results.filter(isStrong).map(({ names }) => names[0]))].filter((name) => name !== target);
  const also = others.length > 0 ? ` Z is below -${STRONG_Z} for ${firstFew(others)} too.` : '';
  return `${target} is a mixture of populations related to ${first} and to ${second} (f3 ${rounded(best.f.value, 3)}, Z ${z}).${also}`;
}

function describeF4(results: readonly FTest[], best: FTest, z: string, outgroup?: string): string {
  const [a, b, c, d] = best.names;
  const tree = `((${a}, ${b}), (${c}, ${d}))`;
  const numbers = `D ${rounded(best.tested.value, 3)}, Z ${z}`;
  if (!isStrong(best)) {
    return results.length === 1
      ? `The data do not reject the tree ${tree} (${numbers}).`
      : `No test rejects its tree; the largest Z is ${z}, for ${tree}.`;
  }
  const [closer, farther] = best.tested.value > 0 ? [a, b] : [b, a];
  const either = d === outgroup ? '' : `, or ${farther} more with ${d} than ${closer} does`;
  return `${closer} shares more alleles with ${c} than ${farther} does${either} (${numbers}): gene flow, or a tree other than ${tree}.`;
}

/** Of tests of one kind. */
function describeFinding(results: readonly FTest[], outgroup?: string): string {
  const best = least(results, rankOf) as FTest;
  if (Number.isNaN(zOf(best.tested))) return 'Without a standard error, these values show nothing for certain.';
  const z = rounded(zOf(best.tested), 3);
  const finding = best.names.length === 3 ? describeF3(results, best, z) : describeF4(results, best, z, outgroup);
  const strong = results.filter(isStrong).length;
  if (results.length === 1 || strong === 0) return finding;
  const byChance = results.length * (best.names.length === 3 ? 0.00135 : 0.0027);
  const chance = byChance >= 0.5 ? `, where chance alone could give about ${grouped(Math.round(byChance))}` : '';
  return `${finding} In all, ${grouped(strong)} of ${counted(results.length, 'test')} have a Z beyond ${best.names.length === 3 ? '-' : '±'}${STRONG_Z}${chance}.`;
}

function rowOf({ names, f, tested }: FTest): Cell[] {
  const numbers = (names.length === 3 ? [f] : [f, tested]).flatMap((each) => [each.value, each.se, zOf(each)]);
  return [...names, f.snps, ...numbers.map(orNull)];
}

function checkBlocks(context: ToolContext, { blocks, tests: results }: FStatistics, blockKb: number): void {
  const { found, starts, withoutPosition } = blocks;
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
  const empty = results.filter(({ f }) => f.snps === 0).map(({ names }) => `(${names.join(', ')})`);
  if (empty.length > 0) {
    const seen = `${counted(empty.length, 'test is', 'tests are')} NA, since no SNP ${NEEDED}: ${firstFew(empty)}.`;
    context.check({ code: 'few-complete-snps', level: 'warning', seen });
  }
  const fewest = min(results, ({ f }) => f.blocks || undefined) as number;
  if (fewest >= ENOUGH_BLOCKS) return;
  context.check({
    code: 'few-blocks',
    level: 'warning',
    seen: `${fewest < starts.length ? 'Some tests have SNPs' : 'The SNPs lie'} in only ${counted(fewest, 'block')} of ${blockKb} kb.`,
    effect:
      fewest < FEWEST_BLOCKS
        ? `With fewer than ${FEWEST_BLOCKS} there is no standard error, and so no test.`
        : 'The standard errors are rough, and Z passes 3 by chance more often than it should.',
    advice: 'Use more of the genome, or a smaller --block-kb that is still longer than LD reaches.',
  });
}

function method({ tests, blocks }: FStatistics, blockKb: number): Method {
  const [f3, f4] = [3, 4].map((size) => tests.filter(({ names }) => names.length === size).length);
  const kinds = [f3 > 0 && `f3 (${counted(f3, 'test')})`, f4 > 0 && `f4 and D (${counted(f4, 'test')})`].filter(
    (kind) => kind !== false,
  );
  const joined = blocks.found > blocks.starts.length ? `, joined into ${grouped(blocks.starts.length)}` : '';
  const errors = tests.some(({ f }) => f.se >= 0)
    ? `, with standard errors from a weighted jackknife over ${counted(blocks.found, 'block')} of up to ${grouped(blockKb)} kb${joined}`
    : '';
  return {
    text: `Gene flow was measured by ${listed(kinds, 'and by')}, each at those of ${counted(blocks.snpCount, 'SNP')} that were called in all its populations${errors}.`,
    citations: errors ? ['patterson2012', 'busing1999'] : ['patterson2012'],
  };
}

export async function presentFStatistics(
  context: ToolContext,
  result: FStatistics,
  values: FOptions,
): Promise<ToolResult> {
  const { populations, tests, blocks } = result;
  checkBlocks(context, result, values.blockKb);
  const targets = new Set(tests.map(({ names }) => (names.length === 3 ? names[0] : undefined)));
  const effect = 'As the target, its f3 is then too high, which can hide admixture.';
  checkInbreeding(
    context,
    result.screen,
    populations.map((name) => (targets.has(name) ? name : undefined)),
    effect,
  );

  const facts: ToolResult['facts'] = {
    snps: blocks.snpCount,
    populations,
    blocks: blocks.starts.length,
    f3: [],
    f4: [],
  };
  const [views, headlines]: [ToolResult['views'], ToolResult['headlines']] = [[], []];
  for (const [size, table] of [
    [3, F3],
    [4, F4],
  ] as const) {
    const [own, id] = [tests.filter(({ names }) => names.length === size), `f${size}`];
    if (own.length === 0) continue;
    table.write(context.outputs, own.map(rowOf));
    context.say(id, describeFinding(own, values.outgroup));
    const rows = (own.length > MOST_LISTED ? strongest(own, MOST_LISTED) : own).map(rowOf);
    const caption =
      own.length > MOST_LISTED ? `The ${grouped(MOST_LISTED)} strongest of ${grouped(own.length)} tests.` : undefined;
    facts[id] = table.json(rows);
    const intervals = intervalsView(own);
    if (intervals) await writeFigure(context, intervals);
    views.push(
      ...(intervals ? [intervals] : []),
      table.view({ id: `${id}.table`, title: `${id} tests`, caption, secondary: rows.length > 6 }, rows),
    );
    const value = orNull(zOf((least(own, rankOf) as FTest).tested));
    headlines.push({ label: size === 3 ? 'Lowest Z of f3' : 'Strongest Z of D', value, decimals: 2 });
  }
  return { facts, views, methods: [method(result, values.blockKb)], headlines };
}

import { least } from 'd3-array';
import type { Estimate } from '../../core/resampling/jackknife.ts';
import { counted, firstFew, grouped, rounded } from '../../core/text/phrases.ts';
import { orNull } from '../../core/text/table.ts';
import type { IntervalsView } from '../../figures/model.ts';

/** `tested` is f3, or for four populations D. */
export interface Result {
  names: string[];
  f: Estimate;
  tested: Estimate;
}

/** The field's custom. Chance alone passes it in about 3 of 1,000 tests. */
const STRONG_Z = 3;
const MOST_DRAWN = 24;

export function zOf({ value, se }: Estimate): number {
  return se > 0 ? value / se : Number.NaN;
}

/** Lower is stronger: only a negative f3 shows anything, but D does with either sign. */
function rankOf({ names, tested }: Result): number {
  const z = names.length === 3 ? zOf(tested) : -Math.abs(zOf(tested));
  return Number.isNaN(z) ? Number.MAX_VALUE : z;
}

const isStrong = (result: Result): boolean => rankOf(result) < -STRONG_Z;

/** So many with the strongest evidence, those first. */
export function strongest(results: readonly Result[], most: number): Result[] {
  return results.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, most);
}

function labelOf({ names }: Result): string {
  return `${names.slice(0, -2).join(', ')}; ${names.slice(-2).join(', ')}`;
}

export function intervalsView(results: readonly Result[]): IntervalsView | undefined {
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

function describeF3(results: readonly Result[], best: Result, z: string): string {
  if (!isStrong(best))
    return `No f3 is clearly below 0 (the lowest Z is ${z}), so none shows admixture; that does not rule it out.`;
  const [target, first, second] = best.names;
  const others = [...new Set(results.filter(isStrong).map(({ names }) => names[0]))].filter((name) => name !== target);
  const also = others.length > 0 ? ` Z is below -${STRONG_Z} for ${firstFew(others)} too.` : '';
  return `${target} is a mixture of populations related to ${first} and to ${second} (f3 ${rounded(best.f.value, 3)}, Z ${z}).${also}`;
}

function describeF4(results: readonly Result[], best: Result, z: string, outgroup?: string): string {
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
export function describeFinding(results: readonly Result[], outgroup?: string): string {
  const best = least(results, rankOf) as Result;
  if (Number.isNaN(zOf(best.tested))) return 'Without a standard error, these values show nothing for certain.';
  const z = rounded(zOf(best.tested), 3);
  const finding = best.names.length === 3 ? describeF3(results, best, z) : describeF4(results, best, z, outgroup);
  const strong = results.filter(isStrong).length;
  if (results.length === 1 || strong === 0) return finding;
  const byChance = results.length * (best.names.length === 3 ? 0.00135 : 0.0027);
  const chance = byChance >= 0.5 ? `, where chance alone could give about ${grouped(Math.round(byChance))}` : '';
  return `${finding} In all, ${grouped(strong)} of ${counted(results.length, 'test')} have a Z beyond ${best.names.length === 3 ? '-' : '±'}${STRONG_Z}${chance}.`;
}

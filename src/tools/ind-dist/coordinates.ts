import type { RowRange } from '../../core/matrices/triangle.ts';
import { counted, percentShares } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import type { ScatterView } from '../../figures/model.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Job } from '../../jobs/job.ts';
import type { MeasuredMatrix } from '../../steps/matrices/write-matrix.ts';
import { type Axis, principalAxes } from './principal-coordinates.ts';
import productTask from './squared-product.task.ts';

const SAMPLES_PER_BAND = 400;
/** About how many products it takes. The bar nears its end without reaching it. */
const USUAL_PRODUCTS = 60;

/** Bands of equal area. They depend on the size alone, so that sums round alike on any number of threads. */
function productBands(size: number): RowRange[] {
  const count = Math.ceil(size / SAMPLES_PER_BAND);
  const border = (band: number): number => Math.round(size * Math.sqrt(band / count));
  return Array.from({ length: count }, (_, band) => ({ first: border(band), end: border(band + 1) }));
}

function computeAxes(job: Job, { names, distances }: MeasuredMatrix, count: number): Promise<Axis[]> {
  const bands = productBands(names.length);
  let products = 0;
  return principalAxes(names.length, count, async (vector) => {
    await job.progress('Principal coordinates', 1 - Math.exp(-products++ / USUAL_PRODUCTS));
    const product = new Float64Array(names.length);
    const add = (part: Float64Array): void => {
      for (let index = 0; index < part.length; index++) product[index] += part[index];
    };
    await job.runner.map(productTask, { distances, vector }, bands, add, {});
    return product;
  });
}

export function coordinatesOutput(measure: string): Output<{ axes: number }> {
  return {
    ending: `.${measure}.pcoa.tsv`,
    kind: 'table',
    about: 'principal coordinates',
    help: 'principal coordinates: sample, pop, axis1 and so on',
    when: ({ axes }) => axes > 0,
  };
}

/** Writes the coordinates. A scatter plot needs two axes. */
export async function writeCoordinates(
  context: ToolContext,
  matrix: MeasuredMatrix,
  count: number,
): Promise<{ shares: number[]; scatter?: ScatterView }> {
  const { measure, names, groups } = matrix;
  const axes = await computeAxes(context, matrix, count);
  const shares = axes.map(({ share }) => share);
  if (axes.length === 0) {
    context.check({
      code: 'empty-result',
      level: 'warning',
      seen: 'All distances are 0, so there are no principal coordinates.',
    });
    return { shares };
  }
  const fewer = axes.length < count ? `; these distances span only ${counted(axes.length, 'axis', 'axes')}` : '';
  const percents = percentShares(shares);
  const whole = axes[0].ofPositive ? 'the variance on the axes with positive eigenvalues' : 'the variance';
  context.say('Coordinates', `${percents.slice(0, 8).join(', ')} of ${whole}${fewer}`);

  const points = names.map((name, sample) => ({
    name,
    group: groups?.[sample] ?? null,
    coordinates: axes.map(({ coordinates }) => coordinates[sample]),
  }));
  const header = ['sample', 'pop', ...axes.map((_, axis) => `axis${axis + 1}`)];
  const rows = points.map(({ name, group, coordinates }) => [name, groups ? group : 'ALL', ...coordinates]);
  context.outputs.write(coordinatesOutput(measure), tableBytes([header, ...rows]));
  if (axes.length < 2) return { shares };
  const scatter: ScatterView = {
    kind: 'scatter',
    id: `${measure}.pcoa`,
    title: 'Principal coordinates of individuals',
    caption:
      "Individuals that share more alleles lie closer together. In brackets is each axis's share of the variance.",
    axisLabels: percents.map((share, axis) => `Axis ${axis + 1} (${share})`),
    points,
  };
  return { shares, scatter };
}

import { sum } from 'd3-array';
import { type Failure, toFailure } from '../../core/errors.ts';
import { counted, grouped, percent } from '../../core/text/phrases.ts';
import { histogramLines } from '../../figures/text/bars.ts';
import { faint, type Line, plain, type Size } from '../../figures/text/line.ts';
import { inputParameters } from '../../framework/input-parameters.ts';
import { resolveValues, type Values } from '../../framework/parameters.ts';
import { allParameters, type PreviewState, type Tool } from '../../framework/tool.ts';
import { only } from '../data/open-data.ts';
import { overviewKey } from '../data/overview.ts';
import { useBackground } from '../hooks/use-background.ts';
import { bar, CAUTION, FAINT, GOOD, marked, paragraph, STRONG, waitingLine } from '../widgets/text.ts';
import { inFormWords } from './form-words.ts';

const SETTLING_MS = 120;
const LEAST_CHART_HEIGHT = 5;
const LEAST_ASIDE_HEIGHT = 4;
const MOST_CHART_HEIGHT = 20;

export interface LivePreview {
  /** For the field that has the cursor. The details go `aside` if they fit there, which leaves the chart its room. */
  draw(focus: string, size: Size, aside: Size): { chart: Line[]; aside?: Line[] };
}

function countLines({ kept, total, samples }: PreviewState, width: number): Line[] {
  const snps = `Keeps ${grouped(kept)} of ${grouped(total)} SNPs`;
  const withShare = total > 0 ? `${snps} (${percent(kept / total)})` : snps;
  const lines = paragraph(withShare.length <= width ? withShare : snps, width, {
    ...(kept > 0 ? GOOD : CAUTION),
    bold: true,
  });
  if (!samples) return lines;
  const [stay, all] = (['kept', 'total'] as const).map((key) => sum(samples, (each) => each[key]));
  return [
    ...lines,
    plain(`and ${grouped(stay)} of ${counted(all, 'sample')}`, { ...(stay < all ? CAUTION : GOOD), bold: true }),
  ];
}

/** Populations that lose samples come first. */
function detailLines({ detail, samples = [] }: PreviewState, width: number, mostEach: number): Line[] {
  const sizes = samples
    .toSorted((a, b) => a.kept / a.total - b.kept / b.total)
    .map(({ name, kept, total }) => `${name} ${grouped(kept)}${kept < total ? `/${grouped(total)}` : ''}`);
  const texts = [detail, ...(samples.length > 1 ? [sizes.join(', ')] : [])];
  return texts.flatMap((text) => paragraph(text, width, FAINT, mostEach));
}

function stateLines(state: PreviewState, { width, height }: Size, aside: Size): ReturnType<LivePreview['draw']> {
  const { histogram } = state;
  const isAside = aside.height >= LEAST_ASIDE_HEIGHT;
  const details = isAside
    ? detailLines(state, aside.width, aside.height >> 1)
    : detailLines(state, width, height > 16 ? 3 : 2);
  const count = [...countLines(state, width), ...(isAside ? [] : details)];
  const room = Math.min(MOST_CHART_HEIGHT, height - Math.max(2, count.length) - 1);
  // The chart's last line names its axes, which a narrow pane would cut: the name goes on top instead.
  const chart =
    histogram && room >= LEAST_CHART_HEIGHT
      ? [plain(histogram.xLabel, STRONG), ...histogramLines(histogram, { width, height: room + 1 }).slice(0, room)]
      : [];
  return { chart: [...chart, ...count], aside: isAside ? details : undefined };
}

function settled(tool: Tool, values: Values): Values {
  return resolveValues(allParameters(tool), values);
}

/** Gathers a tool's statistics once in the background. `values` hold the run's seed, so the count is the run's. */
export function usePreview(tool: Tool, inputs: string[], values: Values, isValid: boolean): LivePreview | undefined {
  const preview = inputs.length > 0 ? tool.preview : undefined;
  const deciding = [only(values, Object.keys(inputParameters)), preview?.dependsOn?.(values as never)];
  const gathered = useBackground(
    preview && ['preview', tool.name, overviewKey({ inputs, values }), deciding],
    async (session) => preview?.gather({ ...session, inputs, reads: () => {} }, settled(tool, values) as never),
    SETTLING_MS,
  );
  const { value: stateFor, failure, progress } = gathered;
  if (!preview) return undefined;
  const told = ({ problem }: Failure): string => inFormWords(problem, allParameters(tool));
  return {
    draw(focus, size, aside) {
      if (failure) return { chart: marked('!', `No preview: ${told(failure)}`, size.width, CAUTION, size.height) };
      if (!stateFor) {
        return {
          chart: [
            waitingLine(progress, 'Reading for the preview'),
            bar(progress?.fraction ?? 0, Math.min(30, size.width)),
          ],
        };
      }
      if (!isValid) return { chart: [faint('Correct the marked field.')] };
      try {
        const all = settled(tool, values);
        tool.check?.(all as never);
        return stateLines(stateFor(all as never, focus), size, aside);
      } catch (error) {
        return { chart: paragraph(told(toFailure(error)), size.width, FAINT, size.height) };
      }
    },
  };
}

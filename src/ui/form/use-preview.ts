import { type Failure, toFailure } from '../../core/errors.ts';
import { grouped, percent } from '../../core/text/phrases.ts';
import { histogramLines } from '../../figures/text/histogram.ts';
import { faint, type Line, plain, type Size } from '../../figures/text/line.ts';
import { inputParameters } from '../../framework/input-parameters.ts';
import { resolveValues, type Values } from '../../framework/parameters.ts';
import { allParameters, type PreviewState, type Tool } from '../../framework/tool.ts';
import { only } from '../data/open-data.ts';
import { overviewKey } from '../data/overview.ts';
import { useBackground } from '../hooks/use-background.ts';
import { bar, CAUTION, FAINT, GOOD, marked, paragraph, STRONG, waitingLine } from '../widgets/text.ts';
import { inFormWords } from './field-lines.ts';

const SETTLING_MS = 120;
const LEAST_CHART_HEIGHT = 5;
const MOST_CHART_HEIGHT = 20;

export interface LivePreview {
  /** Draws it for the field that has the cursor. */
  draw(focus: string, size: Size): Line[];
}

function stateLines({ kept, total, detail, histogram }: PreviewState, { width, height }: Size): Line[] {
  const share = total > 0 ? ` (${percent(kept / total)})` : '';
  const count = [
    ...paragraph(`Keeps ${grouped(kept)} of ${grouped(total)} SNPs${share}`, width, {
      ...(kept > 0 ? GOOD : CAUTION),
      bold: true,
    }),
    ...paragraph(detail, width, FAINT, 3),
  ];
  const room = Math.min(MOST_CHART_HEIGHT, height - Math.max(3, count.length) - 1);
  if (!histogram || room < LEAST_CHART_HEIGHT) return count;
  // The chart's last line names its axes, which a narrow pane would cut: the name goes on top instead.
  const chart = histogramLines(histogram, { width, height: room + 1 }).slice(0, room);
  return [plain(histogram.xLabel, STRONG), ...chart, ...count];
}

function settled(tool: Tool, values: Values): Values {
  return resolveValues(allParameters(tool), values);
}

/** Gathers a tool's statistics once in the background. `values` hold the run's seed, so the count is the run's. */
export function usePreview(tool: Tool, inputs: string[], values: Values, isValid: boolean): LivePreview | undefined {
  const preview = inputs.length > 0 ? tool.preview : undefined;
  const deciding = only(values, [...Object.keys(inputParameters), ...(preview?.dependsOn ?? [])]);
  const gathered = useBackground(
    preview && ['preview', tool.name, overviewKey({ inputs, values }), deciding],
    async (session) => preview?.gather({ ...session, inputs, reads: () => {} }, settled(tool, values) as never),
    SETTLING_MS,
  );
  const { value: stateFor, failure, progress } = gathered;
  if (!preview) return undefined;
  return {
    draw(focus, size) {
      const told = ({ problem }: Failure): string => inFormWords(problem, allParameters(tool));
      if (failure) return marked('!', `No preview: ${told(failure)}`, size.width, CAUTION, size.height);
      if (!stateFor)
        return [
          waitingLine(progress, 'Reading for the preview'),
          bar(progress?.fraction ?? 0, Math.min(30, size.width)),
        ];
      if (!isValid) return [faint('Correct the marked field.')];
      try {
        const all = settled(tool, values);
        tool.check?.(all as never);
        return stateLines(stateFor(all as never, focus), size);
      } catch (error) {
        return paragraph(told(toFailure(error)), size.width, FAINT, size.height);
      }
    },
  };
}

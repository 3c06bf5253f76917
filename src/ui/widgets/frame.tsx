import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { counted, grouped } from '../../core/text/phrases.ts';
import { faint, type Line, lineWidth, plain } from '../../figures/text/line.ts';
import { clipMiddle, textWidth } from '../../figures/text/width.ts';
import { describeSnps } from '../data/describe.ts';
import { useMatching } from '../data/matching.ts';
import { type OpenData, shortName } from '../data/open-data.ts';
import { useOverview } from '../data/overview.ts';
import { isNews, jobName, STATE_STYLES } from '../jobs/describe.ts';
import { hintKeys } from '../keys/binding.ts';
import { useOfferedBindings } from '../keys/use-keys.tsx';
import { useTerminal } from '../terminal.ts';
import { useRoom, useWorkbench, type Workbench } from '../workbench.ts';
import { Lines } from './lines.tsx';
import { bar, GOOD, STRONG, spread } from './text.ts';

const GAP = '  ';
const KEPT_LONGEST = ['?', 'escape', 'enter'];
const OBVIOUS = ['move', 'scroll'];

/** Arrows lead and the ways out come last, on every screen. */
const PLACES: Record<string, number> = { up: -3, left: -2, enter: -1, escape: 1, '?': 2 };

/** The keys that work now. Where not all fit, the obvious go first and then the outermost; help, back and enter stay. */
export function HintLine({ width }: { width: number }): ReactNode {
  const { ascii } = useTerminal();
  const hints = useOfferedBindings()
    .filter(({ hint }) => hint)
    .map((binding) => ({ key: binding.keys[0], keys: hintKeys(binding, ascii), hint: binding.hint }));
  while (hints.map(({ keys, hint }) => `${keys} ${hint}`).join(GAP).length > width) {
    const obvious = hints.findIndex(({ hint }) => OBVIOUS.includes(hint ?? ''));
    const spare = obvious >= 0 ? obvious : hints.findLastIndex(({ key }) => !KEPT_LONGEST.includes(key));
    hints.splice(spare, 1);
  }
  hints.sort((a, b) => (PLACES[a.key] ?? 0) - (PLACES[b.key] ?? 0));
  return (
    <Text>
      {hints.map(({ keys, hint }, index) => (
        <Text key={keys}>
          {index > 0 && GAP}
          <Text color="cyan">{keys}</Text> <Text dimColor>{hint}</Text>
        </Text>
      ))}
    </Text>
  );
}

/** The header, two rules and the hint line. */
export const FRAME_ROWS = 4;
export const FRAME_COLUMNS = 2;

/** As much as fits of "CEU.txt +1 · 180 samples · 603 SNPs · 2 pops". */
function useDataLine(data: OpenData | undefined, width: number): Line {
  const { value: overview, failure } = useOverview(data);
  const matching = useMatching(data, overview).value;
  if (!data) return [];
  const facts = [
    failure && 'not readable yet',
    overview &&
      (matching?.leftOut ? `${grouped(matching.sampleCount)} of ` : '') +
        counted(overview.listed.samples.length, 'sample'),
    overview?.snps && describeSnps(overview.snps).replace('about ', '≈'),
    matching && (matching.labelled ? counted(matching.sizes.length, 'pop') : 'no pops'),
  ].flatMap((fact) => (fact ? [` · ${fact}`] : []));
  const name = shortName(data);
  while (facts.length > 0 && Math.min(20, textWidth(name)) + facts.join('').length > width) facts.shift();
  return [...plain(clipMiddle(name, width - facts.join('').length)), ...faint(facts.join(''))];
}

function jobsLine({ jobs, settings }: Workbench): Line {
  const { active, all } = jobs;
  if (active.length > 0)
    return [...plain(` ${counted(active.length, 'job')} `), ...bar(active[0].fraction, 6), ...faint(' ──')];
  const news = all.find((job) => isNews(job, settings));
  return news ? [...plain(` ${jobName(news)} ${news.state} `, STATE_STYLES[news.state]), ...faint('J ──')] : [];
}

interface FrameProps {
  /** The titles of the screens that lead here. */
  trail: string[];
  data: OpenData | undefined;
  children: ReactNode;
}

export function Frame({ trail, data, children }: FrameProps): ReactNode {
  const { width, height } = useRoom();
  const crumbs = (titles: string[]): Line => [
    ...plain('PEAS', { ...GOOD, bold: true }),
    ...titles.flatMap((title, index) => [...faint(' › '), { text: title, ...(index === titles.length - 1 && STRONG) }]),
  ];
  const about = useDataLine(data, width - lineWidth(crumbs(trail.slice(-1))) - 2);
  let shown = trail;
  while (shown.length > 1 && lineWidth(crumbs(shown)) + lineWidth(about) + 2 > width) shown = shown.slice(1);
  const jobs = jobsLine(useWorkbench());
  return (
    <Box flexDirection="column" paddingLeft={1} width={width + FRAME_COLUMNS}>
      <Lines lines={[spread(crumbs(shown), about, width), faint('─'.repeat(width))]} width={width} />
      <Box flexDirection="column" height={height} overflowY="hidden">
        {children}
      </Box>
      <Lines lines={[[...faint('─'.repeat(width - lineWidth(jobs))), ...jobs]]} width={width} />
      <HintLine width={width} />
    </Box>
  );
}

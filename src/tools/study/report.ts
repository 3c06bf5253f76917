import { stemOf } from '../../core/merging/file-names.ts';
import type { Method } from '../../core/references.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import type { View } from '../../figures/model.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { PROGRAM } from '../../steps/report/citations.ts';
import { writeReport } from '../../steps/report/write-report.ts';

/** What one analysis adds to the report. */
export interface Section extends ToolResult {
  methods: Method[];
  /** The IDs of secondary views that the report, which has room, shows among the main ones. */
  leads?: string[];
}

interface Findings {
  snps: number;
  /** What was kept and dropped. */
  data: View[];
  /** By heading. An analysis that was skipped is undefined. */
  topics: Record<string, (Section | undefined)[]>;
  methods: Method[];
}

export function writeStudyReport(
  context: ToolContext,
  { samples, populations }: Dataset,
  findings: Findings,
): Promise<void> {
  const { snps, data, topics, methods } = findings;
  const sections = Object.values(topics).flat();
  const leads = new Set(sections.flatMap((section) => section?.leads ?? []));
  const viewsOf = (some: (Section | undefined)[]): View[] => some.flatMap((section) => section?.views ?? []);
  const isMain = ({ id, secondary }: View): boolean => !secondary || leads.has(id);
  const isOfFilters = ({ id }: View): boolean => id.startsWith('filter.');
  const others = viewsOf(sections).filter((view) => !isMain(view));
  const groups = populations.labelled ? ` in ${counted(populations.names.length, 'population')}` : '';
  return writeReport(context, {
    title: `Study of ${firstFew([...new Set(context.inputs.map(stemOf))], 4)}`,
    subtitle: `${counted(samples.length, 'sample')}${groups} and ${counted(snps, 'SNP')} after filtering`,
    findings: Object.entries(topics).map(([title, some]) => ({
      title,
      headlines: some.flatMap((section) => section?.headlines ?? []),
    })),
    lead: viewsOf(sections).find(({ id }) => id === 'pca'),
    chapters: [
      ...Object.entries(topics).map(([heading, some]) => ({ heading, views: viewsOf(some).filter(isMain) })),
      { heading: 'Further results', views: others.filter((view) => !isOfFilters(view)) },
      { heading: 'Kept and dropped', views: [...data, ...others.filter(isOfFilters)] },
    ],
    methods: [[PROGRAM, ...methods]],
  });
}

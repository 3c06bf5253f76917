/** The one report of a project's analyses. */
import { counted } from '../../core/text/phrases.ts';
import { renamingOf } from '../../figures/looks.ts';
import type { View } from '../../figures/model.ts';
import { typeset } from '../../figures/styled.ts';
import { drawingOf } from '../../figures/svg/figure.ts';
import { QUESTIONS } from '../../framework/tool.ts';
import type { Chapter, Exhibit, Page } from '../../steps/report/page.ts';
import { captionOf } from '../../steps/report/wording.ts';
import { forPrint, type PaperFigure } from './figures.ts';
import type { Findings, FinishedAnalysis } from './findings.ts';
import { ancestryBars } from './panels.ts';
import { type PaperTable, tableForPrint, titleOf } from './tables.ts';

/** Each weighs up to a megabyte, and all of them lie in the analysis's own folder. */
const MOST_FURTHER_FIGURES = 4;

export function figureExhibit({ name, label, caption, drawing }: PaperFigure, folder = 'paper'): Exhibit {
  return { id: name, title: label, caption, content: drawing, files: [`${folder}/${name}.pdf`] };
}

function tableExhibit({ name, label, view }: PaperTable): Exhibit {
  return {
    id: name,
    title: `${label}. ${view.title}`,
    caption: view.caption,
    content: view,
    files: [`paper/${name}.tsv`],
  };
}

/** The main views that the paper lacks, and the others. */
function ownExhibits({ populations }: Findings, analysis: FinishedAnalysis, inPaper: ReadonlySet<View>): Exhibit[][] {
  const exhibit = (view: View): Exhibit => {
    const printed = view.kind === 'table' ? tableForPrint(view, populations) : forPrint(view, populations);
    return {
      id: `${analysis.name}-${view.id}`,
      title: typeset(printed.title) + (analysis.name === analysis.tool ? '' : ` (${analysis.name})`),
      caption: typeset(captionOf(printed)),
      content: printed.kind === 'table' ? printed : drawingOf(printed),
    };
  };
  // Table 2 has only the leading measure.
  const hasMore = (view: View): boolean =>
    view.kind === 'table' && view.id === 'distances.table' && view.columns.length > 3;
  const views = analysis.views.filter((view) => !inPaper.has(view) || hasMore(view));
  const stacked = ancestryBars(analysis).some((view) => inPaper.has(view)) ? ancestryBars(analysis) : [];
  const figures = views.filter((view) => view.kind !== 'table' && !stacked.some((bars) => bars === view));
  const isFirst = (view: View): boolean =>
    !view.secondary &&
    (view.kind === 'table' ||
      (view === figures[0] && !analysis.views.some((each) => each.kind !== 'table' && inPaper.has(each))));
  const further = [
    ...figures.filter((view) => !isFirst(view)).slice(0, MOST_FURTHER_FIGURES),
    ...views.filter((view) => view.kind === 'table' && !isFirst(view)),
  ];
  return [views.filter(isFirst), further].map((some) => some.map(exhibit));
}

export function projectPage(
  findings: Findings,
  paper: { figures: PaperFigure[]; tables: PaperTable[]; robustness: Chapter[]; methods: Page['methods'] },
): Page {
  const { title, analyses, data, populations } = findings;
  const [lead, ...figures] = paper.figures;
  const inPaper = new Set([...paper.figures, ...paper.tables].flatMap(({ sources }) => sources));
  const questionOf = ({ sources }: PaperFigure | PaperTable): string | undefined =>
    analyses.find(({ views }) => views.includes(sources[0]))?.question;
  const chapters = QUESTIONS.map((heading): Chapter => {
    const own = analyses
      .filter(({ question }) => question === heading)
      .map((each) => ownExhibits(findings, each, inPaper));
    const exhibits = [
      ...figures.filter((figure) => questionOf(figure) === heading).map((figure) => figureExhibit(figure)),
      ...paper.tables.filter((table) => questionOf(table) === heading).map(tableExhibit),
      ...own.flatMap(([main]) => main),
    ];
    return { heading, exhibits, more: own.flatMap(([, more]) => more) };
  });
  const [quality, ...results] = chapters;
  const kept = data.samples.filter((fate) => fate.kept);
  const groups = new Set(kept.flatMap(({ pop }) => pop ?? [])).size;
  const { prose } = renamingOf(populations);
  const checks = [{ ...data, from: 'The data' }, ...analyses.map((each) => ({ ...each, from: titleOf(each) }))].flatMap(
    ({ checks, passes = [], from }) =>
      [...checks, ...passes].map((check) => ({ ...check, from, plain: prose(check.plain) })),
  );
  const ofData = paper.tables.filter((table) => table.sources.length === 0 && table.view.id !== 'robustness');
  return {
    title,
    subtitle: `${counted(kept.length, 'sample')}${groups > 0 ? ` in ${counted(groups, 'population')}` : ''}, ${counted(analyses.length, 'analysis', 'analyses')}`,
    checks,
    findings: QUESTIONS.flatMap((question) => analyses.filter((each) => each.question === question)).map((each) => ({
      title: titleOf(each),
      headlines: each.headlines ?? [],
    })),
    lead: lead && figureExhibit(lead),
    chapters: [
      ...results,
      ...paper.robustness,
      quality,
      { heading: 'Kept and dropped', exhibits: ofData.toReversed().map(tableExhibit) },
    ],
    methods: paper.methods,
  };
}

/** From a project's findings to the files that go to a journal, and its report. */

import { createRequire } from 'node:module';
import { type CheckText, describeCheck } from '../../core/checks.ts';
import { packagePath } from '../../core/installation.ts';
import type { Method } from '../../core/references.ts';
import { listed } from '../../core/text/phrases.ts';
import { renamingOf } from '../../figures/looks.ts';
import { runsOf, typeset } from '../../figures/styled.ts';
import { sheetOf } from '../../figures/svg/figure.ts';
import { QUESTIONS } from '../../framework/tool.ts';
import { bibtexOf, cited, PROGRAM } from '../../steps/report/citations.ts';
import { fontCheck, printed } from '../../steps/report/figure-files.ts';
import { reportPage } from '../../steps/report/page.ts';
import { figureOf, forPrint, PAGE_MM, type PaperFigure, paperFigures, sketchOf, TALLEST_MM } from './figures.ts';
import type { Findings } from './findings.ts';
import type { Manuscript } from './office.ts';
import { figureExhibit, projectPage } from './report.ts';
import { type PresentedRobustness, presentRobustness, ROBUSTNESS_FILE, type Robustness } from './robustness.ts';
import { paperTables, tsvOf } from './tables.ts';

export interface PaperFiles {
  /** `path` starts in the folder of results. */
  write(path: string, content: string | Uint8Array): unknown;
  progress?(stage: string, fraction: number): unknown;
}

const DPI = 300;

/** 1e-6 as a journal prints it. */
function withPowers(text: string): string {
  return text.replace(/(?<= )(\d(?:\.\d+)?)e-(\d+)\b/g, (_, factor: string, power: string) => {
    const raised = power.replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]);
    return `${factor === '1' ? '' : `${factor} × `}10⁻${raised}`;
  });
}

/** A paragraph for the data, and one for each question. */
function methodsOf(
  { data, analyses, populations }: Findings,
  robustness?: PresentedRobustness,
): { heading: string; methods: Method[] }[] {
  const { prose } = renamingOf(populations);
  const answering = (question: string): Method[] =>
    analyses.flatMap((analysis) => (analysis.question === question ? (analysis.methods ?? []) : []));
  return [
    { heading: 'Data and filters', methods: [PROGRAM, ...data.methods.filter(({ text }) => text !== PROGRAM.text)] },
    ...QUESTIONS.map((heading) => ({ heading, methods: answering(heading) })),
    {
      heading: 'Robustness',
      methods: robustness?.methods ?? [],
    },
  ]
    .filter(({ methods }) => methods.length > 0)
    .map(({ heading, methods }) => ({
      heading,
      methods: methods.map((method) => ({ ...method, text: typeset(prose(withPowers(method.text))) })),
    }));
}

/** Only our own italics and subscripts are markup. */
function forMarkdown(text: string): string {
  const runs = runsOf(text).map((run) => {
    const safe = run.text.replace(/[\\`*<~$]|\b_|_\b|\](?=[([])|&(?=\S)/g, '\\$&');
    return run.italic ? `*${safe}*` : run.subscript ? `<sub>${safe}</sub>` : safe;
  });
  return runs.join('');
}

function markdownOf({ methods, references, figures }: Manuscript): string {
  const legends = figures.map(({ label, caption }) => `**${forMarkdown(label)}.** ${forMarkdown(caption)}`);
  const parts = [
    '# Methods',
    ...methods.flatMap(({ heading, text }) => [`## ${heading}`, forMarkdown(text)]),
    '# References',
    ...references.map(forMarkdown),
    ...(legends.length > 0 ? ['# Figure legends', ...legends] : []),
  ];
  return `${parts.join('\n\n')}\n`;
}

function robustnessFigure({ figures, table }: PresentedRobustness, others: readonly PaperFigure[]): PaperFigure {
  const panels = figures.map((figure) => ({
    ...sketchOf(forPrint(figure, [])),
    caption: `${figure.title}.`,
    sources: [],
  }));
  const figure = figureOf('robustness', panels, [], PAGE_MM);
  const number = Math.max(0, ...others.map(({ label }) => Number(/ S(\d+)$/.exec(label)?.[1] ?? 0))) + 1;
  const caption = `${table.title}. ${figure.caption} The dashed line marks the main run, and the shading the range in which a result holds; a diamond lies outside it.`;
  return { ...figure, label: `Figure S${number}`, caption };
}

function figureChecks(figures: Manuscript['figures'], svgs: string[]): CheckText[] {
  const tall = figures.filter(({ heightMm }) => heightMm > TALLEST_MM);
  const checks = fontCheck(svgs);
  if (tall.length > 0) {
    checks.push({
      code: 'tall-figure',
      level: 'note',
      seen: `${listed(tall.map(({ label, heightMm }) => `${label} is ${Math.round(heightMm)} mm tall`))}, and a journal's page has room for about ${TALLEST_MM} mm.`,
      advice: 'Move some panels to another figure, or put it in the supplement.',
    });
  }
  return checks.map(describeCheck);
}

/** Writes report.html, paper/ and robustness/. The same findings give the same bytes. */
export async function writePaper(
  findings: Findings,
  files: PaperFiles,
  reruns?: Robustness,
): Promise<{ checks: CheckText[] }> {
  const robustness = reruns && reruns.length > 1 ? presentRobustness(reruns) : undefined;
  const figures = paperFigures(findings);
  const ofReruns = robustness?.figures.length ? [robustnessFigure(robustness, figures)] : [];
  const tables = paperTables(findings, robustness ? [robustness.table] : []);
  const parts = methodsOf(findings, robustness);
  const { paragraph, references } = cited(parts.flatMap(({ methods }) => methods));
  const manuscript: Manuscript = {
    title: findings.title,
    methods: parts.map(({ heading, methods }) => ({ heading, text: paragraph(methods) })),
    references: references.map(({ text }) => text),
    tables,
    figures: [],
  };

  const svgs: string[] = [];
  for (const [index, figure] of [...figures, ...ofReruns].entries()) {
    await files.progress?.('Drawing', index / (figures.length + ofReruns.length + 1));
    const sheet = sheetOf(figure.drawing, figure.label);
    // A poster's width would not fit in memory at the usual resolution.
    const dpi = Math.min(DPI, Math.floor(25.4 * Math.sqrt(4e7 / (sheet.widthMm * sheet.heightMm))));
    const png = await printed(sheet, 'png', dpi);
    const path = `${ofReruns.includes(figure) ? 'robustness' : 'paper'}/${figure.name}`;
    await files.write(`${path}.pdf`, await printed(sheet, 'pdf', dpi));
    await files.write(`${path}.png`, png);
    await files.write(`${path}.svg`, sheet.svg);
    manuscript.figures.push({ ...figure, ...sheet, png });
    svgs.push(sheet.svg);
  }

  const office: typeof import('./office.ts') = createRequire(import.meta.url)(packagePath('dist', 'office.cjs'));
  for (const { name, view } of tables) await files.write(`paper/${name}.tsv`, tsvOf(view));
  await files.write('paper/tables.xlsx', await office.workbookOf(tables));
  await files.write('paper/manuscript.docx', await office.manuscriptOf(manuscript));
  await files.write('paper/methods.md', markdownOf(manuscript));
  await files.write('paper/references.bib', references.map(({ key }) => bibtexOf(key)).join('\n'));
  if (reruns) await files.write('robustness/robustness.tsv', ROBUSTNESS_FILE.bytes(reruns));

  const chapters = tables
    .filter(({ view }) => view.id === 'robustness')
    .map(({ name, label, view }) => ({
      heading: 'Robustness',
      text: typeset(robustness?.verdict ?? ''),
      exhibits: [
        ...ofReruns.map((figure) => figureExhibit(figure, 'robustness')),
        { id: name, title: `${label}. ${view.title}`, caption: view.caption, content: view },
      ],
    }));
  const checks = figureChecks(manuscript.figures, svgs);
  const page = projectPage(findings, {
    figures,
    tables,
    robustness: chapters,
    methods: parts.map(({ methods }) => methods),
  });
  await files.write('report.html', reportPage({ ...page, checks: [...page.checks, ...checks] }));
  return { checks };
}

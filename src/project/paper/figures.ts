/** The paper's figures: which there are, and the drawing and caption of each. */

import { counted } from '../../core/text/phrases.ts';
import { inOrder, withPalette } from '../../figures/arrange.ts';
import { withLabels } from '../../figures/looks.ts';
import type { BarsView, Figure, Swatch, View } from '../../figures/model.ts';
import { typeset, withItalics } from '../../figures/styled.ts';
import { stackedBars } from '../../figures/svg/bars.ts';
import { drawingOf, UNITS_PER_MM } from '../../figures/svg/figure.ts';
import type { Drawing } from '../../figures/svg/markup.ts';
import { composed, type PanelSketch, panelLetter } from '../../figures/svg/panels.ts';
import { QUESTIONS } from '../../framework/tool.ts';
import { withoutFlags } from '../../steps/report/wording.ts';
import type { Findings, PopulationLook } from './findings.ts';
import { ancestryBars, chosenK, type Panel, panelNamed, panelsOf } from './panels.ts';

export interface PaperFigure {
  /** Names its files. */
  name: string;
  /** Such as "Figure S1". */
  label: string;
  caption: string;
  drawing: Drawing;
  /** The analyses' own views that it shows. */
  sources: View[];
}

export interface PrintedPanel extends PanelSketch {
  caption: string;
  sources: View[];
}

export const [COLUMN_MM, PAGE_MM] = [85, 170];
/** What journals allow on a page, with room for the caption. */
export const TALLEST_MM = 225;
const MOST_SPECTRA = 4;

/** With the project's names, colours and order, and its symbols set as in print. */
export function forPrint(figure: Figure, populations: (Swatch & Partial<PopulationLook>)[]): Figure {
  const followsTree = figure.kind === 'heat-map' && figure.names.length > 3 && populations[0]?.isUnplaced;
  const order = followsTree ? [] : populations.map(({ name }) => name);
  const view = withLabels(inOrder(withPalette(figure, populations), order), populations);
  const titles = Object.entries(view).flatMap(([key, text]) =>
    key.endsWith('Label') && text ? [[key, typeset(text)]] : [],
  );
  const set: Figure = { ...view, ...Object.fromEntries(titles) };
  if (set.kind !== 'scatter') return set;
  const withShare = (title: string): string =>
    title.replace(/\(([\d.]+)%\)$/, (_, share) => `(${Number(share).toFixed(share < 1 ? 2 : 1)}% of variance)`);
  return { ...set, axisLabels: set.axisLabels.map(withShare).map(typeset), note: set.note && typeset(set.note) };
}

function isWide(figure: Figure): boolean {
  if (figure.kind === 'heat-map') return !figure.groups && figure.names.length > 30;
  if (figure.kind === 'curves') return figure.series.length > 8;
  if (figure.kind === 'bars') return figure.parts !== undefined || figure.bars.length > 20;
  return figure.kind === 'genome' || figure.kind === 'runs';
}

export function sketchOf(figure: Figure): PanelSketch {
  return { isWide: isWide(figure), draw: (width, taller) => drawingOf(figure, width / UNITS_PER_MM, taller) };
}

export function printedPanel({ title, analysis, figures }: Panel, populations: Swatch[]): PrintedPanel {
  const { snps, samples } = analysis.facts;
  // A second analysis of one tool is often of fewer samples.
  const subset =
    analysis.name !== analysis.tool && typeof samples === 'number' ? `${counted(samples, 'sample')} and ` : '';
  const size = typeof snps === 'number' ? `, from ${subset}${counted(snps, 'SNP')}` : '';
  const everyK = ancestryBars(analysis);
  if (!everyK.includes(figures[0] as BarsView)) {
    const view = forPrint(figures[0], populations);
    return {
      ...sketchOf(view),
      sources: figures,
      caption: `${view.title}${size}. ${withoutFlags(view.caption ?? '')}`.trim(),
    };
  }
  const k = chosenK(analysis);
  const stacked = figures.map((figure) => forPrint(figure, populations));
  const colouring = everyK[0].owners?.some(Boolean)
    ? '. A cluster has the colour of the population that has most of it, unless two would look alike'
    : '';
  const tested = analysis.facts.k_tracy_widom;
  const second = typeof tested === 'number' && tested !== k ? `, but the Tracy-Widom test gives K = ${tested}` : '';
  const best = k === undefined ? '' : ` The cross-validation error is lowest at K = ${k}${second}.`;
  return {
    isWide: true,
    sources: figures,
    draw: (width) => stackedBars(stacked as BarsView[], k, width),
    caption: `${title}${size}. Each bar is a sample, divided among the clusters${colouring}.${best}`,
  };
}

export function figureOf(
  name: string,
  panels: readonly PrintedPanel[],
  populations: Swatch[],
  widthMm?: number,
): PaperFigure {
  const palette = populations.map(({ name, label, ...look }) => ({
    ...look,
    name: label && label !== name ? withItalics(label) : name,
  }));
  const at = (mm: number): Drawing => composed(panels, mm * UNITS_PER_MM, palette);
  const fitsColumn = (): boolean =>
    panels.length === 1 && !panels[0].isWide && !at(COLUMN_MM).body.join().includes('…');
  const captions = panels.map(({ caption }, index) =>
    panels.length > 1 ? `(${panelLetter(index)}) ${caption}` : caption,
  );
  const [, number] = /^fig(?:ure)?-?(s?\d+)$/i.exec(name) ?? [];
  return {
    name,
    label: number ? `Figure ${number.toUpperCase()}` : `Figure ${name}`,
    sources: panels.flatMap(({ sources }) => sources),
    caption: typeset(captions.join(' ')),
    drawing: at(widthMm ?? (fitsColumn() ? COLUMN_MM : PAGE_MM)),
  };
}

/** Panels that belong together: those of the main text, and those of the supplement. */
function usualGroups(panels: readonly Panel[]): Panel[][][] {
  const mains = panels.filter(({ id, analysis }) => id === analysis.name);
  // The tables say it better than a figure of one population, or of three bars.
  const isWorthPrinting = ({ analysis, figures: [view] }: Panel): boolean =>
    !view.secondary && !['diversity', 'pop-dist'].includes(analysis.tool);
  const first = (tool: string): Panel[] => mains.filter(({ analysis }) => analysis.tool === tool).slice(0, 1);
  const beside = ([main]: Panel[], kind: Figure['kind']): Panel[] =>
    panels
      .filter(({ analysis, figures }) => analysis === main?.analysis && figures[0] !== main.figures[0])
      .filter(({ figures }) => figures[0].kind === kind)
      .slice(0, 1);
  const printedFor = (main: Panel): Panel[] => {
    if (main.analysis.tool === 'sfs') {
      // One population's spectrum cannot stand for all.
      const spectra = panels
        .filter(({ analysis, figures }) => analysis === main.analysis && figures[0].kind === 'bars')
        .filter((panel) => panel !== main);
      return spectra.length > MOST_SPECTRA ? [] : spectra;
    }
    const isTwin = (other: Panel): boolean => other.analysis.tool !== 'qc' && other.title === main.title;
    return main.analysis.tool === 'qc' && mains.some(isTwin) ? beside([main], 'scatter') : [main];
  };
  const [map, pca, ancestry, distances] = ['map', 'pca', 'ancestry', 'pop-dist'].map(first);
  const errors = beside(ancestry, 'curves');
  // The second place in the first row goes to the best that there is.
  const opening = [...map, ...pca, ...errors, ...first('ind-dist'), ...beside(pca, 'bars')].slice(0, 2);
  const hasTree = distances.some(({ figures: [view] }) => view.kind === 'heat-map' && view.names.length > 3);
  const leading = [[...opening, ...ancestry], hasTree ? [...distances, ...beside(distances, 'tree')] : []];
  const rest = [...mains.filter(isWorthPrinting).flatMap(printedFor), ...errors].filter(
    (panel) => !leading.flat().includes(panel),
  );
  const isMain = ({ analysis: { question, tool } }: Panel): boolean =>
    tool !== 'sfs' && ['History', 'Selection', 'Geography'].includes(question);
  const byQuestion = (some: Panel[]): Panel[][] =>
    QUESTIONS.map((question) => some.filter(({ analysis }) => analysis.question === question));
  return [[...leading, ...byQuestion(rest.filter(isMain))], byQuestion(rest.filter((panel) => !isMain(panel)))];
}

/** Each group is a figure, or as many as it takes to keep each on a page. */
function usualPlans(panels: readonly Panel[], populations: Swatch[]): Findings['figures'] {
  const fitsPage = (some: Panel[]): boolean =>
    figureOf(
      '',
      some.map((panel) => printedPanel(panel, populations)),
      populations,
    ).drawing.height <=
    TALLEST_MM * UNITS_PER_MM;
  return usualGroups(panels).flatMap((groups, part) =>
    groups
      .flatMap((group) => {
        const pages: Panel[][] = [];
        for (const panel of group) {
          const last = pages.at(-1);
          if (last && fitsPage([...last, panel])) last.push(panel);
          else pages.push([panel]);
        }
        return pages;
      })
      .map((page, index) => ({ name: `figure-${part > 0 ? 's' : ''}${index + 1}`, panels: page.map(({ id }) => id) })),
  );
}

/** Those that peas.yaml names, or else the usual set. */
export function figurePlans({
  analyses,
  figures,
  populations,
}: Pick<Findings, 'analyses' | 'figures' | 'populations'>): Findings['figures'] {
  return figures.length > 0 ? figures : usualPlans(panelsOf(analyses), populations);
}

export function paperFigures(findings: Findings): PaperFigure[] {
  const [panels, { populations }] = [panelsOf(findings.analyses), findings];
  return figurePlans(findings).map(({ name, panels: ids, widthMm }) => {
    const printed = ids.map((id) => printedPanel(panelNamed(panels, id, name), populations));
    return figureOf(name, printed, populations, widthMm);
  });
}

/** The screens that open from a project's. */
import { basename } from 'node:path';
import type { ReactNode } from 'react';
import type { Place } from '../routes.tsx';
import type { Route, Workbench } from '../workbench.ts';
import { FiguresPage } from './figures.tsx';
import { AddPage, AnalysisForm, FiltersForm, RobustnessForm, RunningForm } from './forms.tsx';
import { PopulationsPage } from './populations.tsx';
import { ProjectScreen } from './project-screen.tsx';
import { ResultsPage } from './results.tsx';
import { SamplesPage } from './samples.tsx';
import type { OpenProject, Snapshot } from './use-project.ts';

export type Page =
  | { kind: 'populations' | 'filters' | 'figures' | 'paper' | 'add' | 'running' }
  | { kind: 'samples'; marked?: string[] }
  /** Without a name, it is added. */
  | { kind: 'analysis'; tool: string; name?: string }
  | { kind: 'results'; row: string; title: string };

export interface PageProps {
  open: OpenProject;
  snapshot: Snapshot;
}

const SAVED = 'Enter writes the changes into peas.yaml, and Esc leaves it as it is.';
const AT_ONCE = 'Each change goes into peas.yaml at once, and u undoes it.';

function pageOf(page: Page, props: PageProps, { toolNamed }: Workbench): [title: string, about: string, ReactNode] {
  switch (page.kind) {
    case 'samples': {
      const screen = <SamplesPage {...props} marked={page.marked} />;
      return [
        'Samples',
        'Flagged samples come first. Leaving writes your edits, with their reasons, into peas.yaml.',
        screen,
      ];
    }
    case 'populations': {
      const screen = <PopulationsPage {...props} />;
      return ['Populations', `Their names, order and colours hold in every table and figure. ${AT_ONCE}`, screen];
    }
    case 'filters': {
      const screen = <FiltersForm {...props} />;
      return [
        'Filters',
        `They hold for every analysis. Those on allele frequency spare diversity and spectra. ${SAVED}`,
        screen,
      ];
    }
    case 'figures': {
      const screen = <FiguresPage {...props} />;
      return ['Figures', `The figures of the paper, each of lettered panels. ${AT_ONCE}`, screen];
    }
    case 'paper': {
      const screen = <RobustnessForm {...props} />;
      return ['Robustness', `The paper repeats the main results with one filter changed at a time. ${SAVED}`, screen];
    }
    case 'add': {
      const screen = <AddPage />;
      return ['Add an analysis', 'Type to search. One analysis may be added twice, with other settings.', screen];
    }
    case 'running': {
      const screen = <RunningForm {...props} />;
      return ['How it runs', 'These are remembered for every later run of a project.', screen];
    }
    case 'analysis': {
      const tool = toolNamed(page.tool);
      const screen = <AnalysisForm {...props} tool={tool} name={page.name} />;
      return [tool.title, `${tool.purpose}. ${SAVED}`, screen];
    }
    case 'results': {
      const screen = <ResultsPage {...props} id={page.row} />;
      return [page.title, 'The results of the last run. Enter goes from one main result to the next.', screen];
    }
  }
}

export function projectPlace({ page, starts }: Route & { screen: 'project' }, workbench: Workbench): Place {
  const open = workbench.project as OpenProject;
  const [title, about, screen] =
    page && open.snapshot
      ? pageOf(page, { open, snapshot: open.snapshot }, workbench)
      : [
          `Project ${basename(open.folder)}`,
          'A step is up to date (✓), out of date (○), running (▸), skipped (–) or failed (×); ! counts its warnings. Your decisions are kept in peas.yaml, which you may also change in an editor. A run goes on if you quit or lose the connection.',
          <ProjectScreen key={open.folder} {...{ open, starts }} />,
        ];
  return { title, about, screen, showsData: !page };
}

import { createContext, useContext } from 'react';
import type { Failure } from '../core/errors.ts';
import type { Size } from '../figures/text/line.ts';
import type { RunRequest, Tool } from '../framework/tool.ts';
import type { OpenData } from './data/open-data.ts';
import type { JobWatch } from './jobs/use-jobs.ts';
import type { Page } from './project/pages.tsx';
import type { OpenProject } from './project/use-project.ts';
import type { Settings } from './settings.ts';

export type Route =
  | { screen: 'home' }
  | { screen: 'jobs' }
  | { screen: 'new-project' }
  /** Without a page, the project's own screen. With `starts`, it runs at once. */
  | { screen: 'project'; page?: Page; starts?: boolean }
  | { screen: 'open'; data?: OpenData; from?: 'files' | 'populations' }
  /** With `onAgain`, it offers to repeat the analysis that it was opened from. */
  | { screen: 'samples'; data: OpenData; marked?: string[]; onAgain?(data: OpenData): void }
  | { screen: 'record'; path: string }
  /** Without a request, the form starts from the open data and the values that were used last. */
  | { screen: 'form'; tool: string; request?: RunRequest }
  | { screen: 'wizard'; wizard: string; preset?: RunRequest }
  /** With `onFailure`, a failure goes back to the screen that started the job. */
  | { screen: 'job'; id: string; onFailure?(failure: Failure, tool: string): void };

/** What every screen can reach. */
export interface Workbench {
  tools: Tool[];
  toolNamed(name: string): Tool;
  /** Whether jobs can be sent to Slurm. */
  slurm: boolean;
  data: OpenData | undefined;
  setData(data: OpenData | undefined): void;
  /** Sets the data, also in the forms and wizards that have the same files. */
  adopt(data: OpenData): void;
  adopted: OpenData | undefined;
  /** For the files from the command line. */
  isFindingPopulations: boolean;
  settings: Settings;
  remember(change: (settings: Settings) => Partial<Settings>): void;
  /** What stood in forms and wizards when they were left, so that Esc discards nothing. Not kept beyond this run. */
  drafts: Map<string, unknown>;
  jobs: JobWatch;
  project: OpenProject | undefined;
  /** Makes it the first screen, and its folder the one that the workbench works in. */
  openProject(folder: string, starts?: boolean): void;
  go(route: Route): void;
  back(): void;
  home(): void;
  quit(): void;
}

export const WorkbenchContext = createContext<Workbench | undefined>(undefined);

export function useWorkbench(): Workbench {
  return useContext(WorkbenchContext) as Workbench;
}

export const RoomContext = createContext<Size>({ width: 78, height: 20 });

/** The room that a screen may fill. */
export function useRoom(): Size {
  return useContext(RoomContext);
}

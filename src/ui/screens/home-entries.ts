import { basename, resolve } from 'node:path';
import { sum } from 'd3-array';
import { duration } from '../../core/text/phrases.ts';
import type { Style } from '../../figures/text/line.ts';
import { isActive } from '../../framework/background/job.ts';
import type { Tool } from '../../framework/tool.ts';
import { isProjectFolder } from '../../project/file/document.ts';
import { dataAtHand, isProjectSet } from '../data/open-data.ts';
import { readFolder } from '../data/paths.ts';
import { isNews, jobName, STATE_STYLES, savedAs, stateText } from '../jobs/describe.ts';
import { WIZARDS } from '../wizards/catalog.ts';
import type { Route, Workbench } from '../workbench.ts';

const MOST_JOBS = 3;
const MOST_RECENT = 2;
const MOST_PROJECTS = 3;
const MOST_FOLDERS_TRIED = 200;

export interface HomeEntry {
  /** Stays the same while entries come and go around it. */
  id: string;
  section: string;
  title: string;
  about: string;
  style?: Style;
  /** What a search finds it by, besides its title and purpose. */
  words: string[];
  tool?: Tool;
  /** Absent for a group of tools, which opens in place. */
  route?: Route;
  /** The folder of a project, which opens in place of a route. */
  project?: string;
  /** The group that a tool is listed under. */
  within?: string;
}

function jobEntries({ jobs, settings }: Workbench): HomeEntry[] {
  const shown = jobs.all.filter((job) => isActive(job) || isNews(job, settings)).slice(0, MOST_JOBS);
  return shown.map((job) => ({
    id: `job ${job.id}`,
    section: 'Jobs',
    title: `${jobName(job)}: ${stateText(job)}`,
    about: `${savedAs(job)} · ${job.finished === undefined ? job.stage : `${duration(Date.now() - job.finished)} ago`}`,
    style: STATE_STYLES[job.state],
    words: ['job'],
    route: { screen: 'job', id: job.id },
  }));
}

function dataEntries({ data, settings }: Workbench): HomeEntry[] {
  const common = { section: 'Data', words: ['open', 'load'] };
  const title = data ? 'Open other files…' : 'Open files…';
  const browse: HomeEntry = {
    ...common,
    id: 'open',
    title,
    about: 'Genotypes in any format, or a run.json',
    route: { screen: 'open' },
  };
  if (data) {
    const samples: HomeEntry = {
      id: 'samples',
      section: 'Data',
      title: 'Samples',
      about: 'Find odd ones; leave out, relabel, merge',
      words: ['edit', 'remove', 'drop', 'rename', 'outlier', 'mislabelled', 'populations'],
      route: isProjectSet(data) ? { screen: 'project', page: { kind: 'samples' } } : { screen: 'samples', data },
    };
    return [samples, browse];
  }
  const atHand = dataAtHand({ ...settings, recent: settings.recent.slice(0, MOST_RECENT) }).map(
    ({ title, about, data }): HomeEntry => ({
      ...common,
      id: data.inputs.join(),
      title,
      about,
      route: { screen: 'open', data },
    }),
  );
  return [browse, ...atHand];
}

/** In this folder, or in those that it holds. */
export function projectsAtHand(): string[] {
  const folders = (readFolder('./') ?? []).filter((entry) => entry.isFolder).slice(0, MOST_FOLDERS_TRIED);
  return ['.', ...folders.map(({ name }) => name)].filter(isProjectFolder).slice(0, MOST_PROJECTS);
}

export function homeEntries(workbench: Workbench, projects: string[]): HomeEntry[] {
  const ofProjects = { section: 'Projects', words: ['project', 'paper'] };
  const start: HomeEntry = {
    ...ofProjects,
    id: 'new project',
    section: 'Step by step',
    title: 'Start a project',
    about: 'From a file to the figures of a paper',
    route: { screen: 'new-project' },
  };
  const existing = projects.map((project): HomeEntry => {
    const about = project === '.' ? 'The project in this folder' : `The project in ${project}/`;
    return { ...ofProjects, id: `project ${project}`, title: basename(resolve(project)), about, project };
  });
  const wizards = WIZARDS.map(
    ({ name, title, purpose, keywords }): HomeEntry => ({
      id: `wizard ${name}`,
      section: 'Step by step',
      title,
      about: purpose,
      words: ['wizard', ...keywords],
      route: { screen: 'wizard', wizard: name },
    }),
  );
  const tools = workbench.tools.map(
    (tool): HomeEntry => ({
      id: tool.name,
      section: tool.group,
      title: tool.title,
      about: tool.purpose,
      words: [tool.name, ...tool.keywords],
      tool,
      route: { screen: 'form', tool: tool.name },
    }),
  );
  return [...jobEntries(workbench), start, ...wizards, ...existing, ...dataEntries(workbench), ...tools];
}

/** Each group of tools as one line, with its tools under it while it is the open one. */
export function folded(entries: HomeEntry[], open: string | undefined): HomeEntry[] {
  const groups = [...new Set(entries.flatMap(({ tool }) => tool?.group ?? []))];
  const listed = groups.flatMap((group): HomeEntry[] => {
    const own = entries.filter(({ tool }) => tool?.group === group);
    const about = group === open ? '' : own.map(({ id }) => id).join(' ');
    const heading = { id: group, section: 'Tools', title: `${group === open ? '▼' : '▸'} ${group}`, about, words: [] };
    return [heading, ...(group === open ? own.map((entry) => ({ ...entry, section: 'Tools', within: group })) : [])];
  });
  return [...entries.filter(({ tool }) => !tool), ...listed];
}

/** POP_dis, pop-dis and popdis are one word. */
const bare = (text: string): string => text.toLowerCase().replace(/[-_.]/g, '');

function closeness({ title, about, words, tool }: HomeEntry, term: string): number {
  const names = words.map(bare);
  const prose = bare(`${title} ${about}`);
  const ways = [
    tool !== undefined && [tool.name, title].some((name) => bare(name) === term),
    tool !== undefined && names.includes(term),
    names.some((name) => name.startsWith(term)),
    prose.split(/[\s,:]+/).some((word) => word.startsWith(term)),
    term.length > 2 && `${names.join(' ')} ${prose}`.includes(term),
  ];
  // Of two tools with one keyword, the one that lists it earlier is more about it.
  const place = Math.max(0, names.indexOf(term)) / 100;
  return ways.includes(true) ? ways.indexOf(true) + place : Infinity;
}

/** The entries that fit every word of the query, the closest first. */
export function searched(entries: HomeEntry[], query: string): HomeEntry[] {
  const terms = bare(query).split(/\s+/).filter(Boolean);
  if (terms.length === 0) return entries;
  return entries
    .map((entry) => ({ entry, distance: sum(terms, (term) => closeness(entry, term)) }))
    .filter(({ distance }) => distance < Infinity)
    .sort((a, b) => a.distance - b.distance)
    .map(({ entry }) => ({ ...entry, section: 'Found' }));
}

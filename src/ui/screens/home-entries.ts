import { duration } from '../../core/text/duration.ts';
import type { Style } from '../../figures/text/line.ts';
import { isActive } from '../../framework/background/job.ts';
import type { Tool } from '../../framework/tool.ts';
import { dataAtHand } from '../data/open-data.ts';
import { isNews, STATE_STYLES, stateText } from '../jobs/describe.ts';
import { WIZARDS } from '../wizards/catalog.ts';
import type { Route, Workbench } from '../workbench.ts';

const MOST_JOBS = 3;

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
  route: Route;
}

function jobEntries({ jobs, settings }: Workbench): HomeEntry[] {
  const shown = jobs.all.filter((job) => isActive(job) || isNews(job, settings)).slice(0, MOST_JOBS);
  return shown.map((job) => ({
    id: `job ${job.id}`,
    section: 'Jobs',
    title: `${job.request.tool}: ${stateText(job)}`,
    about: `${job.out} · ${job.finished === undefined ? job.stage : `${duration(Date.now() - job.finished)} ago`}`,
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
    about: 'VCF, PLINK, PEAS, HapMap or phased haplotypes',
    route: { screen: 'open' },
  };
  if (data) return [browse];
  const atHand = dataAtHand(settings).map(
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

export function homeEntries(workbench: Workbench): HomeEntry[] {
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
  return [...jobEntries(workbench), ...wizards, ...dataEntries(workbench), ...tools];
}

/** POP_dis, pop-dis and popdis are one word. */
const bare = (text: string): string => text.toLowerCase().replace(/[-_.]/g, '');

function closeness({ title, about, words, tool }: HomeEntry, term: string): number {
  const names = words.map(bare);
  const prose = bare(`${title} ${about}`);
  const ways = [
    tool !== undefined && bare(tool.name) === term,
    tool !== undefined && names.includes(term),
    names.some((name) => name.startsWith(term)),
    prose.split(/[\s,:]+/).some((word) => word.startsWith(term)),
    term.length > 2 && `${names.join(' ')} ${prose}`.includes(term),
  ];
  return ways.includes(true) ? ways.indexOf(true) : Infinity;
}

/** The entries that fit every word of the query, the closest first. */
export function searched(entries: HomeEntry[], query: string): HomeEntry[] {
  const terms = bare(query).split(/\s+/).filter(Boolean);
  if (terms.length === 0) return entries;
  return entries
    .map((entry) => ({ entry, distance: terms.reduce((sum, term) => sum + closeness(entry, term), 0) }))
    .filter(({ distance }) => distance < Infinity)
    .sort((a, b) => a.distance - b.distance)
    .map(({ entry }) => ({ ...entry, section: 'Found' }));
}

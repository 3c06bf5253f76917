import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import type { BackgroundJob } from '../framework/background/job.ts';
import { hasSlurm, listJobs } from '../framework/background/jobs.ts';
import { demoRequest, type WorkbenchStart } from '../framework/demo.ts';
import { isRunRecord } from '../framework/recorded-run.ts';
import { allTools } from '../framework/registry.ts';
import type { Tool } from '../framework/tool.ts';
import { projectSet, withRecent } from './data/open-data.ts';
import { useOverview } from './data/overview.ts';
import { useOpenData } from './data/use-open-data.ts';
import { useJobs } from './jobs/use-jobs.ts';
import { ALWAYS_KEYS, NAVIGATION_KEYS } from './keys/groups.ts';
import type { OfferedBinding } from './keys/keyboard.ts';
import { useKeyboard, useKeys } from './keys/use-keys.tsx';
import { useProject } from './project/use-project.ts';
import { placeOf } from './routes.tsx';
import { HelpScreen } from './screens/help-screen.tsx';
import { QuitQuestion } from './screens/quit-question.tsx';
import { changeSettings, readSettings } from './settings.ts';
import { useTerminal } from './terminal.ts';
import { FRAME_COLUMNS, FRAME_ROWS, Frame } from './widgets/frame.tsx';
import { Lines } from './widgets/lines.tsx';
import { Covered } from './widgets/question.tsx';
import { paragraph } from './widgets/text.ts';
import { RoomContext, type Route, type Workbench, WorkbenchContext } from './workbench.ts';

const LEAST_COLUMNS = 60;
const LEAST_ROWS = 16;

/** What is read before the first frame. */
export interface Surroundings {
  tools: Tool[];
  jobs: BackgroundJob[];
  slurm: boolean;
}

export async function readSurroundings(): Promise<Surroundings> {
  return { tools: await allTools(), jobs: await listJobs(), slurm: hasSlurm() };
}

export interface AppProps extends Surroundings, Pick<WorkbenchStart, 'files' | 'demo' | 'project'> {
  /** Told of the jobs that are left running. */
  onQuit(running: BackgroundJob[]): void;
  /** Told of the folder of each project that is opened. */
  onProject?(folder: string): void;
  /** Told of all jobs whenever they change. */
  onJobs?(jobs: BackgroundJob[]): void;
  onRedraw?(): void;
  onSuspend?(): void;
}

type Stack = { key: number; route: Route }[];

/** A project's paths start at its folder, and so do those that are typed into its forms. */
function enter(folder: string): string {
  process.chdir(folder);
  return process.cwd();
}

function firstStack(demo: boolean | undefined, records: string[], isOfProject: boolean): Stack {
  if (isOfProject) return [{ key: 0, route: { screen: 'project', starts: demo } }];
  const guided: Route[] = demo ? [{ screen: 'wizard', wizard: 'tree', preset: demoRequest() }] : [];
  return [{ screen: 'home' } as const, ...guided, ...records.map((path) => ({ screen: 'record', path }) as const)].map(
    (route, key) => ({ key, route }),
  );
}

/** A stack of screens in one frame. Those underneath stay mounted, which is why going back loses nothing. */
export function App({ files, demo, tools, slurm, onQuit, onRedraw, onSuspend, ...props }: AppProps): ReactNode {
  const { columns, rows } = useTerminal();
  const keyboard = useKeyboard();
  const [folder, setFolder] = useState(() => props.project && enter(props.project));
  const [stack, setStack] = useState(() => firstStack(demo, files.filter(isRunRecord), folder !== undefined));
  const lastKey = useRef(stack.length);
  const opened = useOpenData(files.filter((file) => !isRunRecord(file)));
  const [settings, setSettings] = useState(readSettings);
  const [drafts] = useState(() => new Map<string, unknown>());
  const [help, setHelp] = useState<OfferedBinding[]>();
  // The question stays as it was asked, even if its jobs end meanwhile.
  const [quitting, setQuitting] = useState<BackgroundJob[]>();
  const isAsking = quitting !== undefined;
  const jobs = useJobs(props.jobs);
  const project = useProject(folder, jobs);
  // The sets are on disk once the data step has run, and a project's own screen always leads back to them.
  const ownData = project?.snapshot?.status.steps[0].finished ? projectSet('all') : undefined;
  const data = project && stack.length === 1 ? ownData : (opened.data ?? ownData);

  useEffect(() => props.onJobs?.(jobs.all));
  useEffect(() => void (folder && props.onProject?.(folder)));
  useEffect(() => void (project && stack.length === 1 && opened.setData(undefined)));

  const leave = (): void => onQuit(jobs.active);
  const workbench: Workbench = {
    ...{ tools, slurm, settings, drafts, jobs, ...opened, data, project },
    adopt(changed) {
      opened.adopt(changed);
      workbench.remember((kept) => withRecent(kept, changed));
    },
    toolNamed: (name) => tools.find((tool) => tool.name === name) as Tool,
    remember: (change) => setSettings(changeSettings(settings, change)),
    openProject(place, starts) {
      const key = ++lastKey.current;
      setFolder(enter(place));
      drafts.clear();
      setStack([{ key, route: { screen: 'project', starts } }]);
    },
    go(route) {
      const key = ++lastKey.current;
      setStack((screens) => [...screens, { key, route }]);
    },
    back: () => setStack((screens) => screens.slice(0, Math.max(1, screens.length - 1))),
    home: () => setStack((screens) => screens.slice(0, 1)),
    quit: () => (jobs.active.length === 0 || quitting ? leave() : setQuitting(jobs.active)),
  };

  // Files from the command line that are broken or ambiguous are dealt with first.
  const givenFailure = useOverview(!project && stack.length === 1 && lastKey.current === 1 ? data : undefined).failure;
  useEffect(() => {
    if (givenFailure) workbench.go({ screen: 'open', data });
  });

  const isTooSmall = columns < LEAST_COLUMNS || rows < LEAST_ROWS;
  const top = stack[stack.length - 1].route;
  useKeys(
    ALWAYS_KEYS,
    {
      help: !help && !isAsking && (() => setHelp(keyboard.bindings())),
      redraw: onRedraw,
      suspend: onSuspend,
      quit: isTooSmall ? leave : workbench.quit,
    },
    { first: true },
  );
  useKeys(
    NAVIGATION_KEYS,
    {
      back: workbench.back,
      home: workbench.home,
      jobs: top.screen !== 'jobs' && (() => workbench.go({ screen: 'jobs' })),
      quit: workbench.quit,
    },
    {
      active: stack.length > 1 && !help && !isAsking && !isTooSmall,
      hints: top.screen === 'job' ? { home: 'home' } : {},
    },
  );

  const room = useMemo(
    () => ({
      width: Math.max(columns, LEAST_COLUMNS) - FRAME_COLUMNS,
      height: Math.max(rows, LEAST_ROWS) - FRAME_ROWS,
    }),
    [columns, rows],
  );
  const places = stack.map(({ route }) => placeOf(route, workbench));
  const { about, showsData } = places[places.length - 1];
  const trail = [...places.slice(places.length > 1 ? 1 : 0).map(({ title }) => title), ...(help ? ['Help'] : [])];
  const overlay = quitting ? (
    <QuitQuestion
      jobs={jobs.active.length > 0 ? jobs.active : quitting}
      onQuit={onQuit}
      onStay={() => setQuitting(undefined)}
    />
  ) : (
    help && <HelpScreen about={about} bindings={help} onClose={() => setHelp(undefined)} />
  );
  const notice = `The window is too small: ${columns}x${rows}. PEAS needs ${LEAST_COLUMNS}x${LEAST_ROWS}. Enlarge it, or quit with ctrl-c.`;

  return (
    <WorkbenchContext value={workbench}>
      <RoomContext value={room}>
        <Covered by={isTooSmall && <Lines lines={paragraph(notice, Math.max(1, columns - 1))} width={columns} />}>
          <Frame trail={trail} data={showsData ? data : undefined}>
            <Covered by={overlay}>
              {stack.map(({ key }, index) => (
                <Covered key={key} when={index < stack.length - 1}>
                  {places[index].screen}
                </Covered>
              ))}
            </Covered>
          </Frame>
        </Covered>
      </RoomContext>
    </WorkbenchContext>
  );
}

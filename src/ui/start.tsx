import { render } from 'ink';
import { type ReactNode, useEffect, useState } from 'react';
import type { Abilities } from '../figures/text/line.ts';
import { abilitiesOf } from '../figures/text/line.ts';
import type { BackgroundJob } from '../framework/background/job.ts';
import type { WorkbenchStart } from '../framework/demo.ts';
import { App, readSurroundings } from './app.tsx';
import { farewell } from './jobs/describe.ts';
import { Keyboard } from './keys/keyboard.ts';
import { KeyboardProvider } from './keys/use-keys.tsx';
import { Painter, PassedKeys, type Terminal, TerminalContext } from './terminal.ts';

const { stdin, stdout } = process;
/** Cancelled previews get this long to remove their temporary files. */
const TIDYING_MS = 1500;
const EXIT_STATUS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

function Resizing({ abilities, children }: { abilities: Abilities; children: ReactNode }): ReactNode {
  const measure = (): Terminal => ({ ...abilities, columns: stdout.columns || 80, rows: stdout.rows || 24 });
  const [terminal, setTerminal] = useState(measure);
  useEffect(() => {
    const resized = (): void => setTerminal(measure());
    stdout.on('resize', resized);
    return () => void stdout.off('resize', resized);
  });
  return <TerminalContext value={terminal}>{children}</TerminalContext>;
}

/** Runs the workbench until it is quit or its terminal goes away, and leaves the terminal as it was. */
export async function startWorkbench({ files, ascii, demo, project }: WorkbenchStart): Promise<void> {
  const surroundings = await readSurroundings();
  const abilities = abilitiesOf(true, ascii);
  const painter = new Painter(stdout, abilities);
  const keyboard = new Keyboard();
  const [started, shellFolder] = [Date.now(), process.cwd()];
  let opened: string | undefined;
  const jobs: Record<'all' | 'running', BackgroundJob[]> = { all: [], running: [] };

  const takeOver = (): void => {
    stdin.setRawMode(true);
    painter.takeOver();
  };
  const handBack = (): void => {
    painter.handBack();
    stdin.setRawMode(false);
  };
  const suspend = (): void => {
    handBack();
    // To the whole foreground group, as the terminal itself would send it. This returns after fg.
    process.kill(0, 'SIGTSTP');
    takeOver();
  };
  const stop = (): void => ink.unmount();

  stdin.on('error', stop).on('end', stop).setEncoding('utf8').on('data', keyboard.receive);
  process.on('exit', handBack);
  takeOver();
  stdout.on('resize', () => {
    painter.emit('resize');
    painter.repaint();
  });
  for (const [signal, status] of Object.entries(EXIT_STATUS)) {
    process.on(signal, () => {
      process.exitCode = status;
      stop();
    });
  }

  const ink = render(
    <Resizing abilities={abilities}>
      <KeyboardProvider keyboard={keyboard}>
        <App
          {...{ ...surroundings, files, demo, project }}
          onProject={(folder) => {
            opened = folder;
          }}
          onRedraw={() => painter.repaint()}
          onSuspend={suspend}
          onJobs={(all) => {
            jobs.all = all;
          }}
          onQuit={(running) => {
            jobs.running = running;
            stop();
          }}
        />
      </KeyboardProvider>
    </Resizing>,
    {
      stdout: painter as unknown as NodeJS.WriteStream,
      stdin: new PassedKeys() as unknown as NodeJS.ReadStream,
      exitOnCtrlC: false,
      patchConsole: false,
      maxFps: 30,
    },
  );
  try {
    await ink.waitUntilExit();
  } finally {
    handBack();
    stdin.pause();
    if (opened) process.chdir(shellFolder);
    stdout.write(farewell(jobs.all, jobs.running, surroundings.tools, started, opened));
    setTimeout(() => process.exit(), TIDYING_MS).unref();
  }
}

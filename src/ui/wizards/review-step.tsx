import { dirname } from 'node:path';
import { Box } from 'ink';
import { type ReactNode, useState } from 'react';
import { type Failure, toFailure } from '../../core/errors.ts';
import { packagePath, VERSION } from '../../core/installation.ts';
import { forShell } from '../../core/text/escape.ts';
import { faint, type Line } from '../../figures/text/line.ts';
import { saveBeside } from '../jobs/result-folder.ts';
import { WIZARD_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { Menu } from '../widgets/menu.tsx';
import { ACCENT, failureLines, GOOD, marked, paragraph } from '../widgets/text.ts';
import { useRoom } from '../workbench.ts';

/** It runs from any folder, also where `peas` is not on the PATH. */
export function scriptText(title: string, commands: string[]): string {
  const installed = [process.execPath, packagePath('dist', 'peas.cjs')].map(forShell).join(' ');
  return [
    '#!/bin/sh',
    `# ${title}, saved by PEAS Workbench ${VERSION}.`,
    '# Flags given to this script, such as --force, go to each command.',
    'set -e',
    `command -v peas >/dev/null || peas() { ${installed} "$@"; }`,
    `cd ${forShell(process.cwd())}`,
    '',
    ...commands.map((command) => `${command} "$@"`),
    '',
  ].join('\n');
}

function saveScript(prefix: string, text: string): string {
  return saveBeside(prefix, '.sh', text, 0o777);
}

interface ReviewProps {
  plan: string;
  commands: string[];
  script: string;
  out: string;
  isOnSlurm: boolean;
  failure?: Failure;
  onRun(): void;
  onOptions(): void;
  onBack(): void;
}

export function ReviewStep({
  plan,
  commands,
  script,
  out,
  isOnSlurm,
  failure,
  onRun,
  onOptions,
  onBack,
}: ReviewProps): ReactNode {
  const { width, height } = useRoom();
  const [saved, setSaved] = useState<{ script: string; path?: string; failure?: Failure }>();
  const save = (): void => {
    try {
      setSaved({ script, path: saveScript(out, script) });
    } catch (error) {
      setSaved({ script, failure: toFailure(error) });
    }
  };
  useKeys(WIZARD_KEYS, { save });

  const options = [
    {
      label: isOnSlurm ? 'Submit to Slurm' : 'Run',
      about: `results go to ${out.includes('/') ? `${dirname(out)}/` : `${out}.*`}`,
      onChoose: onRun,
    },
    { label: 'Save as a shell script', about: 'to run later, or to keep with the results', onChoose: save },
    { label: 'Change how it runs', about: 'output name, place, threads, seed', onChoose: onOptions },
  ];
  const outcome = saved?.script === script ? saved : undefined;
  const trouble = outcome ? outcome.failure : failure;
  const success = outcome?.path ? paragraph(`Saved. Run it with: sh ${forShell(outcome.path)}`, width, GOOD) : [];
  const told = trouble ? failureLines(trouble, width, height - options.length - 3) : success;
  const room = height - options.length - 1 - (told.length > 0 ? told.length + 1 : 0);
  const listed = commands.flatMap((command) => marked('$', command, width, ACCENT));
  const planned: Line[] = [...paragraph(plan, Math.min(width, 100)), []];
  const whole = planned.length + listed.length <= room ? [...planned, ...listed] : listed;
  const above = whole.length > room ? [...whole.slice(0, room - 1), faint('  … the script has the rest')] : whole;
  return (
    <Box flexDirection="column">
      <Lines lines={[...above, []]} width={width} />
      <Menu options={options} height={options.length} onBack={onBack} />
      <Lines lines={told.length > 0 ? [[], ...told] : []} width={width} />
    </Box>
  );
}

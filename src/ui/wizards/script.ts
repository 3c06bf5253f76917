import { packagePath, VERSION } from '../../core/installation.ts';
import { forShell } from '../../core/text/escape.ts';
import { saveBeside } from '../jobs/result-folder.ts';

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

export function saveScript(prefix: string, text: string): string {
  return saveBeside(prefix, '.sh', text, 0o777);
}

import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { usageError } from '../core/errors.ts';
import { VERSION } from '../core/installation.ts';
import { quoted } from '../core/text/phrases.ts';
import { allTools, TOOL_NAMES, toolNamed } from '../framework/registry.ts';
import type { Tool } from '../framework/tool.ts';
import { addCommand, COMMAND_NAMES } from './registry.ts';
import { addToolCommand } from './tool-command.ts';
import { hasTerminal, openWorkbench } from './workbench.ts';

function emptyProgram(): Command {
  return new Command('peas')
    .description('A terminal workbench for SNP data. Without a command it opens the workbench, on a project or FILEs.')
    .usage('[DIR | FILE... | COMMAND [flags]]')
    .version(VERSION)
    .helpOption('-h, --help', 'Show this help.')
    .helpCommand(false)
    .configureOutput({ outputError() {} })
    .exitOverride();
}

/** The program with every command, or with only the one that is about to run. */
export async function buildProgram(only?: string): Promise<Command> {
  const program = emptyProgram();
  if (only === undefined) {
    for (const tool of await allTools()) addToolCommand(program, tool);
    program.commandsGroup('Other commands:');
    for (const name of COMMAND_NAMES) await addCommand(program, name);
    program
      .option('--ascii', 'Draw in ASCII only.')
      .addHelpText('after', '\nRun peas help COMMAND for its flags, an example and its outputs.');
  } else if (TOOL_NAMES.includes(only)) addToolCommand(program, await toolNamed(only));
  else await addCommand(program, only);
  return program;
}

async function openFiles(files: string[], ascii: boolean): Promise<void> {
  // Not at the top, since it loads the validator of stored files, which a tool does not need.
  const { PROJECT_FILE } = await import('../project/project.ts');
  const [place = '.'] = files;
  const folder = basename(place) === PROJECT_FILE ? dirname(place) : place;
  const project = files.length < 2 && existsSync(join(folder, PROJECT_FILE)) ? folder : undefined;
  if (hasTerminal()) return openWorkbench({ files: project ? [] : files, project, ascii });
  if (project) return (await import('./commands/status.ts')).showStatus(project, { ascii });
  if (files.length > 0) throw usageError(`The workbench needs a terminal. Try: peas info ${files.join(' ')}`);
  (await buildProgram()).outputHelp();
}

/** Stops with the tools that a word describes. Where there are none, the parser suggests a name that is spelled alike. */
async function suggestTools(word: string): Promise<void> {
  const bare = (text: string): string => text.toLowerCase().replace(/[-_.]/g, '');
  const tools = await allTools();
  const words = ({ name, keywords, title, purpose }: Tool): string[] =>
    [name, ...keywords, ...[name, ...keywords, title, purpose].flatMap((text) => text.split(/[ ,-]+/))].map(bare);
  const found = word.length > 1 ? tools.filter((tool) => words(tool).includes(bare(word))).slice(0, 5) : [];
  if (found.length === 0) return;
  const list = found.map(({ name, purpose }) => `peas ${name} (${purpose})`).join('; ');
  throw usageError(`There is no command ${quoted(word)}. For that, try: ${list}.`);
}

export async function runProgram(words: string[]): Promise<void> {
  const [first] = words;
  if (first === 'help' && !existsSync(first)) return runProgram([...words.slice(1, 2), '--help']);
  const isCommand = [...TOOL_NAMES, ...COMMAND_NAMES].includes(first);
  const files = words.filter((word) => word !== '--ascii' && word !== '--debug');
  const isFile = (word: string): boolean => ['', '.bed', '.ped', '.inp'].some((ending) => existsSync(word + ending));
  if (!isCommand && files.every(isFile)) return openFiles(files, words.includes('--ascii'));
  const absent = isCommand ? undefined : files.find((word) => !isFile(word) && /^[^-].*[./]|^[./]/.test(word));
  if (absent && (isFile(first) || absent === first)) throw usageError('no such file or command.', { file: absent });
  if (!isCommand && /^\w/.test(first)) await suggestTools(first);

  try {
    await (await buildProgram(isCommand ? first : undefined)).parseAsync(words, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0 && error.code !== 'commander.help')
      throw usageError(
        error.message
          .replace(/^error: /, '')
          .trim()
          .replaceAll('\n', ' '),
      );
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  }
}

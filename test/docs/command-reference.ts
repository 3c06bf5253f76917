import { buildProgram } from '../../src/cli/program.ts';
import { flagOf } from '../../src/framework/parameters.ts';
import { allTools } from '../../src/framework/registry.ts';
import { describeOutputs } from '../../src/framework/tool-outputs.ts';

const INTRODUCTION = `# Commands

<!-- Made from the tool definitions by \`npm run docs\`. Do not edit. -->

\`peas TOOL INPUT... [flags]\` runs one tool, and \`peas TOOL --help\` prints its part of this page.
[Single commands and scripts](runs.md) says what all of them print and write.
`;

const cell = (text) => text.replaceAll('|', '\\|');
const prose = (text) => cell(text).replaceAll('*', '\\*').replaceAll('<', '&lt;');

function table(headings, rows) {
  return [
    `| ${headings.join(' | ')} |`,
    '|---|---|',
    ...rows.map(([name, text]) => `| \`${cell(name)}\` | ${prose(text)} |`),
    '',
  ].join('\n');
}

const visibleFlags = (command) =>
  command
    .createHelp()
    .visibleOptions(command)
    .filter(({ long }) => long !== '--help');
const flagTable = (options) =>
  options.length === 0
    ? ''
    : table(
        ['Flag', 'Meaning'],
        options.map(({ flags, description }) => [flags.replace(/[<>]/g, ''), description]),
      );

export async function commandReference() {
  const [program, tools] = [await buildProgram(), await allTools()];
  const commands = program.createHelp().visibleCommands(program);
  const commandOf = (name) => commands.find((command) => command.name() === name);
  const ownFlags = (tool) => Object.keys(tool.parameters).map(flagOf);

  const stats = tools.find(({ name }) => name === 'stats');
  const common = visibleFlags(commandOf('stats')).filter(({ long }) => !ownFlags(stats).includes(long));
  const commonSections = [...new Set(common.map(({ helpGroupHeading }) => helpGroupHeading))].flatMap((heading) => [
    `### ${heading.replace(':', '')}\n`,
    flagTable(common.filter(({ helpGroupHeading }) => helpGroupHeading === heading)),
  ]);

  const toolSections = tools.flatMap((tool) => [
    `## ${tool.name}\n\n${prose(tool.purpose)}.\n\n    peas ${tool.example}\n`,
    flagTable(visibleFlags(commandOf(tool.name)).filter(({ long }) => ownFlags(tool).includes(long))),
    tool.outputs.length > 0
      ? table(
          ['Output', 'Holds'],
          describeOutputs(tool.outputs).map(({ name, about }) => [name, about]),
        )
      : '',
  ]);

  const otherSections = commands
    .filter((command) => !tools.some(({ name }) => name === command.name()))
    .flatMap((command) => [
      `## ${command.name()}\n\n${command.description()}\n\n    peas ${command.name()} ${command.usage()}\n`,
      command.commands.length > 0
        ? table(
            ['Command', 'Does'],
            command.commands.map((own) => [`${own.name()} ${own.usage()}`, own.description()]),
          )
        : '',
      flagTable(visibleFlags(command)),
    ]);

  const index = `${commands.map((command) => `[\`${command.name()}\`](#${command.name()})`).join(' · ')}\n`;
  const commonIntroduction =
    '## Flags of every tool\n\n`plot`, `simulate` and `tree` read no genotypes, so they lack the first group.\n';
  return [INTRODUCTION, index, commonIntroduction, ...commonSections, ...toolSections, ...otherSections]
    .filter(Boolean)
    .join('\n');
}

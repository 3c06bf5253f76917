import { Argument, type Command } from 'commander';
import { forShell } from '../../core/text/escape.ts';
import { flagOf } from '../../framework/parameters.ts';
import { allTools } from '../../framework/registry.ts';
import { allParameters, type Tool } from '../../framework/tool.ts';
import { buildProgram } from '../program.ts';

interface Flag {
  name: string;
  takesValue: boolean;
  choices: readonly string[];
}

interface Completable {
  name: string;
  description: string;
  /** Its own commands, such as those of `jobs`. */
  words: string[];
  flags: Flag[];
}

function completables(program: Command, tools: Tool[]): Completable[] {
  return program
    .createHelp()
    .visibleCommands(program)
    .map((command) => {
      const tool = tools.find(({ name }) => name === command.name());
      const parameters = new Map(
        Object.entries(tool ? allParameters(tool) : {}).map(([key, each]) => [flagOf(key), each]),
      );
      const flags = command
        .createHelp()
        .visibleOptions(command)
        .map(({ long = '', required }) => {
          const parameter = parameters.get(long);
          return {
            name: long,
            takesValue: required,
            choices: parameter && 'choices' in parameter ? parameter.choices : [],
          };
        });
      const words = [
        ...command.commands.map((own) => own.name()),
        ...(command.registeredArguments[0]?.argChoices ?? []),
      ];
      return { name: command.name(), description: command.description(), words, flags };
    });
}

/** Where nothing is offered, bash falls back to file names. */
function bash(commands: Completable[]): string {
  const offer = (pattern: string, words: readonly string[]): string => `    ${pattern}) offers='${words.join(' ')}' ;;`;
  const cases = commands.flatMap(({ name, words, flags }) => [
    ...flags.filter(({ choices }) => choices.length > 0).map((flag) => offer(`'${name} ${flag.name} '*`, flag.choices)),
    ...(words.length > 0 ? [offer(`'${name} ${name} '|'${name} ${name} '[a-z]*`, words)] : []),
    offer(
      `'${name} '*' -'*`,
      flags.map((flag) => flag.name),
    ),
  ]);
  return `_peas() {
  local word=\${COMP_WORDS[COMP_CWORD]} offers=
  if [ "$COMP_CWORD" -eq 1 ]; then
    offers='${commands.map(({ name }) => name).join(' ')}'
  else case "\${COMP_WORDS[1]} \${COMP_WORDS[COMP_CWORD-1]} $word" in
${cases.join('\n')}
  esac fi
  COMPREPLY=($(compgen -W "$offers" -- "$word"))
}
complete -o default -F _peas peas
`;
}

function fish(commands: Completable[]): string {
  const lines = commands.flatMap(({ name, description, words, flags }) => {
    const within = `complete -c peas -n '__fish_seen_subcommand_from ${name}'`;
    return [
      `complete -c peas -n __fish_use_subcommand -a ${name} -d ${forShell(description)}`,
      ...(words.length > 0 ? [`${within} -f -a '${words.join(' ')}'`] : []),
      ...flags.map(({ name: flag, takesValue, choices }) => {
        const value = choices.length > 0 ? ` -x -a '${choices.join(' ')}'` : ' -r';
        return `${within} -l ${flag.slice(2)}${takesValue ? value : ''}`;
      }),
    ];
  });
  return `${lines.join('\n')}\n`;
}

const SCRIPTS = {
  bash,
  zsh: (commands: Completable[]): string =>
    `autoload -Uz compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n${bash(commands)}`,
  fish,
};

export type Shell = keyof typeof SCRIPTS;
const SHELLS = Object.keys(SCRIPTS) as Shell[];

function completionScript(shell: Shell, program: Command, tools: Tool[]): string {
  return SCRIPTS[shell](completables(program, tools));
}

export default function addCompletion(program: Command): void {
  program
    .command('completion')
    .description('Print a script for Tab completion in a shell.')
    .addArgument(new Argument('<shell>').choices(SHELLS))
    .addHelpText(
      'after',
      '\nFor bash, add to ~/.bashrc:  eval "$(peas completion bash)"\nFor zsh, add to ~/.zshrc:    eval "$(peas completion zsh)"\nFor fish, run once:          peas completion fish > ~/.config/fish/completions/peas.fish',
    )
    .action(async (shell: Shell) => {
      process.stdout.write(completionScript(shell, await buildProgram(), await allTools()));
    });
}

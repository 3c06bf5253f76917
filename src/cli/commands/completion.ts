import { Argument, type Command } from 'commander';
import { allTools } from '../../framework/registry.ts';
import { completionScript, SHELLS, type Shell } from '../completion.ts';
import { buildProgram } from '../program.ts';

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

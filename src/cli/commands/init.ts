import type { Command } from 'commander';
import { usageError } from '../../core/errors.ts';
import { forShell } from '../../core/text/escape.ts';
import { counted } from '../../core/text/phrases.ts';
import { inputParameters } from '../../framework/input-parameters.ts';
import { resolveValues, type Values } from '../../framework/parameters.ts';
import { runParameters } from '../../framework/run-parameters.ts';
import { withSession } from '../../framework/session.ts';
import { setParameters } from '../../project/data/parameters.ts';
import { inProjectWords, PROJECT_FILE } from '../../project/project.ts';
import { addFlags } from '../flags.ts';
import { addDisplayFlags, type DisplayFlags, inForeground } from '../foreground.ts';

const EXAMPLE = 'peas init turtles.vcf.gz --pops turtles.popmap';
const { seed, threads, memory } = runParameters;

async function init(inputs: string[], flags: Values & DisplayFlags & { dir?: string }): Promise<void> {
  if (inputs.length === 0) throw usageError(`init needs a genotype file. For example: ${EXAMPLE}`);
  const { checkNoProject, createProject, planLines, planProject } = await import('../../project/init/plan.ts');
  const { pathFromHere, printLabelled } = await import('../project-report.ts');
  const folder = flags.dir ?? '.';
  checkNoProject(folder);
  const running = resolveValues(
    { seed, threads, memory },
    { seed: flags.seed, threads: flags.threads, memory: flags.memory },
  );
  const { plan, checks } = await inForeground(flags, ({ signal, onProgress }) =>
    withSession(running, { signal, onProgress }, async (session) => ({
      plan: await planProject({ ...session, inputs, reads() {} }, { ...flags, seed: running.seed }),
      checks: session.checks,
    })),
  );
  const project = await createProject(plan, folder);
  const file = pathFromHere(project, PROJECT_FILE);
  const { data, filters, analyses, facts } = plan;
  if (flags.json)
    return void process.stdout.write(
      `${JSON.stringify({ data, filters, analyses, seed: plan.seed, checks, outputs: [file] })}\n`,
    );
  if (flags.quiet) return;
  const lines = planLines(plan);
  const chosen = (label: string, own: [string, string][]): { label: string; text: string }[] =>
    own.map(([line, why], at) => ({
      label: at === 0 ? label : '',
      text: why ? `${line.replace(/: \{\}$/, '')} (${why})` : line,
    }));
  const poor = Math.round(facts.poorSamples * facts.samples);
  const notes = [
    facts.populations.length === 0 && 'The samples have no populations. For FST and more, add "pops: FILE" under data.',
    poor > 0 &&
      `${counted(poor, 'sample lacks', 'samples lack')} over half of the calls. Nobody is left out unless you say so, as with "mind: 0.5" under filters.`,
  ];
  const here = pathFromHere(project);
  printLabelled(
    [
      { label: 'Data', text: plan.description },
      ...chosen('Filters', [...lines.data.filter(([, why]) => why), ...lines.filters]),
      ...chosen('Analyses', lines.analyses),
      ...chosen('Also tried', lines.robustness),
      ...notes.flatMap((text) => (text ? [{ label: 'Note', text }] : [])),
      ...checks
        .filter(({ level }) => level === 'warning')
        .map((check) => ({ label: 'Warning', text: inProjectWords(check) })),
      { label: 'Wrote', text: `${file}, which you can read and change` },
      { label: 'Next', text: `peas run${here === '.' ? '' : ` ${forShell(here)}`}` },
    ],
    flags,
  );
}

export default function addInit(program: Command): void {
  const command = program
    .command('init')
    .helpGroup('Projects:')
    .description(`Look at data, and write a ${PROJECT_FILE} that suits it.`)
    .usage('INPUT... [flags]')
    .allowExcessArguments()
    .option('--dir <DIR>', 'The folder of the project. Default: this one.')
    .addHelpText('after', `\nExample:\n  ${EXAMPLE}`);
  addFlags(command, 'Choosing and reading data:', inputParameters);
  addFlags(command, 'Filters, in place of those that it would choose:', setParameters);
  addFlags(command, 'Running:', { seed, threads, memory });
  addDisplayFlags(command).action((flags) => init(command.args, flags));
}

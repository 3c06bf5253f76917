import type { Command } from 'commander';

/** What a background process or a Slurm script runs. It is not for users. */
export default function addRunJob(program: Command): void {
  program
    .command('run-job', { hidden: true })
    .argument('<FOLDER>')
    .argument('[STAGE]')
    .argument('[SHARD]')
    .action(async (folder: string, stage?: string, shard?: string) => {
      const { executeJob } = await import('../../framework/background/execute.ts');
      const runProject: Parameters<typeof executeJob>[1] = async (request, options = {}) =>
        (await import('../../project/background.ts')).runProjectJob(request, options);
      await executeJob(
        folder,
        runProject,
        stage === undefined ? undefined : { stage: Number(stage), shard: Number(shard) },
      );
    });
}

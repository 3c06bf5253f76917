import { describeFailure, exitStatus, systemCode, toFailure } from '../core/errors.ts';
import { forTerminal } from '../core/text/escape.ts';
import { runProgram } from './program.ts';

/** Runs a command line, and turns whatever goes wrong into one message and an exit status. */
export async function start(words: string[]): Promise<void> {
  let wantsJson = words.includes('--json');
  const fail = (error: unknown): void => {
    const failure = toFailure(error);
    // Only once, since writing it may be what fails.
    if (wantsJson)
      process.stdout.write(`${JSON.stringify({ error: { kind: failure.kind, text: describeFailure(failure) } })}\n`);
    wantsJson = false;
    process.stderr.write(`peas: ${forTerminal(describeFailure(failure))}\n`);
    if (words.includes('--debug') && failure.stack) process.stderr.write(`${failure.stack}\n`);
    process.exitCode = exitStatus(failure);
    // An interrupted run has tidied up, but its abandoned work would keep the process alive.
    if (failure.kind === 'interrupted') process.exit();
  };
  // A reader that has seen enough (| head), or a closed terminal, is no reason to stop the run.
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error) => {
    if (!['EPIPE', 'EIO'].includes(systemCode(error) ?? '')) fail(error);
  });
  process.on('uncaughtException', (error) => {
    fail(error);
    process.exit();
  });
  await runProgram(words).catch(fail);
  // Once nothing is left to do or to write, Node need not take its heap apart.
  process.once('beforeExit', () => process.exit());
}

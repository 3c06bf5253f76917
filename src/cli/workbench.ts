import { createRequire } from 'node:module';
import { packagePath } from '../core/installation.ts';
import type { WorkbenchStart } from '../framework/demo.ts';

export function hasTerminal(): boolean {
  return Boolean(process.stdin.isTTY && process.stdout.isTTY) && process.env.TERM !== 'dumb';
}

/** The workbench is a bundle of its own, because loading Ink takes longer than many a run. */
export async function openWorkbench(start: WorkbenchStart): Promise<void> {
  // Where these are set, Ink draws only its last frame; and CI=false would still cost its colours.
  delete process.env.CI;
  delete process.env.CONTINUOUS_INTEGRATION;
  const { startWorkbench } = await createRequire(import.meta.url)(packagePath('dist', 'ui.cjs'));
  await startWorkbench(start);
}

import { packagePath } from '../core/installation.ts';
import type { RunRequest } from './tool.ts';

/** The study that `peas demo` runs on the bundled sample. It may replace its own earlier files. */
export function demoRequest(): RunRequest {
  return {
    tool: 'study',
    inputs: ['CEU.txt', 'YRI.txt'].map((name) => packagePath('samples', 'hapmap-chr22', name)),
    values: { out: 'peas-demo/hapmap', force: true, seed: 1 },
  };
}

/** What the command line tells the workbench. */
export interface WorkbenchStart {
  files: string[];
  ascii: boolean;
  /** The folder of a project to open. */
  project?: string;
  /** Open the guided study on the bundled sample; or run the project. */
  demo?: boolean;
}

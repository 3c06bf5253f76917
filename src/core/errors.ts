export type FailureKind = 'data' | 'usage' | 'run' | 'interrupted' | 'bug';

export interface FailureDetails {
  file?: string;
  line?: number;
  sample?: string;
  /** The key of the parameter that would mend it, so that a form can return to that field. */
  parameter?: string;
  /** Values of that parameter to choose from, where the input is ambiguous; the workbench asks. */
  choices?: { value: string; meaning: string }[];
  /** With `choices`: the problem without its advice on flags, for the workbench's question. */
  found?: string;
  /** The outputs that are in the way of a run without --force. */
  existing?: string[];
}

/** An error as plain data, which can cross threads and be stored. */
export interface Failure extends FailureDetails {
  kind: FailureKind;
  /** What was found and what to do, without the place. */
  problem: string;
  stack?: string;
}

/** Every error that a user is meant to read. */
export class PeasError extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(describeFailure(failure));
    this.failure = failure;
  }
}

export function dataError(problem: string, details: FailureDetails = {}): PeasError {
  return new PeasError({ kind: 'data', problem, ...details });
}

/** Input that can be read in several ways. The command line prints the advice; the workbench offers the choices. */
export function ambiguity(
  found: string,
  advice: string,
  details: FailureDetails & Required<Pick<FailureDetails, 'parameter' | 'choices'>>,
): PeasError {
  return dataError(`${found} ${advice}`, { ...details, found });
}

export function usageError(problem: string, details: FailureDetails = {}): PeasError {
  return new PeasError({ kind: 'usage', problem, ...details });
}

export function runError(problem: string, details: FailureDetails = {}): PeasError {
  return new PeasError({ kind: 'run', problem, ...details });
}

export function interruption(): PeasError {
  return new PeasError({ kind: 'interrupted', problem: 'Interrupted. Nothing was written.' });
}

export function describeFailure({ file, line, sample, problem }: Failure): string {
  const place = [file, line === undefined ? '' : `line ${line}`, sample === undefined ? '' : `sample ${sample}`];
  const where = place.filter(Boolean).join(', ');
  return where ? `${where}: ${problem}` : problem;
}

export function exitStatus({ kind }: Failure): number {
  if (kind === 'interrupted') return 130;
  return kind === 'usage' ? 2 : 1;
}

const SYSTEM_PROBLEMS: Record<string, string> = {
  ENOENT: 'no such file or folder.',
  EACCES: 'permission denied. Choose a place that you may use.',
  EPERM: 'permission denied. Choose a place that you may use.',
  EROFS: 'the file system is read-only. Choose another place.',
  ENOSPC: 'the disk is full. Free some space, or point --out and TMPDIR elsewhere.',
  EDQUOT: 'your disk quota is used up. Free some space, or point --out and TMPDIR elsewhere.',
  EFBIG: 'the file would be larger than this system allows.',
  EISDIR: 'this is a folder, not a file.',
  ENOTDIR: 'a part of this path is a file, not a folder.',
  EEXIST: 'a file of this name is in the way.',
  ENAMETOOLONG: 'the name is too long for the file system.',
  ELOOP: 'the links in this path form a loop.',
  EMFILE: 'too many files are open. Raise the limit with ulimit -n.',
  EIO: 'the disk reported an input/output error.',
};

export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** `file` names what was being read or written, which the system's own error often leaves out. */
export function toFailure(error: unknown, file?: string): Failure {
  if (error instanceof PeasError) return { stack: error.stack, ...error.failure };
  const { message, stack, path } = (error ?? {}) as NodeJS.ErrnoException;
  const problem = SYSTEM_PROBLEMS[systemCode(error) ?? ''];
  if (problem) return { kind: 'run', problem, file: file ?? path, stack };
  if (/WebAssembly\.Instance.*memory/i.test(message ?? '')) {
    const advice = 'If ulimit -v is set, raise it, or use Node 20.15 or later, which can work under it.';
    return { kind: 'run', problem: `Out of memory or address space. ${advice}`, stack };
  }
  if (/allocation failed|out of memory|could not allocate memory/i.test(message ?? '')) {
    return { kind: 'run', problem: 'Out of memory. Ask for more, or use fewer --threads.', stack };
  }
  return { kind: 'bug', problem: `Internal error: ${message ?? error}. Please report it; --debug shows where.`, stack };
}

/** Runs file operations so that a system error names `file`. */
export function onFile<T>(file: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw error instanceof PeasError ? error : new PeasError(toFailure(error, file));
  }
}

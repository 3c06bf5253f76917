/**
 * A list or a population file may come from a pipe, such as `<(grep CEU all.txt)`. A pipe can be read once, and only
 * here, so its content is saved beside the outputs. The run, its record, a rerun and every shard then read that file.
 */
import { createHash } from 'node:crypto';
import { createReadStream, existsSync, fstatSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { dataError, onFile, PeasError, toFailure } from '../core/errors.ts';
import { MEGABYTE } from '../core/limits.ts';
import { ScratchFolder } from '../jobs/owned-folders.ts';
import { flagOf } from './parameters.ts';
import { checkRequest, outputPrefix } from './request.ts';
import { allParameters, type RunRequest, type Tool } from './tool.ts';

const MOST_BYTES = 256 * MEGABYTE;
const STANDARD_INPUT = /^(-|\/dev\/stdin)$/;

/** Also a file behind a descriptor of this process, which no later process would find there. */
export function isPiped(path: string): boolean {
  if (STANDARD_INPUT.test(path) || /^\/(dev|proc\/self)\/fd\/\d+$/.test(path)) return true;
  return existsSync(path) && statSync(path).isFIFO();
}

async function drain(file: string, parameter: string): Promise<Buffer> {
  const isStandard = STANDARD_INPUT.test(file);
  if (isStandard && fstatSync(0).isCharacterDevice()) {
    throw dataError(`nothing is piped in for ${flagOf(parameter)}.`, { file, parameter });
  }
  const pieces: Buffer[] = [];
  let bytes = 0;
  try {
    for await (const piece of isStandard ? process.stdin : createReadStream(file)) {
      pieces.push(piece);
      bytes += piece.length;
      if (bytes > MOST_BYTES) throw dataError('the list is longer than the limit of 256 MB.', { file, parameter });
    }
  } catch (error) {
    throw new PeasError(toFailure(error, file));
  }
  if (bytes > 0) return Buffer.concat(pieces);
  throw dataError(`the pipe for ${flagOf(parameter)} is empty. Check the command that feeds it.`, { file, parameter });
}

/** Gives `work` the request with each pipe replaced by its copy. If that fails, no copy is left. */
export async function withPipesSaved<T>(
  tool: Tool,
  request: RunRequest,
  { keep, announce }: { keep: boolean; announce(message: string): void },
  work: (request: RunRequest) => Promise<T>,
): Promise<T> {
  const values = { ...request.values };
  const piped = Object.entries(allParameters(tool)).filter(
    ([key, { kind }]) => kind === 'file' && typeof values[key] === 'string' && isPiped(values[key]),
  );
  if (piped.length === 0) return work(request);

  const prefix = outputPrefix(tool, checkRequest(tool, request));
  const scratch = keep && tool.outputs.length > 0 ? undefined : new ScratchFolder();
  const pipeOf = new Map<string, string>();
  const made: string[] = [];
  try {
    for (const [key] of piped) {
      const content = await drain(values[key] as string, key);
      // Named by its content, so it never replaces the list of an earlier run.
      const name = `${flagOf(key).slice(2)}-${createHash('sha256').update(content).digest('hex').slice(0, 12)}.txt`;
      const copy = scratch?.path(name) ?? `${prefix}.${name}`;
      if (!existsSync(copy)) {
        onFile(copy, () => mkdirSync(dirname(copy), { recursive: true }));
        made.push(copy);
        onFile(copy, () => writeFileSync(copy, content));
      }
      pipeOf.set(copy, values[key] as string);
      values[key] = copy;
      if (!scratch) announce(`The pipe for ${flagOf(key)} is saved as ${copy}, so that the run can be repeated.`);
    }
    return await work({ ...request, values });
  } catch (error) {
    for (const copy of made) rmSync(copy, { force: true });
    const pipe = error instanceof PeasError && pipeOf.get(error.failure.file ?? '');
    throw pipe ? new PeasError({ ...error.failure, file: pipe }) : error;
  } finally {
    scratch?.remove();
  }
}

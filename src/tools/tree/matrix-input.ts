import { dataError } from '../../core/errors.ts';
import { checkMemory } from '../../core/limits.ts';
import type { ReadMatrix } from '../../core/matrices/files/builder.ts';
import { readMatrices } from '../../core/matrices/files/read.ts';
import { pairCount, pairIndex, sharedTriangle, type Triangle, triangleBytes } from '../../core/matrices/triangle.ts';
import { PHYLIP_NAMES } from '../../core/matrices/write.ts';
import { counted, grouped, quoted } from '../../core/text/phrases.ts';
import { shortNames } from '../../core/text/short-names.ts';
import type { Job } from '../../jobs/job.ts';
import { checkTipCount, FEWEST_TIPS } from '../../steps/matrices/build-tree.ts';

/** The one matrix of a file. `copies` is how many matrices of its size the run will hold. */
export async function readMainMatrix(job: Job, file: string, copies: number): Promise<ReadMatrix> {
  let matrix: ReadMatrix | undefined;
  const allocate = (size: number): Triangle => {
    if (matrix) {
      const advice = 'Give the matrix of all the data as the input, and its replicates with --boot-file.';
      throw dataError(`the file holds more than one matrix. ${advice}`, { file });
    }
    if (size < FEWEST_TIPS) throw dataError(`a tree needs three or more names, and the matrix has ${size}.`, { file });
    checkTipCount(size, 'Use fewer.');
    const advice = copies > 2 ? 'use fewer --threads' : 'use fewer tips';
    checkMemory(copies * triangleBytes(size), job.memoryBytes, `A tree of ${counted(size, 'tip')}`, advice);
    return sharedTriangle(size);
  };
  await job.progress('Reading the matrix', 0);
  for await (const read of readMatrices(file, allocate)) matrix = read;
  return matrix as ReadMatrix;
}

function reordered({ distances }: ReadMatrix, tips: readonly number[]): Triangle {
  if (tips.every((tip, row) => tip === row)) return distances;
  const ordered = new Float64Array(distances.length);
  for (let row = 1, pair = 0; row < tips.length; row++) {
    for (let column = 0; column < row; column++) ordered[pairIndex(tips[row], tips[column])] = distances[pair++];
  }
  return ordered;
}

/** Replicates in the order of `names`. They may come in any order, and under the short names that PHYLIP files get. */
export async function* readReplicates(file: string, names: readonly string[]): AsyncGenerator<Triangle> {
  const spellings = [names, shortNames(names, PHYLIP_NAMES)].map(
    (spelled) => new Map(spelled.map((name, tip) => [name, tip])),
  );
  let number = 0;
  const allocate = (size: number): Triangle => {
    if (size === names.length) return new Float64Array(pairCount(size));
    const sizes = `${counted(size, 'name')}, but the main matrix has ${grouped(names.length)}`;
    throw dataError(`replicate ${grouped(number + 1)} has ${sizes}.`, { file, parameter: 'bootFile' });
  };
  for await (const matrix of readMatrices(file, allocate)) {
    number++;
    const strangers = spellings.map((tipOf) => matrix.names.filter((name) => !tipOf.has(name)));
    const tipOf = spellings[strangers.findIndex(({ length }) => length === 0)];
    if (!tipOf) {
      const [stranger] = strangers[0].length <= strangers[1].length ? strangers[0] : strangers[1];
      const problem = `replicate ${grouped(number)} has the name ${quoted(stranger)}, which the main matrix lacks.`;
      throw dataError(problem, { file, line: matrix.line, parameter: 'bootFile' });
    }
    yield reordered(
      matrix,
      matrix.names.map((name) => tipOf.get(name) as number),
    );
  }
}

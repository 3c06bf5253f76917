import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { toFailure } from '../core/errors.ts';
import { adoptKernelModule } from '../core/wasm/machine.ts';
import type { Reply, Request } from './pool.ts';
import { taskNamed } from './registry.ts';

const port = parentPort as MessagePort;
const mappers = new Map<number, Promise<(item: unknown) => unknown>>();

/** The buffers in a result that can be moved rather than copied: those that one array has to itself. */
function movableBuffers(value: unknown, found: Set<ArrayBuffer>, depth = 0): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    const { buffer, byteLength } = value;
    if (buffer instanceof ArrayBuffer && byteLength === buffer.byteLength && byteLength > 4096) found.add(buffer);
  } else if (typeof value === 'object' && value !== null && depth < 5) {
    // A long list holds small things, such as SNPs, and is not worth searching.
    const parts = Array.isArray(value) && value.length > 256 ? [] : Object.values(value);
    for (const part of parts) movableBuffers(part, found, depth + 1);
  }
  return found;
}

async function answer({ openTask, start, ticket, item }: Extract<Request, { ticket: number }>): Promise<void> {
  if (start) {
    mappers.set(
      openTask,
      taskNamed(start.task).then((task) => task.prepare(start.setup)),
    );
  }
  try {
    const map = await (mappers.get(openTask) as Promise<(item: unknown) => unknown>);
    const result = map(item);
    port.postMessage({ ticket, result } satisfies Reply, [...movableBuffers(result, new Set())]);
  } catch (error) {
    port.postMessage({ ticket, failure: toFailure(error) } satisfies Reply);
  }
}

adoptKernelModule(workerData.kernels);
port.on('message', (request: Request) => {
  if ('end' in request) mappers.delete(request.end);
  else void answer(request);
});

const LEAST_BYTES = 1 << 16;

let closedPort: MessagePort | undefined;

/**
 * Frees an array's memory now, and leaves it empty. The collector is slow to notice large arrays, and a stream of them
 * doubles a run's peak. An array that shares its buffer is left alone.
 */
export function release({ buffer, byteLength }: Uint8Array): void {
  if (byteLength < LEAST_BYTES || byteLength !== buffer.byteLength || !(buffer instanceof ArrayBuffer)) return;
  if (!closedPort) {
    closedPort = new MessageChannel().port1;
    closedPort.close();
  }
  // A message that nobody can receive is destroyed at once, with the buffers that it took over.
  closedPort.postMessage(undefined, [buffer]);
}

function refersTo(value: unknown, buffer: ArrayBufferLike): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (ArrayBuffer.isView(value)) return value.buffer === buffer;
  const parts = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
  return value === buffer || parts.some((part) => refersTo(part, buffer));
}

/** Releases an array that a task is done with, unless its result, which is plain data, has any part of it. */
export function releaseUnlessIn(result: unknown, bytes: Uint8Array | undefined): void {
  if (bytes && bytes.length >= LEAST_BYTES && !refersTo(result, bytes.buffer)) release(bytes);
}

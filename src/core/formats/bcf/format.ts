import type { Format } from '../format.ts';

async function unpackedStart(stored: Buffer): Promise<Buffer> {
  if (stored[0] !== 0x1f || stored[1] !== 0x8b) return stored;
  const { constants, gunzipSync } = await import('node:zlib');
  try {
    return gunzipSync(stored, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return stored;
  }
}

export default {
  name: 'bcf',
  title: 'BCF',
  manual: { files: 'BCF 2.2, as bcftools writes it', allele1: '`REF`' },
  endings: ['.bcf'],
  holds: { phase: true },
  binary: { recognise: async (start) => (await unpackedStart(start)).toString('latin1', 0, 4) === 'BCF\x02' },
} satisfies Format;

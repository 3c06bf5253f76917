import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

export interface Random {
  /** From 0 up to, not including, 1. Also a source for d3-random's distributions. */
  fraction(): number;
  /** A whole number from 0 up to, not including, `count`. */
  below(count: number): number;
  /** 32 random bits, signed. */
  bits(): number;
}

/** Multiplies and shifts, so that inputs one apart give unrelated outputs. The constants are MurmurHash3's. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/**
 * The stream that belongs to a seed, a purpose and a place in the work (a replicate, a window). Draws therefore
 * never depend on which thread makes them, or when. Changing this function changes every seeded result.
 */
export function randomStream(seed: number, purpose: string, ...place: number[]): Random {
  const state = [1, 2, 3, 4].map(scramble);
  const absorb = (word: number): void => {
    for (let lane = 0; lane < 4; lane++) state[lane] = scramble(state[lane] + state[(lane + 3) & 3] + word + lane + 1);
  };
  for (let index = 0; index < purpose.length; index++) absorb(purpose.charCodeAt(index));
  for (const number of [seed, ...place]) {
    absorb(number | 0);
    absorb(Math.floor(number / 2 ** 32));
  }
  const generator = xoroshiro128plusFromState(state);
  const fraction = (): number => uniformFloat64(generator);
  return { fraction, below: (count) => Math.floor(fraction() * count), bits: () => generator.next() };
}

/** `count` of the numbers below `total`, without replacement and in ascending order (Floyd's method). */
export function drawDistinct(random: Random, total: number, count: number): Uint32Array {
  const drawn = new Uint8Array(total);
  for (let limit = total - count; limit < total; limit++) {
    const candidate = random.below(limit + 1);
    drawn[drawn[candidate] ? limit : candidate] = 1;
  }
  const numbers = new Uint32Array(count);
  for (let number = 0, filled = 0; filled < count; number++) if (drawn[number]) numbers[filled++] = number;
  return numbers;
}

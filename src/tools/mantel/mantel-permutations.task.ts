import { definePermutations } from '../../jobs/permutations.ts';
import { mantelTest } from './method.ts';

export default definePermutations('mantel-permutations', mantelTest);

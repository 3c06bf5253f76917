import { definePermutations } from '../../jobs/permutations.ts';
import { amovaTest } from './method.ts';

export default definePermutations('amova-permutations', amovaTest);

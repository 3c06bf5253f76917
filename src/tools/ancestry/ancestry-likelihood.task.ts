import { defineTask } from '../../jobs/task.ts';
import { bandScorer } from './kernel.ts';

export default defineTask({ name: 'ancestry-likelihood', quick: true, prepare: bandScorer });

import { defineTask } from '../../jobs/task.ts';
import { bandSweeper } from './kernel.ts';

export default defineTask({ name: 'ancestry-sweep', quick: true, prepare: bandSweeper });

import { digestReplicate, type Replicate, type ReplicatePlan } from '../../core/matrices/replicate.ts';
import type { Triangle } from '../../core/matrices/triangle.ts';
import { defineTask } from '../../jobs/task.ts';

export default defineTask({
  name: 'matrix-replicate',
  prepare:
    (plan: ReplicatePlan) =>
    (distances: Triangle): Replicate | null =>
      digestReplicate(plan, distances),
});

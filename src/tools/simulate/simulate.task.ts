import { blockEncoder } from '../../core/formats/writing/encode.ts';
import type { Encoded, WritePlan } from '../../core/formats/writing/writer.ts';
import { defineTask } from '../../jobs/task.ts';
import { type Segment, type Simulation, segmentSimulator } from './segment.ts';

export default defineTask<{ simulation: Simulation; plan: WritePlan }, Segment, Encoded>({
  name: 'simulate',
  quick: true,
  async prepare({ simulation, plan }) {
    const encode = await blockEncoder(plan);
    const simulate = segmentSimulator(simulation);
    return (segment) => encode(simulate(segment));
  },
});

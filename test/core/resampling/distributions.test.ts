import { test } from 'vitest';
import { chiSquareQuantile } from '../../../src/core/resampling/distributions.ts';
import { expectDigits } from '../../support/run.ts';

test("quantiles of χ² are those of R's qchisq, with few degrees of freedom and with many", () => {
  const found = [
    chiSquareQuantile(0.025, 1),
    chiSquareQuantile(0.5, 4),
    chiSquareQuantile(0.025, 30_000),
    chiSquareQuantile(0.975, 30_000),
  ];
  expectDigits(found, [9.82069117175e-4, 3.35669398003, 29521.8059373, 30481.9826563], 8);
});

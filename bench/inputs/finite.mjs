// One simulated population of 100 breeders, with and without missing calls.
import { measure, peas } from '../measure.mjs';

const finite = (name, missing) => [
  [],
  () =>
    measure(
      peas(
        `simulate --samples 50 --populations 1 --snps 6000 --chromosomes 20 --ne 100 --missing ${missing} --to bed --out ${name}`,
      ),
    ),
];

export default { 'finite.bed': finite('finite', 0), 'finite-sparse.bed': finite('finite-sparse', 0.2) };

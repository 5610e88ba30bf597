import { eigs } from "mathjs";
import { assertAlmostEquals } from "../../testing.ts";
import { addScaled, inner, zeros } from "./complex.ts";
import { largestEigenvalue } from "./eigen.ts";
import { Random } from "./random.ts";

Deno.test("the largest eigenvalue is that of mathjs, also of a singular matrix", () => {
  for (const [size, rank] of [[2, 1], [5, 2], [6, 9]]) {
    const random = new Random(size, 0, 1), draw = () => Float64Array.from({ length: size }, () => random.normal());
    const terms = Array.from({ length: rank }, () => ({ re: draw(), im: draw() }));
    const multiply = (v) => terms.reduce((total, term) => addScaled(total, term, inner(term, v)), zeros(size));
    const columns = Array.from(
      { length: size },
      (_, n) => multiply({ ...zeros(size), re: zeros(size).re.fill(1, n, n + 1) }),
    );
    // A Hermitian matrix has the eigenvalues of the real one [Re −Im; Im Re].
    const real = [
      ...columns.map(({ re, im }) => [...re, ...im]),
      ...columns.map(({ re, im }) => [...im.map((x) => -x), ...re]),
    ];
    assertAlmostEquals(largestEigenvalue(size, multiply), Math.max(...eigs(real).values), 1e-7);
  }
});

Deno.test("it nears the top of a thousand evenly spaced eigenvalues to a part in 10³", () => {
  const scaled = (part) => part.map((x, n) => x * (n + 1) / 1000);
  assertAlmostEquals(largestEigenvalue(1000, ({ re, im }) => ({ re: scaled(re), im: scaled(im) })), 1, 1e-3);
});

import * as fc from "fast-check";
import { multiply, transpose } from "mathjs";
import { holds } from "../../test_support.ts";
import { assertAlmostEquals, assertEquals, assertThrows } from "../../testing.ts";
import { Random } from "../math/random.ts";
import { adamStep, paces, plainAdamStep } from "./adam.ts";
import { tf } from "./tensorflow.ts";

/** Small whole numbers, a third of them zero, whose products are exact. */
function wholeNumbers(shape, random) {
  return tf.tensor(
    Array.from({ length: tf.util.sizeFromShape(shape) }, () => random.index(3) * (random.index(5) - 2) + 0),
    shape,
  );
}
const withoutMinusZero = (values) => [values].flat(9).map((value) => value + 0);

Deno.test("the matrix product is that of mathjs, across the edges of its blocks and with either transpose", () => {
  const sizes = [fc.constantFrom(1, 3, 64, 65), fc.constantFrom(1, 5, 128, 131), fc.constantFrom(1, 31, 32, 70)];
  holds(
    fc.property(...sizes, fc.boolean(), fc.boolean(), (rows, terms, columns, turnsA, turnsB) => {
      const random = new Random(rows, terms, columns);
      tf.tidy(() => {
        const [a, b] = [wholeNumbers([rows, terms], random), wholeNumbers([terms, columns], random)];
        const stored = (x, isTurned) => isTurned ? tf.tensor(transpose(x.arraySync())) : x;
        assertEquals(
          withoutMinusZero(tf.matMul(stored(a, turnsA), stored(b, turnsB), turnsA, turnsB).arraySync()),
          withoutMinusZero(multiply(a.arraySync(), b.arraySync())),
        );
      });
    }),
    40,
  );
});

Deno.test("stacks of matrices are multiplied in pairs, and broadcast", () => {
  const random = new Random(1, 0, 0);
  const [a, b] = [wholeNumbers([2, 1, 3, 4], random), wholeNumbers([3, 4, 5], random)];
  const expected = a.arraySync().map(([left]) => b.arraySync().map((right) => multiply(left, right)));
  const product = tf.matMul(a, b);
  assertEquals([product.shape, withoutMinusZero(product.arraySync())], [[2, 3, 3, 5], withoutMinusZero(expected)]);
  assertThrows(() => tf.matMul(a, a), /3 × 4 matrix by a 3 × 4/);
  assertThrows(() => tf.matMul(tf.cast(a, "int32"), tf.cast(b, "int32")), /cast them to float32/);
});

Deno.test("a product and a maximum have their closed-form gradients", () => {
  const [a, b] = [tf.tensor([[1, 2, 3], [6, 5, 4]]), tf.tensor([[1, 2], [3, 4], [5, 6]])];
  const [byA, byB] = tf.grads((x, y) => tf.sum(tf.matMul(x, y)))([a, b]);
  assertEquals([byA.arraySync(), byB.arraySync()], [[[3, 7, 11], [3, 7, 11]], [[7, 7], [7, 7], [7, 7]]]);
  assertEquals(tf.grad((x) => tf.sum(tf.max(x, 1)))(a).arraySync(), [[0, 0, 1], [1, 0, 0]]);
  assertEquals(tf.equal(tf.tensor([[1], [5]]), tf.tensor([1, 5, 0])).arraySync(), [[1, 0, 0], [0, 1, 0]]);
});

Deno.test("a clone outlives its source, and is then freed", () => {
  const held = tf.memory().numDataBuffers, data = tf.backend().numDataIds();
  const source = tf.tensor([1, 2, 3]), clone = tf.clone(source);
  source.dispose();
  tf.tensor([7, 8, 9]).dispose();
  assertEquals(clone.arraySync(), [1, 2, 3]);
  clone.dispose();
  assertEquals([tf.memory().numDataBuffers, tf.backend().numDataIds()], [held, data]);
});

Deno.test("both forms of Adam follow that of tfjs, also after a pause", () => {
  for (const step of [adamStep, plainAdamStep]) {
    const random = new Random(1, 0, 0), draw = () => tf.tensor(Array.from({ length: 11 }, () => random.normal()));
    const start = draw().arraySync(),
      theirs = tf.variable(tf.tensor(start)),
      adam = tf.train.adam(0.1, 0.9, 0.999, 1e-8);
    const [weights, mean, meanSquare] = [tf.tensor(start), tf.zeros([11]), tf.zeros([11])].map((x) => tf.variable(x));
    for (let taken = 0; taken < 20; taken++) {
      const gradient = draw();
      adam.applyGradients({ [theirs.name]: gradient });
      step({ weights, mean, meanSquare }, gradient, paces(taken)(0.1));
    }
    weights.arraySync().forEach((value, i) => assertAlmostEquals(value, theirs.arraySync()[i], 1e-7));
  }
});

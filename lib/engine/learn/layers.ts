import type { Network, Tensor } from "../beams/network.ts";
import type { Space } from "../beams/space.ts";
import type { AntennaArray } from "../channel/array.ts";
import type { Direction } from "../channel/direction.ts";
import { Random, STREAM } from "../math/random.ts";
import { tf } from "./tensorflow.ts";

/** A network's tensors inside tfjs, under the names that `Network` gives them. */
export type Parameters = Readonly<Record<string, tf.Tensor>>;

/** He initialisation of dense layers. The last is scaled by `outputScale`. */
export function initialLayers(widths: readonly number[], seed: number, outputScale: number): Network {
  const random = new Random(seed, 0, STREAM.initialWeights), network: Record<string, Tensor> = {};
  for (let depth = 0; depth + 1 < widths.length; depth++) {
    const inputs = widths[depth]!, outputs = widths[depth + 1]!;
    const scale = Math.sqrt(2 / inputs) * (depth + 2 === widths.length ? outputScale : 1);
    const values = new Float32Array(inputs * outputs).map(() => scale * random.normal());
    network[`kernel${depth}`] = { shape: [inputs, outputs], values };
    network[`bias${depth}`] = { shape: [outputs], values: new Float32Array(outputs) };
  }
  return network;
}

/** Unit beams [batch, 2N] for inputs [batch, width]. */
export function forward(parameters: Parameters, input: tf.Tensor): tf.Tensor {
  let x = input;
  for (let depth = 0; parameters[`kernel${depth}`]; depth++) {
    if (depth > 0) x = tf.relu(x);
    x = tf.add(tf.matMul(x, parameters[`kernel${depth}`]!), parameters[`bias${depth}`]!);
  }
  return unitRows(parameters.skip ? tf.add(x, tf.matMul(input, parameters.skip)) : x);
}

export function unitRows(x: tf.Tensor): tf.Tensor {
  return tf.mul(x, tf.rsqrt(tf.add(tf.sum(tf.square(x), 1, true), 1e-12)));
}

/** tfjs has no complex gradients, so wᴴa is two real products: [Re w, Im w] times each of these. */
interface SteeringTensors {
  /** [2N, angles] */
  readonly re: tf.Tensor;
  readonly im: tf.Tensor;
}

/** A row for each direction, [directions, 2N]. */
export function steeringRows(array: AntennaArray, directions: readonly Direction[]): SteeringTensors {
  const { size } = array, shape = [directions.length, 2 * size];
  const re = new Float32Array(directions.length * 2 * size), im = new Float32Array(re.length);
  for (let i = 0; i < directions.length; i++) {
    const a = array.steer(directions[i]!), at = 2 * size * i;
    re.set(a.re, at);
    re.set(a.im, at + size);
    im.set(a.im, at);
    im.set(a.re.map((value) => -value), at + size);
  }
  return { re: tf.tensor(re, shape), im: tf.tensor(im, shape) };
}

/** A column for each hypothesis, [2N, hypotheses]. */
export function steeringColumns(space: Space): SteeringTensors {
  return tf.tidy(() => {
    const { re, im } = steeringRows(space.array, space.points());
    return { re: tf.transpose(re), im: tf.transpose(im) };
  });
}

export function toTensors(network: Network): Parameters {
  return mapValues(network, ({ shape, values }) => tf.tensor(values, [...shape]));
}

export function toNetwork(parameters: Parameters): Network {
  return mapValues(parameters, (tensor) => ({ shape: tensor.shape, values: tensor.dataSync<"float32">().slice() }));
}

export function mapValues<A, B>(record: Readonly<Record<string, A>>, change: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
}

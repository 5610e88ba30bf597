import type { Network, Tensor } from "../beams/network.ts";
import type { Space } from "../beams/space.ts";
import type { AntennaArray } from "../channel/array.ts";
import type { Direction } from "../channel/direction.ts";
import { Random, STREAM } from "../math/random.ts";
import { tf } from "./tensorflow.ts";

/** A network's tensors inside tfjs, under the names that `Network` gives them. */
export type Parameters = Readonly<Record<string, tf.Tensor>>;

/** Dense layers with no bias. `draw` gives one weight of a layer with so many inputs and outputs. */
function denseLayers(
  widths: readonly number[],
  draw: (inputs: number, outputs: number, isLast: boolean) => number,
): Network {
  const network: Record<string, Tensor> = {};
  for (let depth = 0; depth + 1 < widths.length; depth++) {
    const inputs = widths[depth]!;
    const outputs = widths[depth + 1]!;
    const values = new Float32Array(inputs * outputs);
    for (let i = 0; i < values.length; i++) values[i] = draw(inputs, outputs, depth + 2 === widths.length);
    network[`kernel${depth}`] = { shape: [inputs, outputs], values };
    network[`bias${depth}`] = { shape: [outputs], values: new Float32Array(outputs) };
  }
  return network;
}

/** He's start: normal weights of variance 2 / inputs. The last layer is scaled by `outputScale`. */
export function heLayers(widths: readonly number[], seed: number, outputScale: number): Network {
  const random = new Random(seed, 0, STREAM.initialWeights);
  return denseLayers(
    widths,
    (inputs, _, isLast) => Math.sqrt(2 / inputs) * (isLast ? outputScale : 1) * random.normal(),
  );
}

/** Glorot's start, which is TensorFlow's default: uniform weights within ±√(6 / (inputs + outputs)). */
export function glorotLayers(widths: readonly number[], seed: number): Network {
  const random = new Random(seed, 0, STREAM.initialWeights);
  return denseLayers(widths, (inputs, outputs) => Math.sqrt(6 / (inputs + outputs)) * random.between(-1, 1));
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

/** Each row over its norm. The 10⁻¹² keeps a row of zeros, and its gradient, finite. */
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
  const { size } = array;
  const shape = [directions.length, 2 * size];
  const re = new Float32Array(directions.length * 2 * size);
  const im = new Float32Array(re.length);
  for (let i = 0; i < directions.length; i++) {
    const a = array.steer(directions[i]!);
    const at = 2 * size * i;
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

export function toTensor({ shape, values }: Tensor): tf.Tensor {
  return tf.tensor(values, [...shape]);
}

/** Copies of the parameters, which later steps leave as they are. */
export async function toNetwork(parameters: Parameters): Promise<Network> {
  const network: Record<string, Tensor> = {};
  for (const [name, tensor] of Object.entries(parameters)) {
    network[name] = { shape: tensor.shape, values: await tensor.data<"float32">() };
  }
  return network;
}

export function mapValues<A, B>(record: Readonly<Record<string, A>>, change: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
}

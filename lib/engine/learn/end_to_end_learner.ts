import { contextInputs, MASS_INPUT } from "../beams/neural.ts";
import type { Space } from "../beams/space.ts";
import { drawGain, FADING, type Fading, noiseVariance } from "../channel/fading.ts";
import { power } from "../math/complex.ts";
import { Random, STREAM } from "../math/random.ts";
import { fromDb } from "../math/units.ts";
import type { Learner } from "./fit.ts";
import { forward, heLayers, type Parameters, steeringColumns, steeringRows } from "./layers.ts";
import type { Recipe } from "./model.ts";
import { tf } from "./tensorflow.ts";

/** Training keeps its posterior on at most this many subsectors a sector, for speed. */
const TRAINING_SUBSECTORS = 3;
/** A trial's loss is weighted by SNR to this power, so that the small losses at high SNR count too. */
const SNR_WEIGHT = 0.7;
const VALIDATION_BATCHES = 32;
/** The weight of each earlier pilot's posterior variance is `start` · (1 − `fade` · progress), until that is 0. */
const EARLIER_PILOTS = { start: 0.3, fade: 1.5 };
/** A longer gradient is shortened to this, so that one batch cannot outweigh the others in Adam's means. */
const GRADIENT_LIMIT = 0.1;

/**
 * Sohrabi, Chen and Yu's network, unrolled through all pilots with Bayes' rule between them.
 *
 * The loss is E[(θ̂ − θ)²] taken under the posterior, which has the mean of the squared error and far less
 * noise. Early in training the posterior variance after each pilot is added, to shorten the gradient's path.
 * The linear readout gives hypothesis i the weight θᵢ plus a learned offset for its sector.
 */
export function endToEndLearner(fullSpace: Space, link: { pilots: number; fading: Fading }, recipe: Recipe): Learner {
  const space = fullSpace.withSubsectors(Math.min(fullSpace.subsectors, TRAINING_SUBSECTORS));
  const { array, azimuths, count, sectors, subsectors } = space;
  const { batch, seed } = recipe;
  const domain = { pilots: link.pilots, snrRange: recipe.snrRange! };
  const steering = steeringColumns(space);
  const moments = tf.tensor(Array.from(azimuths, (angle) => [angle, angle * angle]));

  function batchLoss(parameters: Parameters, random: Random, earlierPilots: number): tf.Scalar {
    const snrs = Array.from({ length: batch }, () => random.between(...domain.snrRange));
    const truth = steeringRows(array, snrs.map(() => space.at(random.index(count))));
    // α is known, so y / α has unit noise once the beam is scaled by |α| / σ.
    const amplitude = column(
      snrs.map((snr) => Math.sqrt(power(drawGain(FADING[link.fading], random)) / noiseVariance(snr, array.size))),
    );
    const weights = column(snrs.map((snr) => fromDb(SNR_WEIGHT * snr)));
    const squaredMiss = (beams: tf.Tensor, part: "re" | "im"): tf.Tensor => {
      const noise = column(snrs.map(() => Math.SQRT1_2 * random.normal()));
      const y = tf.add(tf.sum(tf.mul(beams, truth[part]), 1, true), noise);
      const residual = tf.sub(tf.matMul(beams, steering[part]), y);
      return tf.mul(residual, residual);
    };

    let logs: tf.Tensor = tf.zeros([batch, count]);
    let mass: tf.Tensor = tf.fill([batch, sectors], 1 / sectors);
    let loss: tf.Tensor = tf.zeros([batch, 1]);
    for (let pilot = 0; pilot < link.pilots; pilot++) {
      const context = tf.tensor(snrs.map((snr) => contextInputs(domain, snr, pilot)));
      const input = tf.concat([tf.mul(tf.sqrt(tf.add(mass, MASS_INPUT.offset)), MASS_INPUT.gain), context], 1);
      const beams = tf.mul(forward(parameters, input), amplitude);
      // With unit noise, p(y | θᵢ) ∝ exp(−|y − wᴴa(θᵢ)|²).
      logs = tf.sub(logs, tf.add(squaredMiss(beams, "re"), squaredMiss(beams, "im")));
      const posterior = tf.softmax(logs);
      const isLast = pilot + 1 === link.pilots;
      mass = tf.sum(tf.reshape(posterior, [batch, sectors, subsectors]), 2);
      if (!isLast && earlierPilots === 0) continue;
      const [mean, meanSquare] = tf.split(tf.matMul(posterior, moments), 2, 1) as [tf.Tensor, tf.Tensor];
      loss = tf.add(loss, tf.mul(tf.sub(meanSquare, tf.square(mean)), isLast ? 1 : earlierPilots));
    }
    loss = tf.add(loss, tf.square(tf.matMul(mass, parameters.readout!)));
    return tf.mean(tf.mul(loss, weights));
  }

  return {
    initial: {
      ...heLayers([sectors + 2, ...recipe.hiddenWidths, 2 * array.size], seed, 1),
      readout: { shape: [sectors, 1], values: new Float32Array(sectors) },
    },
    loss(parameters: Parameters, random: Random, progress: number): tf.Scalar {
      const earlierPilots = EARLIER_PILOTS.start * Math.max(0, 1 - EARLIER_PILOTS.fade * progress);
      return batchLoss(parameters, random, earlierPilots);
    },
    validationLosses: (parameters) =>
      Array.from(
        { length: VALIDATION_BATCHES },
        (_, i) => tf.tidy(() => batchLoss(parameters, new Random(seed, i, STREAM.validation), 0)),
      ),
    gradientLimit: GRADIENT_LIMIT,
    dispose: () => tf.dispose([steering.re, steering.im, moments]),
  };
}

function column(values: number[]): tf.Tensor {
  return tf.tensor(values, [values.length, 1]);
}

import type { Grid } from "../beams/grid.ts";
import type { Beam } from "../beams/questioner.ts";
import type { Complex } from "../math/complex.ts";
import type { GainLaw } from "../radio/fading.ts";
import { FinePosterior } from "../search/fine_posterior.ts";
import type { Query } from "../search/query.ts";
import { kalmanGain, knownGain, mmseGain } from "./gain_models.ts";
import { posteriorOver } from "./prior.ts";
import type { Receiver, Rule } from "./receiver.ts";

const GAIN_MODELS = {
  known: knownGain,
  kalman: kalmanGain,
  mmse: mmseGain,
  "mmse-predictive": (posterior: FinePosterior, prior: GainLaw) => mmseGain(posterior, prior, "predictive"),
};

/** The grid that carries the full rule's hypotheses. */
export function hypothesisGrid({ grid, likelihood }: Receiver): Grid {
  return likelihood === "midpoint" && grid.subsectors > 1 ? grid.withSubsectors(1) : grid;
}

/** The full measurement rule: Bayes' rule on the complex y. */
export function fullRule(receiver: Receiver): Rule {
  const { gain, gainPrior, noiseVariance, allowsForGrid } = receiver, grid = hypothesisGrid(receiver);
  const posterior = posteriorOver(grid, receiver.prior), { mass, probabilities } = posterior;
  const model = GAIN_MODELS[gain](posterior, gainPrior);
  return {
    belief: { mass, probabilities, angles: grid.angles, gains: model.gains },
    reset(alpha: Complex): void {
      posterior.reset();
      model.reset(alpha);
    },
    update(_query: Query, beam: Beam, y: Complex): undefined {
      const { response } = posterior;
      if (beam.response && grid === receiver.grid) {
        response.re.set(beam.response.re);
        response.im.set(beam.response.im);
      } else grid.steering.respond(beam.weights, response);
      // Without this term, a likelihood sharper than the grid can reject the hypothesis nearest the truth.
      model.update(y, noiseVariance + (allowsForGrid ? model.alphaPower() * posterior.gridVariance() : 0));
    },
  };
}

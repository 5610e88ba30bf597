import { planTraining } from "../../api/training/plan.ts";
import { steeringVector } from "../../api/signals.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { joinSizes, paperQuestioner, tabulated } from "../beams/paper_networks.ts";
import { Random } from "../math/random.ts";
import { buildExperiment } from "../scenario/build.ts";
import { forward, mapValues, toTensor } from "./layers.ts";
import { paperArchitecture } from "./paper_architecture.ts";
import { tf } from "./tensorflow.ts";

const [antennas, sectors, subsectors] = [6, 12, 2];
const QUERIES = [[7, 0, 3], [3, 4, 5], [11, 2, 9], [3, 4, 11]];

function architectureOf(options, querySize = 3, scenario = { antennas, sectors, subsectors }) {
  const { setup, recipe } = planTraining(scenario, { architecture: "paper", width: 40, ...options });
  const { space } = buildExperiment(setup).receiver;
  return { space, ...paperArchitecture(space, { ...recipe, querySize }) };
}

/** The input as the paper defines it: the steering vectors of the queried subsectors' midpoints. */
function literalInput(query) {
  const points = query.toSorted((a, b) => a - b).flatMap((sector) => [0.5, 1.5].map((at) => sector * subsectors + at));
  const vectors = points.map((point) => steeringVector(-60 + 120 * point / (sectors * subsectors), antennas));
  return vectors.flatMap(({ re, im }) => [...re, ...im]);
}

const assertClose = (found, expected) => expected.forEach((value, i) => assertAlmostEquals(found[i], value, 2e-5));

Deno.test("the first layer by sector gives the beams and the gradients of the paper's dense layer", () => {
  const { initial, beams } = architectureOf({});
  assertEquals(initial.kernel0.shape, [2 * subsectors * 3 * antennas, 40]);
  const parameters = mapValues(initial, toTensor), input = tf.tensor(QUERIES.map(literalInput));
  const forms = [
    (kernel0) => beams({ ...parameters, kernel0 }, QUERIES),
    (kernel0) => forward({ ...parameters, kernel0 }, input),
  ];
  const [ours, literal] = forms.map((form) => ({
    beams: form(parameters.kernel0).dataSync(),
    gradient: tf.grad((kernel) => tf.sum(tf.exp(form(kernel))))(parameters.kernel0).dataSync(),
  }));
  assertClose(ours.beams, literal.beams);
  assertClose(ours.gradient, literal.gradient);
  assert(Math.max(...literal.gradient) > 0.1);
});

Deno.test("a tabulated network gives the beams of the paper's dense layer", () => {
  const { space, initial } = architectureOf({}), network = tabulated(space, initial);
  const ask = paperQuestioner(space, joinSizes(new Map([[3, network]])));
  for (const query of [...QUERIES, ...QUERIES]) {
    const { re, im } = ask(query).weights;
    assertClose([...re, ...im], forward(mapValues(initial, toTensor), tf.tensor([literalInput(query)])).dataSync());
  }
});

Deno.test("the weights start uniform within Glorot's limit", () => {
  const { values } = architectureOf({}).initial.kernel1, limit = Math.sqrt(6 / (40 + 40));
  assertClose([Math.min(...values), Math.max(...values)].map((end) => Math.round(20 * end / limit)), [-20, 20]);
});

Deno.test("the share of runs among the training queries is the recipe's", () => {
  for (const [options, share] of [[{}, 0.9], [{ runShare: 0.3 }, 0.3], [{ runShare: 0 }, 0]]) {
    const { drawQuery } = architectureOf({ ...options, width: 2 }, 12, {}), random = new Random(1, 0, 0);
    const drawn = Array.from({ length: 2000 }, () => drawQuery("training", random));
    const runs = drawn.filter((query) => query.filter((sector, i) => sector !== query[i - 1] + 1).length <= 3);
    assertAlmostEquals(runs.length / drawn.length, share, 0.03);
  }
});

// A judge for a method that you run yourself.
import type { DataFrame } from "nodejs-polars";
import { isTaken } from "../engine/methods/table.ts";
import { checkFields, field, FILE, whole } from "../engine/scenario/field.ts";
import { peerAntennasOf } from "../engine/scenario/peer.ts";
import { hasPeer, isMethodFile, type Sweep } from "../engine/scenario/scenario.ts";
import type { Setup } from "../engine/scenario/setup.ts";
import { expand } from "../engine/scenario/validate.ts";
import { varianceReductionsOf } from "../engine/scenario/variance_reduction.ts";
import { FieldError } from "../engine/support/errors.ts";
import { Loader } from "../inputs/loader.ts";
import { type Judge as TableJudge, MOST_WEIGHTS, SweepJudge } from "../sweep/judge.ts";
import { toFrame } from "../tables/frames.ts";

export type Judge = TableJudge<DataFrame>;

export interface JudgeOptions {
  /** What the table calls the method; `mine`. */
  readonly name?: string;
  /** The most trials that advance together; 500, or fewer if the scenario's trials are large. It changes no result. */
  readonly batchSize?: number;
  /** Receives warnings, in place of the console. */
  readonly onWarning?: (message: string) => void;
}

const JUDGE_FIELDS = {
  name: field({ ...FILE, expects: "a name for your method" }, "mine", ""),
  batchSize: field(whole(1, 10_000), null, ""),
};
const USUAL_BATCH = 500;
/** A track's outcomes are kept until its last slot. */
const MOST_OUTCOMES = 500_000;

/** Each trial holds its rays, of which a clustered channel has up to this many. */
const RAYS = { clustered: 500, most: 100_000 };

function largestBatch({ scenario, antennas, view }: Setup): number {
  if (varianceReductionsOf(scenario).includes("posterior risk")) return 16; // each trial then holds a posterior
  const rays = scenario.channel
    ? RAYS.clustered
    : view?.snapshots.reduce((most, { length }) => Math.max(most, length), 1);
  const elements = antennas + peerAntennasOf(scenario); // with a peer, each ray holds a vector at both ends
  const weights = hasPeer(scenario) ? elements * Math.max(1, (rays ?? 1) / 16) : antennas;
  const limits = [MOST_WEIGHTS / weights, MOST_OUTCOMES / scenario.slots, RAYS.most / (rays ?? 1)];
  return Math.max(1, Math.floor(Math.min(...limits)));
}

/**
 * Judges a method that you run yourself, on the draws of `sweep`, and gives the same table. For each batch, call
 * `measure` for each pilot, and then `finish`. This one sweeps ten beams, and hears their powers through a 3-bit converter:
 *
 * ```ts
 * import { ok } from "node:assert";
 * import { power, steps } from "@beam20q/beam20q";
 *
 * const judge = await createJudge({ antennas: 8, snr: 10, trials: 300 }, { name: "3-bit sweep" });
 * const angles = steps(-54, 12, 54), convert = (level: number) => Math.min(7, Math.floor(8 * level));
 * while (!judge.done) {
 *   const { trials } = judge.nextBatch();
 *   const heard = judge.steer(angles).map((beam) => judge.measure(Array(trials).fill(beam)));
 *   const levels = Array.from({ length: trials }, (_, trial) => heard.map((ys) => convert(power(ys[trial]!))));
 *   judge.finish({ estimates: levels.map((each) => angles[each.indexOf(Math.max(...each))]!) });
 * }
 * ok(judge.table().getColumn("rmse_deg").get(0) < 6);
 * ```
 */
export async function createJudge(
  scenarios: Omit<Sweep, "method"> | readonly Omit<Sweep, "method">[] = {},
  { onWarning, ...options }: JudgeOptions = {},
): Promise<Judge> {
  const { name, batchSize } = checkFields<{ name: string; batchSize: number | null }>(JUDGE_FIELDS, options);
  if (isTaken(name) || isMethodFile(name)) {
    throw new FieldError("name", name, "give one that no built-in method or file of code has");
  }
  const named = [scenarios as Sweep].flat().find((sweep) => sweep?.method !== undefined);
  if (named) throw new FieldError("method", named.method, "the method is yours; leave this out, and give a name");
  const points = expand(scenarios).map((scenario) => ({ ...scenario, method: { name, isJudged: true } }));
  const setups = await new Loader(onWarning).loadAll(points), most = Math.min(...setups.map(largestBatch));
  if (batchSize !== null && batchSize > most) {
    throw new FieldError(
      "batchSize",
      batchSize,
      `these antennas, rays, slots and sampling allow ${most}; give no more`,
    );
  }
  return new SweepJudge(setups, batchSize ?? Math.min(USUAL_BATCH, most), toFrame);
}

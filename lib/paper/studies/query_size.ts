// Beams against the size K of their query: Figs. 5, 9a, 13 and 14.
import type { DataFrame } from "nodejs-polars";
import { beamDesigner } from "../../api/inspect.ts";
import type { Space } from "../../engine/beams/space.ts";
import { nuGap, separation } from "../../engine/beams/spectrum.ts";
import { noiseVariance } from "../../engine/channel/fading.ts";
import { testQueries } from "../../engine/learn/queries.ts";
import { type ComplexVector, zeros32 } from "../../engine/math/complex.ts";
import { marcumQ } from "../../engine/math/marcum.ts";
import { span } from "../../engine/math/sequences.ts";
import { estimateMean, quantile } from "../../engine/math/statistics.ts";
import { methodName, type Scenario, type Sweep } from "../../engine/scenario/scenario.ts";
import { scenarioJson } from "../../engine/scenario/stored_form.ts";
import { expand } from "../../engine/scenario/validate.ts";
import type { Query } from "../../engine/search/query.ts";
import { breathe, interruptSignal } from "../../host/interrupt.ts";
import { startProgress } from "../../host/progress.ts";
import { toFrame } from "../../tables/frames.ts";

type Measure = (space: Space, weights: ComplexVector, query: Query, noise: number) => number;

export function powersOf(space: Space, weights: ComplexVector): number[] {
  const { re, im } = space.steering.respond(weights, zeros32(space.count)), powers: number[] = [];
  for (let i = 0; i < re.length; i++) powers.push(re[i]! ** 2 + im[i]! ** 2);
  return powers;
}

/** The exact chance of a right bit under the paper's threshold, for an angle inside the query and for one outside. */
function answerAccuracy(
  space: Space,
  weights: ComplexVector,
  query: Query,
  noise: number,
): { inside: number; outside: number } {
  const powers = powersOf(space, weights), queried = new Set(query), insiders = query.length * space.subsectors;
  const amplitude = (power: number): number => Math.sqrt(2 * power / noise),
    level = amplitude(separation(space, powers, query).threshold);
  let inside = 0, outside = 0;
  powers.forEach((power, i) => {
    const yes = marcumQ(amplitude(power), level);
    if (queried.has(Math.floor(i / space.subsectors))) inside += yes;
    else outside += 1 - yes;
  });
  return { inside: inside / insiders, outside: outside / (powers.length - insiders) };
}

type MeasureName = "gap" | "hasErrorRegion" | "nuGap" | "accuracy" | "uniformAccuracy";

const MEASURES: Readonly<Record<MeasureName, Measure>> = {
  gap: (space, weights, query) => separation(space, powersOf(space, weights), query).gap,
  /** 1 if some direction outside the query is above the threshold. */
  hasErrorRegion: (space, weights, query) => Number(separation(space, powersOf(space, weights), query).gap > 0),
  nuGap,
  /** The angle is inside the query half of the time, as sortPM aims for. */
  accuracy(...args): number {
    const { inside, outside } = answerAccuracy(...args);
    return (inside + outside) / 2;
  },
  /** The angle is uniform over the range. */
  uniformAccuracy(space, weights, query, noise): number {
    const { inside, outside } = answerAccuracy(space, weights, query, noise), share = query.length / space.sectors;
    return share * inside + (1 - share) * outside;
  },
};

export interface QuerySizeRow {
  readonly method: string;
  /** What the network was trained on; null for a method with no network. */
  readonly objective: string | null;
  readonly snr_db: number;
  readonly queries: "comb" | "random";
  readonly size: number;
  readonly value: number;
  readonly se: number;
  /** The 10% and 90% points over the queries. */
  readonly low: number;
  readonly high: number;
}

/**
 * A measure of each scenario's beams at each size: for the comb 2, 5, 8, … where it fits, and for
 * random queries that no network was trained on.
 */
export async function querySizeStudy(
  measure: MeasureName,
  scenarios: Sweep | readonly Sweep[],
  { sizes, randomQueries }: { sizes: readonly number[]; randomQueries: number },
): Promise<DataFrame> {
  const rows: (QuerySizeRow & Record<string, unknown>)[] = [], signal = interruptSignal(), points = expand(scenarios);
  const bar = await startProgress(points.length * sizes.length, {}, "sizes of query");
  const study = async (scenario: Scenario, before: number): Promise<void> => {
    const { space, ask, setup } = await beamDesigner(scenario), noise = noiseVariance(scenario.snr, setup.antennas);
    const label = {
      method: methodName(scenario),
      objective: setup.model?.recipe.objective ?? null,
      snr_db: scenario.snr,
    };
    for (const queries of ["comb", "random"] as const) {
      for (const [i, size] of sizes.entries()) {
        await breathe(signal);
        if (queries === "random") bar.update(before + i + 1);
        if ((queries === "comb" ? 3 * size - 1 : size + 1) > space.sectors) continue;
        const asked = queries === "comb"
          ? [span(0, size).map((i) => 3 * i + 1)]
          : testQueries(space.sectors, size, randomQueries, scenario.seed);
        const values = asked.map((query) => MEASURES[measure](space, ask(query).weights, query, noise));
        const { mean, se } = estimateMean(values), spread = { low: quantile(values, 0.1), high: quantile(values, 0.9) };
        const origin = { measure, trials: values.length, seed: scenario.seed, scenario: scenarioJson(scenario) };
        rows.push({ ...label, queries, size, value: mean, se, ...spread, ...origin });
      }
    }
  };
  await bar.during(async () => {
    for (const [i, scenario] of points.entries()) await study(scenario, i * sizes.length);
  });
  return toFrame(rows);
}

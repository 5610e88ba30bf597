// Beams against the size K of their query: Figs. 5, 9a, 13 and 14.
import type { DataFrame } from "nodejs-polars";
import { beamDesigner } from "../../api/inspect.ts";
import type { Space } from "../../engine/beams/space.ts";
import { nuGap, separation } from "../../engine/beams/spectrum.ts";
import { noiseVariance } from "../../engine/channel/fading.ts";
import { testQuerySource } from "../../engine/learn/queries.ts";
import { type ComplexVector, zeros32 } from "../../engine/math/complex.ts";
import { marcumQ } from "../../engine/math/marcum.ts";
import { span, sum } from "../../engine/math/sequences.ts";
import { estimateMean, quantile } from "../../engine/math/statistics.ts";
import { methodName, type Scenario, type Sweep } from "../../engine/scenario/scenario.ts";
import { scenarioJson } from "../../engine/scenario/stored_form.ts";
import { expand } from "../../engine/scenario/validate.ts";
import type { Query } from "../../engine/search/query.ts";
import { breathe, interruptSignal } from "../../host/interrupt.ts";
import { startProgress } from "../../host/progress.ts";
import { toFrame } from "../../tables/frames.ts";
import { questionerLabel } from "../networks/readings.ts";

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

export type MeasureName = "gap" | "hasErrorRegion" | "nuGap" | "accuracy" | "uniformAccuracy";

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
  /** Its name in a legend, which says whose network it is. */
  readonly questioner: string;
  /** What the network was trained on; null for a method with no network. */
  readonly objective: string | null;
  /** The file of its network; null for the shipped one, or none. */
  readonly weights: string | null;
  readonly snr_db: number;
  readonly queries: "comb" | "random";
  readonly size: number;
  readonly value: number;
  readonly se: number;
  /** The 10% and 90% points over the queries. */
  readonly low: number;
  readonly high: number;
}

export interface StudyOptions {
  readonly sizes: readonly number[];
  /** How many of each size. */
  readonly randomQueries: number;
  /** Whether to show a progress bar. On by default. */
  readonly progress?: boolean;
}

const QUERIES_AT_ONCE = 20;

/** The queries behind one row. */
interface QuerySet extends Pick<QuerySizeRow, "queries" | "size"> {
  readonly count: number;
  next(): Query;
}

function querySets(sectors: number, sizes: readonly number[], count: number, seed: number): QuerySet[] {
  const comb = (size: number): QuerySet => (
    { queries: "comb", size, count: 1, next: () => span(0, size).map((i) => 3 * i + 1) }
  );
  const drawn = (size: number): QuerySet => (
    { queries: "random", size, count, next: testQuerySource(sectors, size, seed) }
  );
  return [
    ...sizes.filter((size) => 3 * size - 1 <= sectors).map(comb),
    ...sizes.filter((size) => size < sectors).map(drawn),
  ];
}

/**
 * A measure of each scenario's beams at each size: for the comb 2, 5, 8, … where it fits, and for
 * random queries that no network was trained on. The paper's networks get rows at the sizes that they are for.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { querySizeStudy } from "@beam20q/beam20q/paper";
 *
 * const study = await querySizeStudy("gap", { antennas: 16, sectors: 16 }, { sizes: [2, 4], randomQueries: 5 });
 * deepEqual(study.getColumn("queries").toArray(), ["comb", "comb", "random", "random"]);
 * ```
 *
 * @param measure `gap` or `nuGap`, the gap in the power or in ν; `hasErrorRegion`, 1 if a direction outside the query
 *   is above the threshold; or the chance of a right bit, for an angle that is inside the query half of the time
 *   (`accuracy`) or uniform over the range (`uniformAccuracy`).
 * @param scenarios A scenario in which any field may be a list, or a list of those. Angles are in degrees, and `snr` is
 *   in dB.
 * @param options The sizes K in sectors, and how many random queries of each.
 */
export async function querySizeStudy(
  measure: MeasureName,
  scenarios: Sweep | readonly Sweep[],
  { sizes, randomQueries, progress }: StudyOptions,
): Promise<DataFrame> {
  const rows: (QuerySizeRow & Record<string, unknown>)[] = [], signal = interruptSignal();
  const studies: (QuerySet & { scenario: Scenario; designer: Awaited<ReturnType<typeof beamDesigner>> })[] = [];
  for (const scenario of expand(scenarios)) {
    const designer = await beamDesigner(scenario);
    for (const set of querySets(designer.space.sectors, sizes.filter(designer.answers), randomQueries, scenario.seed)) {
      studies.push({ scenario, designer, ...set });
    }
    await breathe(signal);
  }
  const bar = await startProgress(sum(studies.map(({ count }) => count)), { progress }, "queries");
  let done = 0;
  await bar.during(async () => {
    for (const { scenario, designer: { space, ask, setup }, queries, size, count, next } of studies) {
      const noise = noiseVariance(scenario.snr, setup.antennas), values: number[] = [];
      while (values.length < count) {
        const batch = Array.from({ length: Math.min(QUERIES_AT_ONCE, count - values.length) }, next);
        values.push(...batch.map((query) => MEASURES[measure](space, ask(query).weights, query, noise)));
        bar.update(done += batch.length);
        await breathe(signal);
      }
      const label = {
        method: methodName(scenario),
        questioner: questionerLabel(scenario, setup.model?.recipe.objective),
        objective: setup.model?.recipe.objective ?? null,
        weights: scenario.weights,
        snr_db: scenario.snr,
      };
      const { mean, se } = estimateMean(values), spread = { low: quantile(values, 0.1), high: quantile(values, 0.9) };
      const origin = { measure, trials: values.length, seed: scenario.seed, scenario: scenarioJson(scenario) };
      rows.push({ ...label, queries, size, value: mean, se, ...spread, ...origin });
    }
  });
  return toFrame(rows);
}

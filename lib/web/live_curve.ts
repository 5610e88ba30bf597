// The MSE against the SNR, computed a little at a time.
import * as Plot from "@observablehq/plot";
import type { Model } from "../engine/learn/model.ts";
import { steps } from "../engine/math/sequences.ts";
import { summarise } from "../engine/results/summary.ts";
import { EMPTY_TALLY, runChunk, type Tally } from "../engine/results/tally.ts";
import { buildExperiment } from "../engine/scenario/build.ts";
import type { Setup } from "../engine/scenario/plan.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { type TrialRunner, trialRunner } from "../engine/simulate/runner.ts";
import { axes, type Chart, frame, logScale } from "../plot/chart.ts";
import { curveMarks, RESOLVED, UNRESOLVED } from "../plot/curves.ts";
import { LABELS, REFERENCE, type Style } from "../plot/theme.ts";
import { setupFor } from "./match.ts";
import { NO_NOISE } from "./story.ts";

const SNRS = steps(-10, 5, 25);
const TRIALS = { hovering: 3000, flying: 100 };

export interface Rival {
  readonly label: string;
  readonly colour: string;
  readonly scenario: Partial<Scenario>;
}

export class LiveCurve {
  readonly #points: { rival: Rival; setup: Setup; tally: Tally; run?: TrialRunner }[];
  readonly #isFlying: boolean;
  #turn = 0;

  constructor(readonly rivals: readonly Rival[], trained: () => Model) {
    const isFlying = this.#isFlying = rivals.some(({ scenario }) => scenario.slots);
    const how = isFlying ? { trials: TRIALS.flying } : { trials: TRIALS.hovering, sampling: "rare" } as const;
    this.#points = [...SNRS, NO_NOISE].flatMap((snr) =>
      rivals.map((rival) => ({
        rival,
        setup: setupFor({ ...rival.scenario, ...how, snr }, trained),
        tally: EMPTY_TALLY,
      }))
    );
  }

  /** At the point that has had the fewest. */
  get trials(): number {
    return Math.min(...this.#points.map(({ tally }) => tally.trials));
  }

  get isDone(): boolean {
    return this.trials >= this.#points[0]!.setup.scenario.trials;
  }

  /** Runs a few trials of the next point. */
  async work(): Promise<void> {
    const point = this.#points[this.#turn++ % this.#points.length]!, { tally } = point;
    point.run ??= await trialRunner(buildExperiment(point.setup));
    point.tally = runChunk(point.run, { start: 0, end: tally.trials + (this.#isFlying ? 1 : 10), done: tally });
  }

  chart(): Chart {
    const isFlying = this.#isFlying, bottom = isFlying ? 1e-3 : 1e-8;
    const styles = this.rivals.map(({ colour }, i): Style => ({
      colour,
      symbol: i === 0 ? "circle" : "diamond",
      dash: "none",
    }));
    const measured = this.rivals.map((rival) =>
      this.#points.filter((point) => point.rival === rival && point.tally.trials > 0).map(({ setup, tally }) => {
        const row = summarise(tally, setup) as Record<string, number>;
        const [y, low, high] = isFlying
          ? [row.gain_loss_db!, row.gain_loss_db_low!, row.gain_loss_db_high!]
          : [row.mse!, row.mse_low!, row.mse_high!];
        return { x: setup.scenario.snr, y: y < bottom ? NaN : y, low, high, isResolved: high <= RESOLVED * y };
      })
    );
    const curves = measured.map((points) => points.filter(({ x }) => x !== NO_NOISE));
    // What is left with no noise explains where a curve goes flat: sector centres, a sweep's steps, or leaking beams.
    const floors = measured.flatMap((points, i) => {
      const floor = points.find(({ x }) => x === NO_NOISE)?.y ?? NaN, stroke = styles[i]!.colour;
      return curves[i]!.every(({ high }) => floor <= high)
        ? Plot.ruleY([floor], { stroke, strokeDasharray: REFERENCE.dash })
        : [];
    });
    const drawn = curves.map((points, i) => curveMarks(points, styles[i]!, bottom));
    const y: Plot.ScaleOptions = {
      label: isFlying ? "Gain loss (dB)" : "MSE (rad²)",
      ...logScale([bottom, isFlying ? 20 : 1]),
    };
    return {
      title: isFlying ? "In flight" : "Mean squared error",
      marks: [frame(), drawn.map(({ under }) => under), drawn.map(({ over }) => over), floors],
      options: axes({ label: LABELS.snr, domain: [SNRS[0]!, SNRS.at(-1)!], inset: 10, ticks: SNRS }, y),
      legend: [...this.rivals.map(({ label }, i) => ({ label, style: styles[i]! })), {
        label: "Floor, with no noise",
        style: REFERENCE,
      }, { ...UNRESOLVED, label: "Too few trials" }],
    };
  }
}

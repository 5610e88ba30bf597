// Prints the figures of docs/measurements.md on the faults that an aligner notices.
import { formatRows } from "../cli/output.ts";
import { scramble } from "../engine/math/random.ts";
import { mean } from "../engine/math/sequences.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import type { Row } from "../engine/support/rows.ts";
import { type Alignment, driveAligner, type Faults } from "./faulty_radio.ts";

const FAULTS: Readonly<Record<string, Faults & { link?: Partial<Scenario> }>> = {
  "none": {},
  "chips of four, 45° rms": { link: { phaseError: 45, chipElements: 4 } },
  "chips of four, 90° rms": { link: { phaseError: 90, chipElements: 4 } },
  "second half turned": { isTurned: (element) => element >= 32 },
  "random half turned": { isTurned: (element) => scramble(element + 1) > 0 },
  "every other turned": { isTurned: (element) => element % 2 === 1 },
  "clips 20 dB under": { clipsDb: 20 },
  "clips, and says so": { clipsDb: 20, tellsCeiling: true },
};

const rows: Row[] = [];
for (const [fault, { link, ...faults }] of Object.entries(FAULTS)) {
  for (const isAlwaysNew of [true, false]) {
    const runs = await driveAligner(
      { method: "noncoherent", pilots: 24, rounds: 3 },
      { snr: 10, trials: 400, ...link },
      { ...faults, isAlwaysNew },
    );
    const share = (holds: (run: Alignment) => unknown): number => mean(runs.map((run) => holds(run) ? 1 : 0));
    rows.push({
      ...{ fault, aligner: isAlwaysNew ? "new" : "reused" },
      right: share(({ error }) => error < 2),
      flagged: share(({ problem }) => problem),
      misleads: share(({ error, confidence, problem }) => error >= 2 && confidence! >= 0.9 && !problem),
    });
  }
}
console.log(formatRows(rows, "table"));

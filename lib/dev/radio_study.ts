// Prints the figures of docs/radios.md on driving an aligner: how often it is right, and what it notices.
import { formatRows } from "../cli/output.ts";
import { scramble } from "../engine/math/random.ts";
import { mean } from "../engine/math/sequences.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import type { Row } from "../engine/support/rows.ts";
import { type Alignment, driveAligner, type MockRadio } from "./mock_radio.ts";

const RECEIVERS = {
  noncoherent: { scenario: { method: "noncoherent" }, reports: "power" },
  kalman: { scenario: { method: "weighted", gain: "kalman" }, reports: "steady y" },
  multipath: { scenario: { method: "multipath", pathCount: 3, fading: "rayleigh" }, reports: "steady y" },
} satisfies Record<string, { scenario: Partial<Scenario>; reports: MockRadio["reports"] }>;

const FAULTS: Readonly<Record<string, Partial<MockRadio>>> = {
  "none": {},
  "second half turned": { isTurned: (element) => element >= 32 },
  "random half turned": { isTurned: (element) => scramble(element + 1) > 0 },
  "every other turned": { isTurned: (element) => element % 2 === 1 },
  "clips 20 dB under": { clipsDb: 20 },
  "clips, and says so": { clipsDb: 20, tellsCeiling: true },
};

const rows: Row[] = [];

async function measure(receiver: keyof typeof RECEIVERS, fault: string, radio: Partial<MockRadio>): Promise<void> {
  const { scenario, reports } = RECEIVERS[receiver], whole = { snr: 10, alignments: 1000, reports, ...radio };
  const runs = await driveAligner({ ...scenario, pilots: 14 }, whole);
  const share = (holds: (run: Alignment) => unknown): number => mean(runs.map((run) => holds(run) ? 1 : 0));
  rows.push({
    ...{ receiver, fault, snr_db: whole.snr, aligner: whole.isAlwaysNew ? "new" : "reused" },
    right: share(({ error }) => error < 2),
    confidence: mean(runs.map(({ confidence }) => confidence!)),
    flagged: share(({ problem }) => problem),
    sure_wrong_unflagged: share(({ error, confidence, problem }) => error >= 2 && confidence! > 0.9 && !problem),
  });
}

for (const snr of [0, 10, 20, 30]) {
  for (const receiver of ["noncoherent", "kalman"] as const) await measure(receiver, "none", { snr });
  await measure("multipath", "none", { snr, paths: 3 });
}
for (const isAlwaysNew of [true, false]) {
  for (const [fault, radio] of Object.entries(FAULTS)) await measure("noncoherent", fault, { ...radio, isAlwaysNew });
  await measure("noncoherent", "second half turned", { ...FAULTS["second half turned"], snr: 0, isAlwaysNew });
  await measure("kalman", "a new phase each pilot", { reports: "unsteady y", isAlwaysNew });
}
console.log(formatRows(rows, "table"));

import { SELECT_FIELDS } from "../api/power_inputs.ts";
import { selectionRows, type SelectOptions } from "../api/select.ts";
import { POWER_LIMITS } from "../inputs/powers/power_table.ts";
import { RUN_FIELDS } from "../sweep/settings.ts";
import type { Command } from "./command.ts";
import { type Flags, valuesOf } from "./flags.ts";
import { emitTable, OUTPUT_FIELDS, outputOf } from "./output.ts";

const RUNNING = { workers: RUN_FIELDS.workers, progress: RUN_FIELDS.progress };
const { pilots, method, rounds, ...SINGLE_FIELDS } = { ...SELECT_FIELDS, ...RUNNING };
/** The help gives each number its range, and this one has two. */
const CALIBRATION_HELP = { ...SELECT_FIELDS.calibration, kind: "text" } as const;
const MAIN_COLUMNS =
  "method,pilots,top1,top1_low,top1_high,gain_loss_db,gain_loss_db_low,gain_loss_db_high,gain_loss_p90_db,lost_rate,test_rows";

export const select: Command = {
  summary: "Select beams from a fixed codebook on measured powers: top-1 accuracy and beamforming gain loss.",
  groups: { Replay: { ...SELECT_FIELDS, calibration: CALIBRATION_HELP }, Running: RUNNING, Output: OUTPUT_FIELDS },
  common: [
    "measurements",
    "probes",
    "beams",
    "units",
    "rows",
    "transpose",
    "calibration",
    "split",
    "pilots",
    "rounds",
    "method",
    "out",
    "plot",
  ],
  notes: [
    "Methods:",
    "  adaptive        chooses each probe from the readings so far",
    "  fixed           chooses them all beforehand",
    "  tracking        is adaptive, and carries its belief from row to row",
    "The simple rules:",
    "  sweep           the strongest of evenly spaced beams",
    "  popular         the strongest of the beams that were most often the best",
    "  coarse-fine     half of the probes sweep, and the rest lie around the strongest",
    "  nearest         the best beam of the nearest calibration row, on the sweep's probes",
    "  nearest-chosen  the vote of the nearest rows, on the probes that fixed chooses",
    "  vote            the same, but the nearest rows also pick each next probe",
    "  neighbours      the strongest of the beams around the last row's choice",
    "",
    "tracking and neighbours run by default if the rows follow a route and are split by order.",
    "Rows that repeat count once, and neighbours along a route stay on one side of the split.",
    "--calibration 20 takes 20 calibration rows per beam, and leaves out the beams that are the best in no more.",
    "In a table with a row for each sample and beam, --beams names the column of powers.",
    `Limits: ${POWER_LIMITS.megabytes} MB, ${POWER_LIMITS.beams} beams and ${POWER_LIMITS.readings} readings a file.`,
  ].join("\n"),
  examples: [
    "--measurements data/examples/beam_powers.csv --pilots 4,6",
    "--measurements data/examples/beam_powers.csv --probes data/examples/probe_powers.csv",
    "--measurements drive.npy --split order --method tracking,neighbours --plot drive.png",
    "--measurements lab.mat:rsrp --transpose",
    "--measurements sweeps.csv --rows dir=0 --units db",
    "--measurements users_times_beams.mat --beam-axis 3",
  ],
  async run(flags: Flags): Promise<void> {
    const { format, columns, out, plot } = outputOf(flags);
    const options = {
      ...valuesOf(flags, SINGLE_FIELDS, "single"),
      ...valuesOf(flags, { pilots, method, rounds }, "lists"),
    };
    const rows = await selectionRows(options as unknown as SelectOptions);
    const main = "rounds" in rows[0]! ? MAIN_COLUMNS.replace("pilots", "pilots,rounds") : MAIN_COLUMNS;
    await emitTable(rows, { format, columns: format === "table" && columns === "main" ? main : columns, out });
    if (plot === null) return;
    const { selectionChart } = await import("../plot/selection_chart.ts"),
      { saveChart } = await import("../plot/export.ts");
    await saveChart(plot, selectionChart(rows));
  },
};

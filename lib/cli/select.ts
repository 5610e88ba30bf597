import { SELECT_FIELDS } from "../api/power_inputs.ts";
import { selectionRows, type SelectOptions } from "../api/select.ts";
import { POWER_LIMITS } from "../inputs/power_table.ts";
import { writeRows } from "../tables/file_formats.ts";
import type { Command } from "./command.ts";
import { type Flags, valuesOf } from "./flags.ts";
import { formatRows, OUTPUT_FIELDS, outputOf } from "./output.ts";

const { pilots, method, ...SINGLE_FIELDS } = SELECT_FIELDS;
const MAIN_COLUMNS =
  "method,pilots,top1,top1_low,top1_high,gain_loss_db,gain_loss_db_low,gain_loss_db_high,gain_loss_p90_db,test_rows";

export const select: Command = {
  summary: "Replay the twenty questions on measured powers of a fixed codebook.",
  groups: { Replay: SELECT_FIELDS, Output: OUTPUT_FIELDS },
  notes: "adaptive chooses each probe from the readings so far, and fixed chooses them beforehand. sweep names the\n" +
    "strongest of evenly spaced beams. With --calibration 20, 20 rows of each beam that is the best in more than\n" +
    "20 rows calibrate, and that beam's other rows are the test.\n" +
    `Limits: ${POWER_LIMITS.megabytes} MB, ${POWER_LIMITS.beams} beams and ${POWER_LIMITS.readings} readings a file.`,
  examples: [
    "--measurements beams.csv --probes probes.csv --calibration 20 --pilots 1:1:8",
    "--measurements drive.npy --calibration 50% --split order --method adaptive,sweep --plot drive.png",
  ],
  async run(flags: Flags): Promise<void> {
    const { format, columns, out, plot } = outputOf(flags);
    const options = { ...valuesOf(flags, SINGLE_FIELDS, "single"), ...valuesOf(flags, { pilots, method }, "lists") };
    const rows = await selectionRows(options as unknown as SelectOptions);
    console.log(formatRows(rows, format, format === "table" && columns === "main" ? MAIN_COLUMNS : columns));
    if (out !== null) await writeRows(out, rows);
    if (plot === null) return;
    const { selectionChart } = await import("../plot/selection_chart.ts"),
      { saveChart } = await import("../plot/export.ts");
    await saveChart(plot, selectionChart(rows));
  },
};

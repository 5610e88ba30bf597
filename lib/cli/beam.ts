import { designBeam } from "../api/inspect.ts";
import { field } from "../engine/scenario/field.ts";
import { FIELDS } from "../engine/scenario/fields.ts";
import { InputError } from "../engine/support/errors.ts";
import { writeRows } from "../tables/file_formats.ts";
import { type Command, GEOMETRY_FIELDS, pickFields } from "./command.ts";
import { type Flags, valuesOf } from "./flags.ts";
import { formatRows, OUTPUT_FIELDS, outputOf } from "./output.ts";
import { SCENARIO_FILE, scenarioOf } from "./scenarios.ts";

const QUERY = {
  query: field(
    { ...FIELDS.deadElements, expects: "sectors counted from 1, as in 2:3:59" },
    [],
    "the sectors, counted from 1",
  ),
};
const BEAM_FIELDS = {
  method: { ...FIELDS.method, help: "the questioner: lws, neural, centred or hiepm" },
  ...pickFields("rule", "objective", "weights", "fallback", "constantModulus", "phaseBits"),
  ...GEOMETRY_FIELDS,
};

export const beam: Command = {
  summary: "Show the beamforming weights for a query of sectors, with their pattern's gap and margin.",
  groups: {
    Query: QUERY,
    Scenario: { ...BEAM_FIELDS, ...SCENARIO_FILE },
    Output: { format: OUTPUT_FIELDS.format, out: OUTPUT_FIELDS.out, plot: OUTPUT_FIELDS.plot },
  },
  common: ["query", "method", "antennas", "sectors", "phaseBits", "array", "format", "out", "plot"],
  notes: "Here neural is the 1-bit rule's network unless --rule full is given, and answers every size\n" +
    "unless --fallback is. The paper's networks, given as --weights, answer the sizes that they were trained for.\n" +
    "CSV and --out hold the weights; --plot draws the beam pattern.",
  examples: ["--method lws --query 2:3:59 --format json", "--method neural --query 16,32,48 --plot beam.png"],
  async run(flags: Flags): Promise<void> {
    if (flags.query === undefined) {
      throw new InputError(`Cannot make a beam with no --query: give ${QUERY.query.expects}`, {
        code: "missing-field",
        field: "query",
      });
    }
    const { format, out, plot } = outputOf(flags), scenario = await scenarioOf(flags, BEAM_FIELDS);
    const report = await designBeam(valuesOf(flags, QUERY, "single").query as number[], scenario);
    const { query, gap, margin, threshold, nuGap, weights: { re, im } } = report;
    const figures = { method: report.method, gap, margin, threshold, nu_gap: nuGap };
    const elements = Array.from(re, (value, n) => ({ element: n + 1, re: value, im: im[n]! }));
    const table = elements.map((element) => ({ ...element, ...figures }));
    if (format === "json") {
      console.log(JSON.stringify({ ...figures, query, weights: elements.map(({ re, im }) => [re, im]) }));
    } else if (format === "csv" || format === "latex") console.log(formatRows(table, format));
    else console.log(`${formatRows([figures], format)}\n\n${formatRows(elements, format)}`);
    if (out !== null) await writeRows(out, table);
    if (plot === null) return;
    const { spectrumChart } = await import("../plot/spectrum_chart.ts"),
      { saveChart } = await import("../plot/export.ts");
    await saveChart(plot, spectrumChart(report));
  },
};

// Which rows of a survey calibrate and which are tested, so that no test row has a copy in the calibration.
import { Random, STREAM } from "../engine/math/random.ts";
import { mean, span } from "../engine/math/sequences.ts";
import { type Readings, rowsAt, strongest, type Survey } from "../engine/select/readings.ts";
import { blocksOf, isOneRoute, isRoute } from "../engine/select/route.ts";
import { type Split, splitRows, withoutRepeats } from "../engine/select/split.ts";
import { FieldError, InputError, type Warn } from "../engine/support/errors.ts";
import type { Settings } from "./power_inputs.ts";
import { usableRows } from "./surveys.ts";

/** From this share of rows on, a tie at the table's largest value is no chance. */
const TIED_SHARE = 0.05;

export interface Plan extends Split {
  /** The block of each test row. */
  readonly blocks: readonly number[];
  /** As the column `split` has it. */
  readonly split: Settings["split"] | "file";
  /** Whether the test rows follow each other along a route. */
  readonly isInOrder: boolean;
}

/** Where the best beams tie at a ceiling, nobody knows which is the best. */
function checkCeiling({ beams }: Survey): void {
  const { share, ceiling } = tiesAtSaturation(beams);
  if (share < TIED_SHARE || share * beams.length < 2) return;
  throw new InputError(
    `Cannot select: in ${(100 * share).toFixed(0)}% of the rows the best beams tie at ${
      Number(ceiling.toFixed(2))
    } dB, ` +
      "the largest value. If that marks no reading, give it to --missing. If it is a ceiling, measure with less gain, " +
      "or give --saturated to count any of those beams as the best, which flatters every method",
    { code: "saturated-readings", field: "measurements" },
  );
}

/** The rows that count: those with a best beam, each once. */
function countedRows(survey: Survey, { saturated }: Settings, warn: Warn): number[] {
  const usable = usableRows(survey, warn);
  if (usable.length === 0) {
    throw new InputError("Cannot select: no row of the measurements has a best beam; check the file", {
      code: "no-data",
      field: "measurements",
    });
  }
  const rows = withoutRepeats(survey, usable);
  if (rows.length < usable.length) {
    warn(`${usable.length - rows.length} of ${usable.length} rows repeat an earlier one, and each row counts once`, {
      code: "repeated-rows",
    });
  }
  if (!saturated) checkCeiling(rowsAt(survey, rows));
  return rows;
}

/** Refuses a split that leaves nothing, and says what it drops or cannot have learned. */
function checkSplit({ calibration, test }: Split, bests: readonly number[], size: number, warn: Warn): void {
  if (test.length === 0 || calibration.length === 0) {
    const most = Math.max(...Array.from(Map.groupBy(bests, (best) => best).values(), ({ length }) => length));
    const remedy = size < 1
      ? `${bests.length} different rows have a best beam; give more rows${
        size === 0.5 ? "" : ", or a share nearer a half"
      }`
      : `of ${bests.length} different rows, no beam is the best in more than ${most}; give a share, as in 50%`;
    throw new FieldError(
      "calibration",
      size,
      `it leaves no rows to test or none to learn from: ${remedy}`,
      "too-few-rows",
    );
  }
  const dropped = bests.length - test.length - calibration.length;
  if (dropped > 0) {
    warn(
      `${dropped} of ${bests.length} rows are left out, since their best beam is the best in too few for ${size} to ` +
        "calibrate. Those are the hard rows, and a share, as in --calibration 50%, keeps them",
      { code: "skipped-rows", field: "calibration", value: size },
    );
  }
  const seen = new Set(calibration.map((row) => bests[row]));
  const strangers = test.filter((row) => !seen.has(bests[row])).length;
  if (strangers > test.length / 5) {
    warn(`in ${strangers} of the ${test.length} test rows, the best beam never was the best in the calibration`, {
      code: "unseen-beams",
    });
  }
}

/** Tests on the rows from `first` on, and calibrates on those before. */
export function splitAt(survey: Survey, first: number, settings: Settings, warn: Warn): Plan {
  const rows = countedRows(survey, settings, warn);
  const calibration = rows.filter((row) => row < first), test = rows.filter((row) => row >= first);
  if (test.length === 0 || (first > 0 && calibration.length === 0)) {
    const field = test.length === 0 && first > 0 ? "test" : "measurements";
    const cause = test.length === 0 ? "no test row is new and has" : "no row of the measurements has";
    throw new InputError(`Cannot select: ${cause} a best beam; check the file`, { code: "no-data", field });
  }
  const blocks = blocksOf(rowsAt(survey, test).beams);
  return { calibration, test, blocks, split: first > 0 ? "file" : "order", isInOrder: isOneRoute(blocks) };
}

/** Splits one survey as the settings ask. Blocks of independent rows are single rows, so that split is `random`. */
export function splitSurvey(survey: Survey, settings: Settings, warn: Warn): Plan {
  const rows = countedRows(survey, settings, warn), { beams } = rowsAt(survey, rows);
  const blocks = blocksOf(beams), bests = beams.map(strongest);
  const split = settings.split === "blocks" && !isRoute(blocks) ? "random" : settings.split;
  const random = split === "order" ? undefined : new Random(settings.seed, 0, STREAM.resampling);
  const places = splitRows(bests, split === "blocks" ? blocks : span(0, rows.length), settings.calibration, random);
  checkSplit(places, bests, settings.calibration, warn);
  if (split === "blocks") {
    warn(
      `neighbouring rows are alike, as along a route, so they are split and scored in ${new Set(blocks).size} blocks`,
      { code: "alike-rows", field: "split", value: split },
    );
  } else if (split === "random" && isRoute(blocks)) {
    warn(
      "neighbouring rows are alike, so --split random tests on near copies of the calibration's rows; leave it out",
      { code: "alike-rows", field: "split", value: split },
    );
  }
  return {
    calibration: places.calibration.map((place) => rows[place]!),
    test: places.test.map((place) => rows[place]!),
    blocks: places.test.map((place) => blocks[place]!),
    split,
    isInOrder: split === "order" && isOneRoute(blocks),
  };
}

/**
 * The share of rows in which several beams have the largest value of the whole table, and that value. Rows that are
 * each given in dB under their own best beam have no ceiling. Where readings saturate, the best beam is not known.
 */
function tiesAtSaturation(readings: Readings): { share: number; ceiling: number } {
  const ceiling = readings.reduce((top, row) => Math.max(top, row[strongest(row)] ?? -Infinity), -Infinity);
  if (ceiling === 0 && readings.every((row) => row.includes(0))) return { ceiling, share: 0 };
  const isTied = readings.map((row) => Number(row.indexOf(ceiling) !== row.lastIndexOf(ceiling)));
  return { ceiling, share: mean(isTied) };
}

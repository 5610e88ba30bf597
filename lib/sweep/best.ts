// For each method on a link, the pilots and rounds with the best net rate.
import { IDEAL, STUDIED } from "../engine/methods/table.ts";
import { checkCombination } from "../engine/scenario/conflicts.ts";
import { planOf } from "../engine/scenario/plan.ts";
import { isClocked, methodName, pointName, type Scenario, type Sweep } from "../engine/scenario/scenario.ts";
import { scenarioJson } from "../engine/scenario/stored_form.ts";
import { timeOf } from "../engine/scenario/timing.ts";
import { combinations, expand, toScenario } from "../engine/scenario/validate.ts";
import { FieldError, InputError, type Warn, type WarningDetails } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";
import type { Row } from "../engine/support/rows.ts";
import { Loader } from "../inputs/loader.ts";
import { type Contest, winnersOf } from "./contest.ts";
import { runPoints } from "./run.ts";
import type { RunSettings } from "./settings.ts";
import { type Baseline, pairingOf, withBaseline } from "./versus.ts";

const USUAL_PILOTS = [4, 8, 12, 16, 24, 32, 48, 64, 96, 128];
/** Null is a round for each pilot. */
const USUAL_ROUNDS = [1, 2, 3, 4, null];
/** The candidates share their draws, so these are enough to rank them. */
const CHOOSING_TRIALS = 500;

/** The candidates of a sweep that can run and fit in the frame, grouped by all else. */
async function contests(sweep: Sweep, loader: Loader, warn: Warn, versus?: Baseline): Promise<Scenario[][]> {
  if (!isRecord(sweep)) return [expand(sweep)]; // which refuses
  const isSplit = sweep.roundPilots !== undefined, hasPilots = isSplit || (sweep.pilots ?? sweep.turns) !== undefined;
  const usual = {
    method: STUDIED,
    fit: true,
    ...!hasPilots && { pilots: USUAL_PILOTS },
    ...!isSplit && { rounds: USUAL_ROUNDS },
  } as const;
  const given = Object.entries(sweep).filter(([, value]) => value !== undefined);
  const points = combinations({ ...usual, ...Object.fromEntries(given) });
  const all = await loader.withMethods((versus ? withBaseline(points, versus) : points).map(toScenario));
  if (all.some(({ frameUs }) => frameUs === null)) {
    throw new FieldError(
      "frameUs",
      null,
      "a net rate needs a frame; give it with the pilot's duration, or a timing such as nr",
      "missing-field",
    );
  }
  const track = all.find(({ slots }) => slots > 1);
  if (track) {
    throw new FieldError(
      "slots",
      track.slots,
      "the study is of one alignment; for a track, list slotPilots and rounds in a plain sweep",
      "unsupported",
    );
  }
  const faults = new Map(all.map((scenario) => [scenario, faultOf(scenario)]));
  const groups = [...Map.groupBy(all, contestOf).values()],
    runs = (scenario: Scenario): boolean => !faults.get(scenario);
  for (const [first] of groups.filter((group) => !group.some(runs))) {
    const fault = faults.get(first!)!;
    if (sweep.method !== undefined || !all.some(runs) || (fault instanceof FieldError && fault.field === "frameUs")) {
      throw fault;
    }
    const value = methodName(first!);
    warn(`${value} is left out: ${fault.message}`, { code: "method-left-out", field: "method", value });
  }
  return groups.map((group) => group.filter(runs)).filter(({ length }) => length > 0);
}

function contestOf(scenario: Scenario): string {
  return methodName(scenario) + scenarioJson({ ...scenario, pilots: 1, rounds: null, roundPilots: [], turns: [] });
}

function faultOf(scenario: Scenario): InputError | undefined {
  const { rounds, pilots, frameUs } = scenario;
  const plan = planOf(scenario);
  try {
    checkCombination(plan);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  if (plan.filter.kind === "genie") return undefined;
  if (!plan.hasBeams) {
    return new FieldError(
      "method",
      methodName(scenario),
      "a bound sends no pilots; leave it out, or give genie",
      "unsupported",
    );
  }
  if (timeOf(scenario, pilots, 1) >= frameUs!) {
    return new FieldError("frameUs", frameUs, `${pilots} pilots and one delay fill it; give a longer one`, "conflict");
  }
  if ((rounds ?? 0) > pilots) {
    return new FieldError("rounds", rounds, `there are only ${pilots} pilots; give no more`, "conflict");
  }
}

/** The genie on a candidate's link, if it meets the same channels: a clock moves them on, and rare sampling picks them. */
function genieOf(scenario: Scenario): Scenario | undefined {
  if (isClocked(scenario) || scenario.sampling === "rare") return undefined;
  const genie: Scenario = { ...scenario, method: IDEAL, finalBeam: "best", weights: null };
  return faultOf(genie) ? undefined : genie;
}

/** They are chosen on the next seed, so that no winner owes its row to luck. */
export async function bestRows(
  sweeps: Sweep | readonly Sweep[],
  settings: RunSettings,
  versus?: Baseline,
): Promise<Row[]> {
  const { warn } = settings;
  const notes = new Map<string, WarningDetails>();
  const keepNote: Warn = (note, details) => void notes.set(note, details);
  const loader = new Loader(() => {});
  const groups: Scenario[][] = [];
  for (const sweep of [sweeps].flat()) groups.push(...await contests(sweep, loader, keepNote, versus));
  for (const [note, details] of notes) warn(note, details);
  if (groups.length === 0) expand([]); // which refuses
  if (versus) pairingOf(groups.map(([first]) => planOf(first!)), versus, () => {}); // which refuses before the work
  const trial = (scenario: Scenario): Scenario => ({
    ...scenario,
    seed: (scenario.seed + 1) % 2 ** 32,
    trials: Math.min(scenario.trials, CHOOSING_TRIALS),
  });
  const entered: Contest[] = [];
  for (const group of groups) {
    const genie = genieOf(trial(group[0]!));
    const candidates = await loader.loadAll(group.map(trial));
    entered.push({ candidates, genie: genie && (await loader.loadAll([genie]))[0] });
  }
  const places = await winnersOf(entered, settings);
  const winners = groups.map((group, contest) => {
    const best = group[places[contest]!]!;
    const counts = group.map(({ pilots }) => pilots);
    if (best.pilots === Math.max(...counts) && best.pilots > Math.min(...counts)) {
      const cause = `${pointName(best)} does best with the most pilots that were tried, ${best.pilots}`;
      warn(`${cause}; try more`, { code: "at-edge-of-study", field: "pilots", value: best.pilots });
    }
    return best;
  });
  return await runPoints(await new Loader(warn).loadAll(winners, ["fit", "rounds"]), settings, versus);
}

// Each scenario field's type, limits, default and help. The Scenario type, the flags and the schema follow from it.
import * as z from "zod";
import { MOST_SLOTS } from "../align/schedule.ts";
import { CDL, type ChannelName } from "../channel/cdl_tables.ts";
import { DEFAULT_CARRIER_GHZ } from "../channel/path_phases.ts";
import type { MethodFile, OwnMethod } from "../methods/custom.ts";
import { METHOD_NAMES, type MethodName } from "../methods/table.ts";
import { type ReportName, REPORTS } from "../simulate/report.ts";
import { spell } from "../support/markup.ts";
import { between, type Field, field, FILE, oneOf, orNone, real, type Shape, SWITCH, whole } from "./field.ts";
import { type TimingName, TIMINGS } from "./timing.ts";

export const DEFAULT_ANTENNAS = 64;

export const LIMITS = {
  antennas: 4096,
  sectors: 16_384,
  subsectors: 1000,
  pilots: 16_384,
  /** antennas × sectors × subsectors */
  table: 2 ** 27,
  points: 10_000,
};

const ROW_CHOICE: Shape<string> = {
  kind: "text",
  schema: z.string().regex(/^[^=,]+=[^=]+(,[^=,]+=[^=]+)*$/),
  expects: "column=value, as in tilt=0,freq_ghz=28",
};
const PORT: Shape<string> = {
  kind: "text",
  schema: z.string().regex(/^\d+:\d+$/),
  expects: "the receiver's antenna and the transmitter's, counted from 0, as in 1:0",
};
const METHOD: Shape<MethodName | MethodFile | OwnMethod> = {
  ...oneOf(...METHOD_NAMES),
  schema: z.union([z.enum(METHOD_NAMES), z.string().regex(/\.m?[jt]s$/)]),
  expects: `a .ts file, or one of ${METHOD_NAMES.join(", ")}`,
};
const LARGEST_SEED = 2 ** 32 - 1;
const PANEL: Shape<string> = {
  kind: "choice",
  schema: z.string().regex(/^(?!1x1$)[1-9]\d{0,8}x[1-9]\d{0,8}$/),
  expects: "columns by rows, as in 8x8, with two elements or more",
};

function rangeWithin(most: number, example: string): Shape<readonly [number, number]> {
  const degrees = z.number().min(-most).max(most);
  return {
    kind: "range",
    unit: "degrees",
    schema: z.tuple([degrees, degrees]).refine(([low, high]) => high - low >= 0.01),
    expects: `two angles from -${most} to ${most} degrees, the lower first, as in ${example}`,
  };
}

const DISTANCES: Shape<readonly [number, number]> = {
  kind: "range",
  unit: "m",
  schema: z.tuple([z.number().min(0.01), z.number().max(1e9)]).refine(([low, high]) => high >= 1.001 * low),
  expects: "two distances in metres, from 0.01 on and the lower first, as in 3:30, or 5:5.01 for one place",
};
const REPORT: Shape<ReportName | number> = {
  kind: "number",
  schema: z.union([z.enum(Object.keys(REPORTS)), z.int().min(1).max(LIMITS.pilots)]),
  expects: `${Object.keys(REPORTS).join(", ")}, or a count of exact powers from 1 to ${LIMITS.pilots}`,
  choices: Object.keys(REPORTS),
};
const TURNS: Shape<readonly number[]> = {
  kind: "numbers",
  schema: z.array(z.int().min(0).max(1024)).max(1024),
  expects: "pilots for each turn, as in 4,4,4",
};
const ROUND_PILOTS: Shape<readonly number[]> = {
  kind: "numbers",
  schema: z.array(z.int().min(1).max(1024)).max(1024),
  expects: "1 or more pilots for each round, as in 12,6,6",
};
const ELEMENTS: Shape<readonly number[]> = {
  kind: "numbers",
  schema: z.array(z.int().min(1).max(LIMITS.antennas)),
  expects: "element numbers, counted from 1",
};
const LINK: Shape<string> = {
  kind: "text",
  schema: z.string().regex(/^\d+:\d+(:\d+:\d+)?$/),
  expects: "TX:RX or TX:RX:PAA_TX:PAA_RX, as in 0:1",
};

/** What the rest of the library must know of a field. idle_fields.ts says where each acts. */
interface Traits {
  /** Whether it is about what happens from slot to slot. */
  readonly isOfSlots?: boolean;
  /** Whether it only sets what a trial costs in time, on a link where nothing turns while the clock runs. */
  readonly isOfTime?: boolean;
  /** Whether at any value but its default the coherent filter's posterior is no longer the true one. */
  readonly misleads?: boolean;
}

const OF_SLOTS: Traits = { isOfSlots: true };
const OF_TIME: Traits = { isOfTime: true };
const MISLEADS: Traits = { misleads: true };

/** A field whose default is null takes null too. */
function declare<Value, const Initial extends NoInfer<Value> | null>(
  shape: Shape<Value>,
  initial: Initial,
  help: string,
  traits: Traits = {},
): Field<null extends Initial ? Value | null : Value> & Traits {
  return { ...field(shape, initial as Value & null, help), ...traits };
}

/** In the order of their columns. A field's flag is its name, as `--phase-bits` is that of `phaseBits`. */
// deno-fmt-ignore
export const FIELDS = {
  method: declare(METHOD, "lws",
    "the alignment method, such as lws, weighted, noncoherent, multipath, fixed or sweep, or a file of your own, as in ./mine.ts"),
  snr: declare(real(-100, 100, "dB"), 0, "the SNR per antenna, in dB"),
  snrSpread: declare(real(0, 100, "dB"), 0,
    "each trial's SNR is uniform over this many dB, about the one given", MISLEADS),
  trials: declare(whole(1, 1e9), 5000, "Monte Carlo trials at each point"),
  seed: declare(whole(0, LARGEST_SEED), 1, "the seed of the angles, fading and noise"),
  sampling: declare(oneOf("plain", "rare"), "plain",
    "rare is importance sampling, which settles a low MSE in far fewer trials"),
  assess: declare(SWITCH, false, "add columns on how often the receiver is sure, and how often it is then right"),
  antennas: declare(whole(2, LIMITS.antennas), null,
    "N, the elements of the uniform linear array; 64, or what the panel or the array file has"),
  panel: declare(PANEL, null, "a uniform planar array of columns by rows, as in 8x8", MISLEADS),
  elevation: declare(rangeWithin(90, "-30:30"), null,
    "the elevations to search, in degrees; -30:30 on a panel", MISLEADS),
  elevationSectors: declare(whole(2, 1024), null, "sectors along the elevation; as suits the panel", MISLEADS),
  distance: declare(DISTANCES, null,
    "the near field: each path comes from a distance that is uniform over this range, in metres; the far field", MISLEADS),
  assumeFar: declare(SWITCH, false, "the receiver takes each wavefront for a plane, and searches the angle alone"),
  rfChains: declare(whole(1, 64), 1, "the RF chains, which each read a beam of their own at every pilot", MISLEADS),
  peerAntennas: declare(whole(1, LIMITS.antennas), null,
    "a linear array at the other end, which aligns too; one antenna", MISLEADS),
  peerPanel: declare(PANEL, null, "a planar array at the other end, as in 4x4", MISLEADS),
  turns: declare(TURNS, [], "the pilots of each turn, from the smaller array's on; as suits the method", MISLEADS),
  sectors: declare(whole(1, LIMITS.sectors), 64,
    "M, the sectors of equal angle, along the azimuth; 64, or as suits a larger array or a panel"),
  subsectors: declare(whole(1, LIMITS.subsectors), 10,
    "k, the subsectors of each sector; 10, or as suits a large array, 4 along each axis of a panel, and 3 in the near field"),
  pilots: declare(whole(1, LIMITS.pilots), 10,
    "n, the most pilots that one alignment may use; 10, but with a timing a beam sweep covers its range"),
  rounds: declare(whole(1, 1024), null,
    "rounds of feedback, each with beams that are chosen together; a round for each pilot"),
  roundPilots: declare(ROUND_PILOTS, [], "the pilots of each round, as in 12,6,6; as suits the method"),
  timing: declare(oneOf(...Object.keys(TIMINGS) as TimingName[]), null,
    "a standard's pilot duration, pilot gain, feedback delay and frame, which add the time and the net rate", OF_TIME),
  pilotUs: declare(real(0, 1e9, "µs"), null, "the duration of a pilot, in µs", OF_TIME),
  delayUs: declare(real(0, 1e9, "µs"), null, "the wait for feedback after each round, in µs; 0", OF_TIME),
  frameUs: declare(real(1e-3, 1e12, "µs"), null, "the time from one alignment to the next, in µs", OF_TIME),
  pilotGain: declare(real(0, 60, "dB"), 0,
    "the dB by which a pilot's SNR exceeds that of a data sample; 0, or the timing's"),
  report: declare(REPORT, null,
    "the receiver learns only the strongest powers of each round: nr, 802.11ad, or so many exact ones; every reading", MISLEADS),
  range: declare(rangeWithin(180, "-60:60"), [-60, 60], "the angles of arrival to search, in degrees from broadside"),
  onGrid: declare(SWITCH, false, "detection: the angle is one of M equally spaced points"),
  priorMean: declare(real(-180, 180, "degrees"), null,
    "the mean of a normal prior on the angle; the middle of the range"),
  priorSpread: declare(real(0.01, 1000, "degrees"), null, "that prior's standard deviation, in degrees; uniform"),
  priorKnown: declare(SWITCH, true, "tell the receiver that prior", MISLEADS),
  rule: declare(oneOf("full", "power", "1bit"), null,
    "the measurement rule: the complex y, its power, or one bit; full, power with a report, or the method's own"),
  search: declare(oneOf("sortpm", "dyapm", "hiepm", "matched"), null,
    "how the query is chosen; sortpm, or the method's own"),
  estimator: declare(oneOf("map", "mean", "peak"), null,
    "the likeliest sector's centre, the posterior mean or the likeliest subsector; map, or the method's own"),
  finalBeam: declare(oneOf("best", "estimate"), null,
    "the beam with the most expected gain, or a pencil at the estimate; best, unless the estimator is your own"),
  fit: declare(SWITCH, false, "a beam sweep estimates from all its pilots, as the adaptive methods do; on with a report of several beams or rounds, and in 802.11ad-brp"),
  combinePaths: declare(SWITCH, null,
    "noncoherent spends its last round on beams with two lobes; if the link has echoes whose phases last"),
  likelihood: declare(oneOf("subsector", "midpoint"), "subsector",
    "full and power rules: where the hypotheses lie", MISLEADS),
  flip: declare(between(0, 0.5), 0.1, "1-bit rule: the assumed probability of a wrong bit"),
  threshold: declare(oneOf("least", "ideal", "information"), null,
    "1-bit rule: the threshold; least, or the method's own"),
  bitModel: declare(oneOf("flip", "marcum"), null, "1-bit rule: the bit's likelihood; flip, or the method's own"),
  epsilon: declare(between(0, 1), null, "stop once a sector's probability exceeds 1 - epsilon", MISLEADS),
  fading: declare(oneOf("none", "rician", "rayleigh"), "none", "the distribution of the path gain α"),
  gain: declare(oneOf("known", "kalman", "mmse", "mmse-predictive"), "known",
    "whether the receiver is told α, or estimates it; known where α is the paper's constant, and otherwise kalman"),
  assumedFading: declare(oneOf("rician", "rayleigh"), null,
    "the prior from which α is estimated; rician for one Rician path, and otherwise rayleigh", MISLEADS),
  channel: declare(oneOf(...Object.keys(CDL) as ChannelName[]), null,
    "a clustered channel of 3GPP TR 38.901", MISLEADS),
  pathCount: declare(whole(1, 8), 1, "L paths of equal mean power, each with its own fading", MISLEADS),
  fewestPaths: declare(whole(1, 8), null,
    "each trial has from this many paths up to L, and the receiver is not told", MISLEADS),
  assumedPaths: declare(whole(1, 8), null,
    "the paths that multipath, omp, fixed and fitted sweeps look for; L, 3 if traced, 6 among clusters with no direct path, up to 4 if not told"),
  expectEchoes: declare(SWITCH, null,
    "a receiver of one path expects echoes from its first pilot on; if the link has any", MISLEADS),
  slots: declare(whole(1, MOST_SLOTS), 1, "tracking steps (not NR slots). The statistics cover those after the first"),
  slotPilots: declare(whole(1, LIMITS.pilots), 3,
    "the pilots in each slot after the first; 3 for each end, but with a timing a beam sweep covers its range", OF_SLOTS),
  motion: declare(real(0, 90, "degrees"), 0, "the angle's rms step, in degrees a slot", OF_SLOTS),
  drift: declare(real(0, 30, "degrees"), 0, "a steady step to the left or right, in degrees a slot", OF_SLOTS),
  assumedMotion: declare(real(0, 90, "degrees"), null, "the receiver's guess of the motion; the true one", OF_SLOTS),
  assumedDrift: declare(real(0, 60, "degrees"), null,
    "the largest drift that it allows for and learns; twice the true one", OF_SLOTS),
  fadingMemory: declare(real(0, 1), 1, "the fading's correlation from one slot to the next", OF_SLOTS),
  newPhase: declare(SWITCH, false, "each slot has a new phase, which the receiver is not told", OF_SLOTS),
  blockage: declare(whole(0, MOST_SLOTS), 0,
    "slots in a row that are 40 dB down, from a third of the way on", OF_SLOTS),
  tracking: declare(SWITCH, true, "carry the posterior from one slot or turn to the next", OF_SLOTS),
  secondPath: declare(real(-100, 0, "dB"), null,
    "add a path of this relative power in dB, at a random angle and phase", MISLEADS),
  snrKnown: declare(SWITCH, true, "tell the receiver the SNR. It always knows its noise floor", MISLEADS),
  assumedSpread: declare(real(0, 100, "dB"), null,
    "the spread of the SNR that the receiver allows for, in dB; the true one", MISLEADS),
  snrError: declare(real(-60, 60, "dB"), 0, "the assumed SNR minus the true one, in dB", MISLEADS),
  alphaPhaseError: declare(real(-180, 180, "degrees"), 0, "the error in the phase of a known α, in degrees", MISLEADS),
  phaseDrift: declare(real(0, 360, "degrees"), 0,
    "rms step of the phase between pilots, in degrees; 180 is a new phase", MISLEADS),
  carrierOffset: declare(real(0, 180, "degrees"), 0,
    "a carrier frequency offset, of up to this many degrees a pilot either way", MISLEADS),
  bandwidth: declare(real(0, 100_000, "MHz"), 0,
    "the band in MHz, over which beams squint and the gain and the rate are averaged; one frequency", MISLEADS),
  delaySpread: declare(real(0, 10_000, "ns"), 0,
    "the rms delay spread in ns, for drawn paths and clusters; 0, or 100 for a clustered channel"),
  speed: declare(real(0, 1000, "km/h"), 0,
    "the other end's speed in km/h, which gives each path a Doppler shift; it needs a timing", MISLEADS),
  assumeSteady: declare(SWITCH, false,
    "the receiver assumes phase coherence, and allows for no phase drift, carrier frequency offset or speed", MISLEADS),
  spacing: declare(real(0.01, 100, "wavelengths"), 0.5, "the spacing of the elements, in wavelengths"),
  element: declare(oneOf("isotropic", "3gpp"), "isotropic", "the pattern of each element", MISLEADS),
  constantModulus: declare(SWITCH, false, "phase shifters only: all weights have one magnitude"),
  phaseBits: declare(whole(1, 16), null, "round each weight's phase to this many bits"),
  gainError: declare(real(0, 20, "dB"), 0, "standard deviation of the elements' gains, in dB"),
  phaseError: declare(real(0, 180, "degrees"), 0, "standard deviation of the elements' phases, in degrees"),
  chipElements: declare(whole(1, LIMITS.antennas), 1, "this many elements in a row share one gain and phase error"),
  deadElements: declare(ELEMENTS, [], "elements that receive no signal, counted from 1"),
  hardwareSeed: declare(whole(0, LARGEST_SEED), 1,
    "picks the device: its gain and phase errors, and the beams of omp, fixed and rounds"),
  assumeIdeal: declare(SWITCH, false,
    "the receiver assumes an ideal half-wavelength line or panel with exact phases and no squint", MISLEADS),
  array: declare(FILE, null, "a measured array, as CSV, .npy, .npz or .mat"),
  arrayRows: declare(ROW_CHOICE, null, "the rows of that file to use, as in tilt=0,freq_ghz=28"),
  paths: declare(FILE, null, "ray-traced paths, as NIST Q-D JSON, CSV, a folder of CSV, .npz or .mat"),
  link: declare(LINK, null, "the link in a Q-D file, as TX:RX; the first with a path"),
  boresight: declare(real(-360, 360, "degrees"), null, "the azimuth that the array faces; towards the strongest paths"),
  pathRows: declare(ROW_CHOICE, null, "the rows of the paths file to use, as in rx=2"),
  arrayAt: declare(oneOf("tx", "rx"), null,
    "the end of the traced link that has our array; tx for Sionna RT and DeepMIMO if they give its angles, else rx"),
  port: declare(PORT, null, "the antennas of a Sionna RT trace to use, as RX:TX from 0; the strongest pair"),
  carrier: declare(orNone(real(0.1, 1000, "GHz")), DEFAULT_CARRIER_GHZ,
    "the carrier in GHz, for squint, Doppler shifts, the near field and a trace's phases (none leaves those as they are); 60, or 28 with NR's timing"),
  pathScale: declare(oneOf("snapshot", "scene"), "snapshot",
    "whether the SNR is that of each snapshot's strongest path, or of the scene's"),
  weights: declare({ ...FILE, splitsAtCommas: true }, null,
    "a file that train wrote, such as the paper's networks; our matching one in data/models"),
  objective: declare(oneOf("gap", "nu-gap", "plain-gap"), null,
    "what the questioner is trained on; gap for the 1-bit rule, nu-gap for the full rule"),
  fallback: declare(SWITCH, null, "the network leaves queries of more than M/4 sectors to LWS; on for neural"),
};

export const FIELD_NAMES = Object.keys(FIELDS) as (keyof typeof FIELDS)[];

/** The field whose values a table's column holds, if there is one. */
export function fieldOfColumn(column: string): Field | undefined {
  return FIELDS[FIELD_NAMES.find((name) => spell(name, "_") === column)!];
}

// Each scenario field's default, limits and help: the one source for the library, the flags and the schema.
import * as z from "zod";
import { MOST_SLOTS } from "../align/radio_aligner.ts";
import { CDL } from "../channel/cdl_tables.ts";
import { DEFAULT_CARRIER_GHZ } from "../channel/path_phases.ts";
import { METHOD_NAMES } from "../methods/table.ts";
import { between, type Field, field, FILE, oneOf, orNone, real, type Shape, SWITCH, whole } from "./field.ts";
import { panelOf, skyDefaults } from "./geometry.ts";
import type { Scenario } from "./scenario.ts";

export const DEFAULT_ANTENNAS = 64;

export const LIMITS = {
  antennas: 4096,
  /** antennas × sectors × subsectors */
  table: 2 ** 27,
  points: 10_000,
};

const ROW_CHOICE: Shape = {
  kind: "text",
  schema: z.string().regex(/^[^=,]+=[^=]+(,[^=,]+=[^=]+)*$/),
  expects: "column=value, as in tilt=0,freq_ghz=28",
};
const METHOD: Shape = {
  ...oneOf(...METHOD_NAMES),
  schema: z.union([z.enum(METHOD_NAMES), z.string().regex(/\.m?[jt]s$/)]),
  expects: `a .ts file, or one of ${METHOD_NAMES.join(", ")}`,
};
const LARGEST_SEED = 2 ** 32 - 1;
const PANEL: Shape = {
  kind: "choice",
  schema: z.string().regex(/^([2-9]|[1-9]\d{1,8})x[1-9]\d{0,8}$/),
  expects: "columns by rows, as in 8x8, with two columns or more",
};

function rangeWithin(most: number, example: string): Shape {
  const degrees = z.number().min(-most).max(most);
  return {
    kind: "range",
    schema: z.tuple([degrees, degrees]).refine(([low, high]) => high - low >= 0.01),
    expects: `two angles from -${most} to ${most} degrees, the lower first, as in ${example}`,
  };
}

export const FIELDS: { readonly [Name in keyof Scenario]: Field<Scenario[Name]> } = {
  method: field(METHOD, "lws", "the alignment method, or a file of your own, as in ./mine.ts"),
  snr: field(real(-100, 100, "dB"), 0, "SNR per antenna, in dB"),
  trials: field(whole(1, 1e9), 5000, "trials at each point"),
  seed: field(whole(0, LARGEST_SEED), 1, "keys the angles, fading and noise"),
  sampling: field(oneOf("plain", "rare"), "plain", "rare settles a low loss in far fewer trials"),
  antennas: field(whole(2, LIMITS.antennas), null, "N; 64, or what the panel or the array file has"),
  panel: field(PANEL, null, "columns by rows, as in 8x8, in place of a line"),
  elevation: field(rangeWithin(90, "-30:30"), null, "the elevations to search, in degrees; -30:30 on a panel"),
  elevationSectors: field(whole(2, 1024), null, "sectors along the elevation; as suits the panel"),
  peerAntennas: field(whole(2, LIMITS.antennas), null, "a line at the other end, which aligns too; one antenna"),
  peerPanel: field(PANEL, null, "or a panel there, as in 4x4"),
  turns: field(
    {
      kind: "numbers",
      schema: z.array(z.int().min(0).max(1024)).max(1024),
      expects: "pilots for each turn, as in 4,4,4",
    },
    [],
    "the pilots of each turn, from the smaller array's on; as suits the method",
  ),
  sectors: field(whole(2, 16_384), 64, "M, equal in angle; on a panel, the azimuth's, and as suits it"),
  subsectors: field(whole(1, 1000), 10, "k, in each sector; on a panel, 4 along each axis"),
  pilots: field(whole(1, 1024), 10, "n, the most that one alignment may use, at both ends together"),
  range: field(rangeWithin(180, "-60:60"), [-60, 60], "the angles to search, in degrees"),
  onGrid: field(SWITCH, false, "detection: the angle is one of M equally spaced points"),
  priorMean: field(
    real(-180, 180, "degrees"),
    null,
    "the mean of a normal prior on the angle; the middle of the range",
  ),
  priorSpread: field(real(0.01, 1000, "degrees"), null, "that prior's standard deviation, in degrees; uniform"),
  priorKnown: field(SWITCH, true, "tell the receiver that prior"),
  rule: field(oneOf("full", "power", "1bit"), null, "what the receiver keeps of y; full, or the method's own"),
  search: field(
    oneOf("sortpm", "dyapm", "hiepm", "matched"),
    null,
    "how the query is chosen; sortpm, or the method's own",
  ),
  estimator: field(
    oneOf("map", "mean", "peak"),
    null,
    "the likeliest sector's centre, the posterior mean or the likeliest subsector; map, or the method's own",
  ),
  fit: field(SWITCH, false, "a sweep estimates from all its pilots, with the posterior of the adaptive methods"),
  likelihood: field(oneOf("subsector", "midpoint"), "subsector", "full and power rules: where the hypotheses lie"),
  flip: field(between(0, 0.5), 0.1, "1-bit rule: the assumed probability of a wrong bit"),
  threshold: field(
    oneOf("least", "ideal", "information"),
    null,
    "1-bit rule: the threshold; least, or the method's own",
  ),
  bitModel: field(oneOf("flip", "marcum"), null, "1-bit rule: the bit's likelihood; flip, or the method's own"),
  epsilon: field(between(0, 1), null, "stop once a sector's probability exceeds 1 - epsilon"),
  fading: field(oneOf("none", "rician", "rayleigh"), "none", "the law of the fading coefficient"),
  gain: field(
    oneOf("known", "kalman", "mmse", "mmse-predictive"),
    "known",
    "whether the receiver is told that coefficient or estimates it",
  ),
  channel: field(oneOf(...Object.keys(CDL)), null, "a clustered channel of 3GPP TR 38.901"),
  pathCount: field(whole(1, 8), 1, "L paths of equal mean power, each with its own fading"),
  assumedPaths: field(
    whole(1, 8),
    null,
    "those that multipath, omp, fixed and fitted sweeps look for; L, 3 in a traced scene, 6 among clusters",
  ),
  slots: field(whole(1, MOST_SLOTS), 1, "slots of time; the statistics cover those after the first"),
  slotPilots: field(whole(1, 1024), 3, "the pilots in each slot after the first"),
  motion: field(real(0, 90, "degrees"), 0, "the angle's rms step, in degrees a slot"),
  drift: field(real(0, 30, "degrees"), 0, "a steady step to the left or right, in degrees a slot"),
  assumedMotion: field(real(0, 90, "degrees"), null, "the receiver's guess of the motion; the true one"),
  assumedDrift: field(
    real(0, 60, "degrees"),
    null,
    "the largest drift that it allows for and learns; twice the true one",
  ),
  fadingMemory: field(real(0, 1), 1, "the fading's correlation from one slot to the next"),
  newPhase: field(SWITCH, false, "each slot has a new phase, which the receiver is not told"),
  blockage: field(whole(0, MOST_SLOTS), 0, "slots in a row that are 40 dB down, from a third of the way on"),
  tracking: field(SWITCH, true, "carry the posterior on, but start afresh in each slot or turn"),
  secondPath: field(real(-100, 0, "dB"), null, "add a path of this relative power in dB, at a random angle and phase"),
  snrError: field(real(-60, 60, "dB"), 0, "the assumed SNR minus the true one, in dB"),
  alphaPhaseError: field(real(-180, 180, "degrees"), 0, "error in the known coefficient's phase, in degrees"),
  phaseDrift: field(real(0, 360, "degrees"), 0, "rms step of the phase between pilots, in degrees; 180 is a new phase"),
  spacing: field(real(0.01, 100, "wavelengths"), 0.5, "between elements, in wavelengths"),
  element: field(oneOf("isotropic", "3gpp"), "isotropic", "the pattern of each element"),
  constantModulus: field(SWITCH, false, "phase shifters only: all weights have one magnitude"),
  phaseBits: field(whole(1, 16), null, "round each weight's phase to this many bits"),
  gainError: field(real(0, 20, "dB"), 0, "standard deviation of the elements' gains, in dB"),
  phaseError: field(real(0, 180, "degrees"), 0, "standard deviation of the elements' phases, in degrees"),
  deadElements: field(
    {
      kind: "numbers",
      schema: z.array(z.int().min(1).max(LIMITS.antennas)),
      expects: "element numbers, counted from 1",
    },
    [],
    "elements that receive no signal, counted from 1",
  ),
  hardwareSeed: field(
    whole(0, LARGEST_SEED),
    1,
    "picks the device: its gain and phase errors, and the beams of omp and fixed",
  ),
  assumeIdeal: field(SWITCH, false, "the receiver assumes an ideal half-wavelength line or panel with exact phases"),
  array: field(FILE, null, "a measured array, as CSV, .npy, .npz or .mat"),
  arrayRows: field(ROW_CHOICE, null, "the rows of that file to use, as in tilt=0,freq_ghz=28"),
  paths: field(FILE, null, "ray-traced paths, as NIST Q-D JSON, CSV, a folder of CSV, .npz or .mat"),
  link: field(
    {
      kind: "text",
      schema: z.string().regex(/^\d+:\d+(:\d+:\d+)?$/),
      expects: "TX:RX or TX:RX:PAA_TX:PAA_RX, as in 0:1",
    },
    null,
    "the link in a Q-D file, as TX:RX; the first with a path",
  ),
  boresight: field(real(-360, 360, "degrees"), null, "the azimuth that the array faces; towards the strongest paths"),
  pathRows: field(ROW_CHOICE, null, "the rows of the paths file to use, as in rx=2"),
  carrier: field(
    orNone(real(0.1, 1000, "GHz")),
    DEFAULT_CARRIER_GHZ,
    "GHz, to turn each path's delay into phase; or none",
  ),
  pathScale: field(oneOf("snapshot", "scene"), "snapshot", "whose strongest path has the SNR"),
  weights: field(FILE, null, "a model file; the matching one in data/models"),
  objective: field(
    oneOf("gap", "nu-gap", "plain-gap"),
    null,
    "what the questioner is trained on; gap for the 1-bit rule, nu-gap for the full rule",
  ),
  fallback: field(SWITCH, null, "the network leaves queries of more than M/4 sectors to LWS; on for neural"),
};

export const FIELD_NAMES = Object.keys(FIELDS) as (keyof Scenario)[];

/** A field's default, beside the scenario's other fields. */
export function defaultOf(scenario: Scenario, name: keyof Scenario): Scenario[keyof Scenario] {
  return (name === "sectors" || name === "subsectors" ? skyDefaults(scenario)[name] : null) ?? FIELDS[name].default;
}

export function isDefault(scenario: Scenario, name: keyof Scenario): boolean {
  return JSON.stringify(scenario[name]) === JSON.stringify(defaultOf(scenario, name));
}

/** Unless an array's file says otherwise. */
export function antennasOf(scenario: Scenario): number {
  const panel = panelOf(scenario);
  return panel ? panel.columns * panel.rows : scenario.antennas ?? DEFAULT_ANTENNAS;
}

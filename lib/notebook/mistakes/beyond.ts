// Wrong answers to the exercises of the notebooks that go beyond the paper.
import type { Mistakes } from "./mistake.ts";

export const BEYOND: Mistakes = {
  "ours3 chanceOfPath": [{
    change: ["/ 20", "/ 10"],
    fails: ["A reading between the two", 0.0948],
    hint: "Those are ratios of powers, and `rice` takes amplitudes.",
  }, {
    change: [" / (withPath + rice(r, 0))", ""],
    fails: ["A reading between the two", 0.1226],
    hint: "That is the likelihood of the reading. Bayes' rule weighs it against the likelihood with no path.",
  }, {
    change: ["(withPath + rice(r, 0))", "rice(r, 0)"],
    fails: ["A reading between the two", 0.902],
    hint: "Those are the odds. The probabilities of the two cases must add up to 1.",
  }, {
    change: ["rice(r, 0)", "rice(r, 1)"],
    fails: ["A reading between the two", 0.3663],
    hint: "`m` is the amplitude without the noise. What is it when there is no path?",
  }],
  "ours10 squint": [{
    change: ["carrier / frequency", "frequency / carrier"],
    fails: ["At 60°, 1 GHz above 28", 3.761],
    hint: "At a higher frequency, a smaller angle gives the same step of phase.",
  }, {
    change: ["peak - aim", "aim * ratio - aim"],
    fails: ["At 60°, 1 GHz above 28", -2.069],
    hint: "It is the angle's sine that scales with the frequency, and not the angle.",
  }, {
    change: ["peak - aim", "peak"],
    fails: ["At 60°, 1 GHz above 28", 56.74],
    hint: "That is where the peak lies. How far has it moved?",
  }],
  "ours11 withBestProbe": [{
    change: ["candidates[best]", "best"],
    fails: ["The three probes", 3],
    hint: "`bestOf` gives a place in the list of candidates, and not the probe that stands there.",
  }, {
    change: ["[...asked, probe]", "[probe]"],
    fails: ["The three probes", 4],
    hint: "That is the first candidate, and the worst. Take the highest rate, and score each together with `asked`.",
  }],
  "ours9 breakEvenDelay": [{
    change: ["(adaptive - 1)", "adaptive"],
    fails: ["16 pilots against 64, in NR", 26.79],
    hint: "The sweep waits once too.",
  }, {
    change: ["(swept - adaptive)", "swept"],
    fails: ["16 pilots against 64, in NR", 38.1],
    hint: "The search's own pilots take time too.",
  }],
  "ours4 afterSilence": [{
    change: ["Math.sqrt(slots)", "slots"],
    fails: ["Nine slots, at 2°", 0.0181],
    hint: "Too wide: that is as if all steps went the same way. What adds up for independent steps?",
  }, {
    change: ["step * Math.sqrt(slots)", "Math.sqrt(step * slots)"],
    fails: ["Nine slots, at 2°", 0.0313],
    hint: "`step` is a standard deviation, and not a variance.",
  }, {
    change: ["step * Math.sqrt(slots)", "step ** 2 * slots"],
    fails: ["Nine slots, at 2°", 0.0246],
    hint: "That is the variance, and `spread` takes a standard deviation.",
  }],
  "ours5 worthOfEchoes": [{
    change: ["10 *", "20 *"],
    fails: ["Three equal paths", 9.542],
    hint: "Twice too many dB. These are powers, and the beam has length 1, so it is the powers that add.",
  }, {
    change: ["Math.max(...powers)", "powers[0]"],
    fails: ["Two weaker echoes", 8.451],
    hint: "The strongest path need not be the first.",
  }, {
    change: [" / Math.max(...powers)", ""],
    fails: ["Two weaker echoes", 5.441],
    hint: "That is what the best beam hears. Compare it with what the pencil hears.",
  }, {
    change: ["10 * Math.log10", ""],
    fails: ["Three equal paths", 3],
    hint: "That is the ratio. It is wanted in dB.",
  }],
  "ours6 phaseOf": [{
    change: [" * Math.cos(up)", ""],
    fails: ["To the side and up", 2.662],
    hint: "The step from column to column depends on the elevation too.",
  }, {
    change: ["degrees * Math.PI / 180", "degrees"],
    fails: ["Along the horizon", -3.104],
    hint: "`Math.sin` takes radians, and the angles come in degrees.",
  }, {
    change: ["column * Math.sin(across) * Math.cos(up) + row", "row * Math.sin(across) * Math.cos(up) + column"],
    fails: ["Along the horizon", 7.854],
    hint: "Columns and rows are swapped. The azimuth moves the phase from column to column.",
  }, {
    change: ["return Math.PI *", "return"],
    fails: ["Along the horizon", 0.5],
    hint: "That counts half wavelengths. How many radians is each?",
  }],
  "ours7 pilotsPart": [{
    change: ["snrDb / 10", "snrDb / 20"],
    fails: ["Ten pilots at −10 dB", 3.651],
    hint: "The SNR is a ratio of powers, so ten of its dB are a factor of ten.",
  }, {
    change: [" / Math.sin(Math.PI / 3)", ""],
    fails: ["Ten pilots at −10 dB", 1],
    hint: "λ is a little more than 1/N, since the range is less than the whole half plane.",
  }, {
    change: ["return pilots", "return _antennas * pilots"],
    fails: ["Ten pilots at −10 dB", 73.9],
    hint: "That is as if every beam were on target. How much does a beam hear on average?",
  }],
  "ours8 snrInTurn": [{
    change: ["peerAntennas * peerPower", "peerPower"],
    fails: ["Under a pencil", -5],
    hint: "A pencil's power is 1, but the noise in our units is smaller too. By what factor?",
  }, {
    change: ["10 *", "20 *"],
    fails: ["Under a pencil", 25.1],
    hint: "`peerPower` is a power already, so ten dB are a factor of ten.",
  }, {
    change: ["peerAntennas * peerPower", "peerAntennas"],
    fails: ["Under a wide beam", 15.04],
    hint: "The antennas help only as far as their beam points at us.",
  }],
  "ours12 rayleighDistance": [{
    change: ["antennas * wavelength / 2", "antennas * wavelength"],
    fails: ["256 antennas at 100 GHz", 393.2],
    hint: "The elements lie half a wavelength apart, so the array is half as long.",
  }, {
    change: ["2 * length", "8 * length"],
    fails: ["64 antennas at 30 GHz", 81.92],
    hint: "x counts from the array's centre, so the ends lie at half of its length.",
  }, {
    change: ["2 * length", "length"],
    fails: ["256 antennas at 100 GHz", 49.15],
    hint: "There the chirp's phase is still π/4. It must fall to π/8.",
  }],
};

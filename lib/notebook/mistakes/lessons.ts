// Wrong answers to the exercises of the eight lessons.
import type { Mistakes } from "./mistake.ts";

export const LESSONS: Mistakes = {
  "fig01 decibels": [{
    change: ["10 *", "20 *"],
    fails: ["A hundredth", -40],
    hint: "The factor 20 is for amplitudes. This ratio is one of powers.",
  }, {
    change: ["log10", "log"],
    fails: ["A hundredth", -46.05],
    hint: "`Math.log` is the natural logarithm. Which base do decibels use?",
  }, {
    change: ["10 * ", ""],
    fails: ["A hundredth", -2],
    hint: "That counts factors of ten. How many decibels is each?",
  }],
  "fig01 firstNull": [{
    change: [" * 180 / Math.PI", ""],
    fails: ["Power there, 8 antennas", 0.999],
    hint: "`Math.asin` gives radians, and the angle is wanted in degrees.",
  }, {
    change: ["2 / antennas", "1 / antennas"],
    fails: ["Power there, 8 antennas", 0.411],
    hint: "There the phases go only half way round. A full turn is 2π.",
  }, {
    change: ["Math.asin(2 / antennas)", "2 / antennas"],
    fails: ["Power there, 8 antennas", 1.16e-4],
    hint: "Close, but you have found the angle's sine, and not the angle.",
  }],
  "fig02 sectorsFor": [{
    change: ["ceil", "round"],
    fails: ["For 0.5°", 69],
    hint: "With that many the error is still a little too large. Which way should you round?",
  }, {
    change: ["Math.sqrt(12)", "12"],
    fails: ["For 0.5°", 20],
    hint: "Δ²/12 is the mean squared error. The rms error is its root, of the 12 too.",
  }, {
    change: ["120", "60"],
    fails: ["For 0.5°", 35],
    hint: "The range runs from −60° to 60°. How wide is that?",
  }],
  "fig02 lossWithMisses": [{
    change: ["share * 1 ** 2", "(share * 1) ** 2"],
    fails: ["Times the floor", 1.01],
    hint: "Square the error of a miss, but not its share.",
  }, {
    change: ["share * 1 ** 2", "1 ** 2"],
    fails: ["Times the floor", 11210],
    hint: "Only a share of the searches miss. Weigh their error by it.",
  }, {
    change: ["1 ** 2", "(180 / Math.PI) ** 2"],
    fails: ["Times the floor", 36790],
    hint: "The floor is in radians squared, so the misses must be too.",
  }],
  "fig03 second": [{
    change: ["false", "true"],
    fails: ["The posterior", 0.00305],
    hint: "That is a second yes. This time the answer is no.",
  }, {
    change: ["first", "Array(8).fill(1 / 8)"],
    fails: ["The posterior", 0.225],
    hint: "That forgets the first answer. Its posterior is now the prior.",
  }, {
    change: ["5, 6, 7, 8", "4, 5, 6, 7"],
    fails: ["The posterior", 0.0662],
    hint: "The sectors of a query count from 1.",
  }],
  "fig03 pilotsUntil": [{
    change: ["pilots = 0", "pilots = 1"],
    fails: ["To pass 0.9", 3],
    hint: "One too many. Before the first pilot, the count is 0.",
  }, {
    change: ["return pilots", "return Math.ceil(Math.log(sure / (1 - sure)) / Math.log(9))"],
    fails: ["To pass 0.999", 4],
    hint: "One too few. The sector starts at 1/8 and not at ½, and the pilot that passes the bar counts too.",
  }],
  "fig04 bitsLeft": [{
    change: ["log2", "log"],
    fails: ["Eight equal cells", 2.079],
    hint: "`Math.log` is the natural logarithm. Bits count halvings.",
  }, {
    change: ["p > 0 ? p * Math.log2(p) : 0", "p * Math.log2(p)"],
    fails: ["Nearly settled", NaN],
    hint: "The logarithm of 0 is −∞, and 0 times that is NaN. Give such a cell its own case.",
  }, {
    change: ["p * Math.log2(p)", "Math.log2(p)"],
    fails: ["Eight equal cells", 24],
    hint: "Weigh each cell's logarithm by its probability.",
  }],
  "fig04 bisectionFails": [{
    change: ["1 - (1 - flip) ** Math.log2(cells)", "Math.log2(cells) * flip * (1 - flip) ** (Math.log2(cells) - 1)"],
    fails: ["Eight cells", 0.243],
    hint: "That is the chance of exactly one lie. Two or three ruin it as well.",
  }, {
    change: ["1 - (1 - flip) ** Math.log2(cells)", "Math.log2(cells) * flip"],
    fails: ["Eight cells", 0.3],
    hint: "Adding the chances counts a game with two lies twice. When does bisection succeed?",
  }, {
    change: ["Math.log2(cells)", "cells"],
    fails: ["Eight cells", 0.57],
    hint: "Bisection does not ask once for each cell. How many halvings does it need?",
  }, {
    change: ["1 - (1 - flip)", "(1 - flip)"],
    fails: ["Eight cells", 0.729],
    hint: "That is the chance that it succeeds.",
  }],
  "fig05 threshold": [{
    change: ["Math.min", "Math.max"],
    fails: ["The threshold", 0.341],
    hint: "Only the loudest point would reach that. Every queried point must.",
  }, {
    change: ["query.flatMap(pointsOf)", "query.map((m) => -60 + (m - 0.5) * 120 / sectors)"],
    fails: ["The threshold", 0.266],
    hint: "A lobe is weaker away from its sector's centre. Try all the points.",
  }, {
    change: ["lws(query)", "beam"],
    fails: ["For another query", 0.00296],
    hint: "`beam` belongs to the query above. Each query has a beam of its own.",
  }],
  "fig05 meanPower": [{
    change: ["/ points.length", "/ query.length"],
    fails: ["2 sectors", 3.339],
    hint: "You added a power for each point, but divided by the number of sectors.",
  }, {
    change: ["lws(query)", "beam"],
    fails: ["2 sectors", 0.00526],
    hint: "`beam` belongs to the query above. Each query has a beam of its own.",
  }, {
    change: ["query.flatMap(pointsOf)", "query.map((m) => -60 + (m - 0.5) * 120 / sectors)"],
    fails: ["2 sectors", 0.378],
    hint: "The centres alone miss the lobe's edges. Take all the points.",
  }],
  "fig06 margin": [{
    change: ["sum(outside) / outside.length", "Math.max(...outside)"],
    fails: ["The margin", -0.0421],
    hint: "That is minus the gap. The margin looks at a typical direction outside, not the worst.",
  }, {
    change: ["/ outside.length", "/ beam.spectrum.length"],
    fails: ["The margin", 0.0332],
    hint: "The mean is over the points outside, so divide by their number alone.",
  }, {
    change: ["Math.min", "Math.max"],
    fails: ["The margin", 0.0858],
    hint: "The threshold lies at the weakest point inside, not the strongest.",
  }],
  "fig06 shareWrong": [{
    change: ["/ outside.length", "/ beam.spectrum.length"],
    fails: ["lws, 16 sectors", 0.0141],
    hint: "That is a share of all directions. We want a share of those outside.",
  }, {
    change: ["power > beam", "power < beam"],
    fails: ["lws, 16 sectors", 0.981],
    hint: "Those are the directions that stay below the threshold.",
  }, {
    change: [" / outside.length", ""],
    fails: ["lws, 16 sectors", 9],
    hint: "That is how many there are. What share is it?",
  }, {
    change: ["/ outside.length", "/ 480"],
    fails: ["lws, 3 sectors", 0.025],
    hint: "The number of points outside depends on the query.",
  }],
  "fig07 faded": [{
    change: [
      "likelihood(y, lib.times(alpha, response))",
      "likelihood(y, lib.times(alpha, response)) ** (1 / lib.power(alpha))",
    ],
    fails: ["One σ from the peak", 0.0183],
    hint: "The variance is off by |α|², as when y is divided by α. Fading does not scale the noise.",
  }, {
    change: [
      "likelihood(y, lib.times(alpha, response))",
      "Math.exp(-lib.power(lib.minus(y, lib.times(alpha, response))) / (2 * variance))",
    ],
    fails: ["One σ from the peak", 0.607],
    hint: "The 2σ² is a real Gaussian's. Here σ² is already the power of both parts together.",
  }, {
    change: ["y, lib.times(alpha, response)", "lib.times(alpha, y), response"],
    fails: ["One σ from the peak", 2300],
    hint: "y has been faded already. What would we hear without noise?",
  }, {
    change: ["lib.times(alpha, response)", "lib.times({ re: alpha.re, im: -alpha.im }, response)"],
    fails: ["One σ from the peak", 131200],
    hint: "Only the beam is conjugated. α multiplies the wave as it is.",
  }],
  "fig07 estimator": [{
    change: [
      "sum(hypotheses.map(({ angle, probability }) => angle * probability))",
      "hypotheses.reduce((a, b) => b.probability > a.probability ? b : a).angle",
    ],
    fails: ["Three hypotheses", 20],
    hint: "That is the likeliest hypothesis alone, the peak. In the mean they all have a say.",
  }, {
    change: ["angle * probability", "angle / hypotheses.length"],
    fails: ["Three hypotheses", 26.67],
    hint: "That counts all hypotheses alike. Weigh each by its probability.",
  }, {
    change: ["angle * probability", "angle * probability / hypotheses.length"],
    fails: ["Three hypotheses", 7.667],
    hint: "The probabilities sum to 1 already, so do not divide by their number.",
  }],
  "fig08 margins": [{
    change: ["tf.sum(outside, 1)", "sectors * subsectors"],
    fails: ["Two margins", 0.102],
    hint: "That mean is over all points, the zeroed ones too. Count only those outside.",
  }, {
    change: [
      "tf.sum(tf.mul(power, outside), 1), tf.sum(outside, 1)",
      "tf.sum(tf.mul(power, outside)), tf.sum(outside)",
    ],
    fails: ["Two margins", 0.0981],
    hint: "Without its 1, `tf.sum` adds up all rows, and mixes the queries.",
  }, {
    change: ["tf.mul(power, outside)", "power"],
    fails: ["Two margins", 0.0278],
    hint: "The power inside has got into your mean. Zero it first.",
  }],
  "fig08 questioner": [{
    change: [
      "re: beam.slice(0, antennas), im: beam.slice(antennas)",
      "im: beam.slice(0, antennas), re: beam.slice(antennas)",
    ],
    fails: ["Its last beam", 0.0101],
    hint: "The beam is mirrored: its parts are swapped, or one has the wrong sign.",
  }, {
    change: [
      "re: beam.slice(0, antennas), im: beam.slice(antennas)",
      "re: beam.filter((_, i) => i % 2 === 0), im: beam.filter((_, i) => i % 2 === 1)",
    ],
    fails: ["Its last beam", 0.293],
    hint: "The parts do not alternate. All the real ones come first.",
  }],
};

// The stable codes of refusals and warnings, each with its meaning. A program may branch on a code, so a released one
// keeps its name and its meaning. The wording of a message may change in any release.

/** The codes of an `InputError`. */
export const REFUSALS = {
  "invalid-value": "The value is of the wrong kind, or lies outside the field's range.",
  "unknown-field": "No field, option or flag has this name.",
  "missing-field": "The value needs another field, which was not given.",
  "conflict": "The value contradicts another field.",
  "unsupported": "The method or the command cannot work with this value.",
  "too-large": "A size passes a stated limit.",
  "too-much-memory": "A worker or a session would need more memory than it may take.",
  "too-much-work": "One trial would take too long.",
  "out-of-order": "The call came at a time when the aligner or the judge cannot take it.",
  "own-code-failed": "A part of a method of your own threw an error.",
  "own-code-result": "A part of a method of your own returned something that cannot be used.",
  "no-weights": "No network is trained for this setting.",
  "wrong-weights": "The weights were trained for another setting.",
  "missing-shards": "A shard of the sweep was not given.",
  "repeated-shard": "A shard was given twice.",
  "mismatched-shards": "The shards are of different sweeps, or were run by different code.",
} as const;

/** The codes of a warning. */
export const WARNINGS = {
  "unknown-key": "An object has a key that is not read.",
  "idle-field": "A field is set, and changes nothing in this run.",
  "pitfall": "The scenario runs, but hardly asks what its author meant.",
  "coarse-grid": "The hypotheses or the sectors lie further apart than the beam is wide.",
  "ambiguous-range": "Two directions of the range look alike to the array.",
  "unlike-ideal": "A measured array is unlike the ideal one that the receiver assumes.",
  "less-variance-reduction": "Rare sampling must leave out one of its techniques.",
  "scene-walk": "A track walks through a traced scene, with the step that the message gives.",
  "weights-pitfall": "The weights that were given do not serve all of this run.",
  "untrusted-estimate": "The receiver's model does not explain a radio's measurements. The value is the likely cause.",
  "method-left-out": "A study leaves out a method that cannot run on its link.",
  "cache-failed": "The cache cannot be written, so the run goes on without it.",
  "at-edge-of-study": "The best count of pilots is the largest that a study tried.",
} as const;

export type RefusalCode = keyof typeof REFUSALS;
export type WarningCode = keyof typeof WARNINGS;

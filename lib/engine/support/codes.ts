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
  "range-not-covered": "A measured array has no data, or receives nothing, over a part of the searched range.",
  "no-usable-snapshot": "No snapshot of a scene has its strongest path within the searched range.",
  "training-diverged": "The loss of a network in training is no longer finite.",
} as const;

/** The codes of a warning. */
export const WARNINGS = {
  "unknown-key": "An object has a key that is not read.",
  "idle-field": "A field is set, and changes nothing in this run.",
  "scene-view": "Says which way the array faces in a scene, and how many snapshots the trials are drawn from.",
  "overhead-paths": "Every strongest path of a scene comes from overhead, where a line can barely tell azimuths apart.",
  "narrow-angles": "A scene's angles barely spread, so a blind guess may score well.",
  "snapshots-levelled": "Scaling each snapshot to the same SNR removes a notable difference between them.",
  "strong-echoes": "All paths together are much stronger than the strongest, to which the SNR refers.",
} as const;

export type RefusalCode = keyof typeof REFUSALS;
export type WarningCode = keyof typeof WARNINGS;

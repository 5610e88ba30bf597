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
} as const;

/** The codes of a warning. */
export const WARNINGS = {
  "unknown-key": "An object has a key that is not read.",
  "idle-field": "A field is set, and changes nothing in this run.",
} as const;

export type RefusalCode = keyof typeof REFUSALS;
export type WarningCode = keyof typeof WARNINGS;

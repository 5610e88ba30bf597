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
  "unknown-name": "No command, notebook, export or method of the protocol has this name.",
  "missing-column": "The table lacks a column that is needed.",
  "nothing-to-draw": "No row of the table can be drawn.",
  "merged-curves": "Rows of different settings would fall on one curve.",
  "would-overwrite": "The output would replace a file of yours.",
  "unavailable": "A program, a device or a feature that is needed is not there.",
  "default-seed": "A blind judge was given a default seed, from which anyone can rebuild the draws.",
  "repeated-seed": "Two points of a blind judge have the same seed.",
  "submission-refused": "Slurm refused the tasks.",
  "invalid-request": "A line sent to the server is not JSON, or is no JSON-RPC request.",
  "unknown-handle": "No object of the server is open under this handle.",
} as const;

/** The codes of a warning. */
export const WARNINGS = {
  "unknown-key": "An object has a key that is not read.",
  "idle-field": "A field is set, and changes nothing in this run.",
  "precision-not-reached": "A point reached its cap of trials before it was as precise as asked.",
  "fails-on-scene": "A receiver fails on a traced scene although the signal is strong enough.",
  "inputs-changed": "An input file is not what it was when the table was made.",
  "rows-not-drawn": "Some rows have no number on an axis, and are left out of the chart.",
  "missing-glyphs": "The PDF's font lacks some characters of the chart.",
  "variable-dropped": "An environment variable would break the run, and is not passed on to Slurm.",
  "job-pending": "A Slurm job waits for something other than its turn.",
  "slurm-not-answering": "Slurm could not be asked about a job, and will be asked again.",
  "not-removed": "A folder of working files could not be removed.",
  "notification-failed": "A request with no id failed, and so has no reply to carry its error.",
} as const;

export type RefusalCode = keyof typeof REFUSALS;
export type WarningCode = keyof typeof WARNINGS;

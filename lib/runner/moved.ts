// Notebooks that a release had under another name. Readers keep links to them, and their own copies of them.

export interface MovedNotebook {
  /** The notebooks that hold its text, in their reading order. */
  readonly parts: readonly string[];
  /** By the function that an exercise asks for, the part that holds that exercise. */
  readonly exercises: Readonly<Record<string, string>>;
}

/** By the released name. */
export const MOVED_NOTEBOOKS: Readonly<Record<string, MovedNotebook>> = {
  ours3_real_radios: {
    parts: ["ours3_powers", "ours10_real_link", "ours11_codebooks"],
    exercises: { withBestProbe: "ours11_codebooks" },
  },
};

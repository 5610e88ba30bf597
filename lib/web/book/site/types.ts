// What passes between the generator, the site and the worker.

export interface Contents {
  /** The site's path on its server, between slashes. */
  readonly base: string;
  readonly sidebar: { text: string; collapsed?: boolean; items: { text: string; link: string }[] }[];
  /** Of each export, on the API's page. */
  readonly anchors: Readonly<Record<string, string>>;
}

/** A cell that can run in the page. A page's front matter lists them in order, as `cells`. */
export interface LiveCell {
  /** Names the reader's edit in her browser's storage. An exercise keeps it from release to release. */
  readonly key: string;
  readonly code: string;
  readonly isExercise: boolean;
}

/** JavaScript with no imports. The cells above are run first, and show nothing. */
export interface RunRequest {
  readonly above: readonly string[];
  readonly code: string;
}

export interface Output {
  readonly kind: "text" | "html" | "svg" | "error";
  readonly content: string;
}

export type RunReply = Output | { readonly kind: "done" };

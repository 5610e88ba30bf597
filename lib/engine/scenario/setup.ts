import type { ArrayTable } from "../channel/measured_array.ts";
import type { View } from "../channel/paths.ts";
import type { Model } from "../learn/model.ts";
import type { Scenario } from "./scenario.ts";

/** The fields that act otherwise than their scenario says. Null is for one that does not act at all. */
export type Acted = { readonly [Name in keyof Scenario]?: Scenario[Name] | null };

/** A scenario with the contents of its files. It is plain data for a worker, unless the method is the user's own. */
export interface Setup {
  readonly scenario: Scenario;
  readonly antennas: number;
  readonly acted?: Acted;
  readonly arrayTable?: ArrayTable;
  readonly view?: View;
  readonly model?: Model;
  /** That for the array at the other end. */
  readonly peerModel?: Model;
  /** A digest of what was read from files; empty if nothing was. */
  readonly inputs: string;
}

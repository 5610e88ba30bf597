// The methods that the explorer offers.
import type { Scenario } from "../engine/scenario/scenario.ts";

export interface Player {
  readonly label: string;
  readonly scenario: Partial<Scenario>;
}

export const PLAYERS = {
  you: { label: "You, one bit", scenario: { rule: "1bit" } },
  "lws-1bit": { label: "sortPM and LWS, one bit", scenario: { rule: "1bit" } },
  "neural-1bit": { label: "Our compact network, one bit", scenario: { method: "neural", rule: "1bit" } },
  calibrated: { label: "Calibrated, one bit", scenario: { method: "calibrated" } },
  "lws-power": { label: "sortPM and LWS, power rule", scenario: { rule: "power" } },
  noncoherent: { label: "Noncoherent: powers alone", scenario: { method: "noncoherent" } },
  lws: { label: "sortPM and LWS, full rule", scenario: {} },
  weighted: { label: "Weighted beam, full rule", scenario: { method: "weighted" } },
  sweep: { label: "Plain sweep", scenario: { method: "sweep" } },
  "two-stage": { label: "Two-stage sweep", scenario: { method: "two-stage" } },
  neighbours: { label: "Neighbouring pencils (in flight)", scenario: { method: "neighbours" } },
} as const satisfies Record<string, Player>;

export type PlayerName = keyof typeof PLAYERS;

/** The only size that our compact network has weights for. */
export const TRAINED_SIZE = 64;

// Finds what a user has set to no effect, since she would take the result for its answer.
import { quote } from "../support/errors.ts";
import { isDefault } from "./defaults.ts";
import { FIELD_NAMES, FIELDS } from "./fields.ts";
import { profileOf } from "./plan.ts";
import type { Scenario } from "./scenario.ts";
import type { Acted } from "./setup.ts";

export function acts(scenario: Scenario, name: keyof Scenario): boolean {
  return FIELDS[name].acts(scenario, profileOf(scenario), name);
}

/** What a row must say in place of its scenario: null for each field that does not act, and the rule that does. */
export function asActed(scenario: Scenario): Acted {
  const { asked, choices: { rule } } = profileOf(scenario);
  return {
    ...Object.fromEntries(FIELD_NAMES.filter((name) => !acts(scenario, name)).map((name) => [name, null])),
    ...rule !== asked.rule && { rule },
  };
}

/** A warning for each field that is set, and that acts in none of the scenarios that set it. */
export function unusedFields(scenarios: readonly Scenario[], alsoRead: readonly string[] = []): string[] {
  return FIELD_NAMES.filter((name) => FIELDS[name].where && !alsoRead.includes(name)).flatMap((name) => {
    const setters = scenarios.filter((scenario) => !isDefault(scenario, name));
    if (setters.length === 0 || setters.some((scenario) => acts(scenario, name))) return [];
    return [`${name} ${quote(setters[0]![name])} changes nothing here: it applies to ${FIELDS[name].where}`];
  });
}

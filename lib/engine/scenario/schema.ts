import * as z from "zod";
import { FOLLOWING_FIELDS } from "./defaults.ts";
import { FIELD_NAMES, FIELDS } from "./fields.ts";
import { SCENARIO_VERSION } from "./scenario.ts";

/** The JSON Schema of a scenario file. */
export function scenarioSchema(): object {
  const fields = FIELD_NAMES.map((name) => {
    const { schema, help, default: initial } = FIELDS[name];
    const valueOrList = z.union([schema, z.array(schema).min(1)]).optional();
    // A default that follows from other fields has no one value to state.
    const about = FOLLOWING_FIELDS.includes(name) ? { description: help } : { description: help, default: initial };
    return [name, valueOrList.meta(about)];
  });
  const file = z.strictObject({
    $schema: z.string().optional(),
    version: z.literal(SCENARIO_VERSION),
    ...Object.fromEntries(fields),
  });
  return z.toJSONSchema(
    file.meta({ title: "beam20q scenario", description: "A list in any field runs each of its values." }),
  );
}

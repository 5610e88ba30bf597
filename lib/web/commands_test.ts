import { setupOf } from "../inputs/loader.ts";
import { cli, finish, start } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../testing.ts";
import { raceCommands, trialCommands } from "./commands.ts";
import { readSetting } from "./link.ts";
import { playersOf, traceFor } from "./match.ts";
import { readout } from "./readout.ts";
import { Race } from "./rounds.ts";
import { standingsAt } from "./standings.ts";

const trained = () => setupOf({ method: "neural", rule: "1bit" }).model;

async function lastRowOf({ line }) {
  const { code, out, err } = await cli(`${line.replace(/^deno task /, "")} --format json`);
  assertEquals(code, 0, err);
  const printed = JSON.parse(out);
  return (printed.rows ?? printed).at(-1);
}

Deno.test("the command line repeats the trial, and the page shows its angle and estimate", async () => {
  for (const hash of ["story=3&snr=-3", "story=5&trial=3", "a=neural-1bit&b=neighbours&speed=1.5&trial=2"]) {
    const { setting } = readSetting(hash), commands = trialCommands(setting);
    for (const [side, name] of playersOf(setting).entries()) {
      const trace = await traceFor(name, setting, trained), row = await lastRowOf(commands[side]);
      const shown = readout({ trace, pilot: trace.steps.length, isSecret: false }, setting.trial).replaceAll("−", "-");
      const [, trial, angle, estimate] = shown.match(/^Trial (\d+): true angle \(?([-\d.]+).* estimate \(?([-\d.]+)/);
      assertEquals([Number(trial), angle, estimate], [
        row.trial,
        row.angle_deg.toFixed(2),
        row.estimate_deg.toFixed(2),
      ]);
    }
  }
});

Deno.test("a command shows no rounding error", () => {
  assertMatch(trialCommands(readSetting("a=lws&speed=1.5").setting)[0].line, / --motion=0\.6 /);
});

Deno.test("a script repeats the reader's own questions, and a drone that she has placed", async () => {
  for (const hash of ["story=1&trial=4&asked=1.2.3.4_1.2.5.6_1.3.5.7", "a=neural-1bit&b=sweep&angle=-20.5&trial=5"]) {
    const { setting } = readSetting(hash), [{ line }] = trialCommands(setting);
    const { code, out, err } = await finish(start([Deno.execPath(), ...line.replaceAll('"', "").split(" ").slice(1)]));
    assertEquals([code, err], [0, ""]);
    for (const name of playersOf(setting)) {
      const trace = await traceFor(name, setting, trained);
      assert(out.includes(readout({ trace, pilot: trace.steps.length, isSecret: false }, setting.trial)), out);
    }
    if (setting.angle !== null) assertMatch(out, /Trial 5: true angle −20\.50°/);
  }
});

Deno.test("the command line gives the race's net rates and outages, from receivers that are told the same", async () => {
  const race = new Race(-22);
  while (race.results.trials < 50) await race.work();
  const commands = raceCommands(race.results, 40);
  assertEquals(commands.length, 5);
  for (const [i, { netRate, rounds, outage }] of standingsAt(race.results, 40).entries()) {
    const row = await lastRowOf(commands[i]);
    assertAlmostEquals(netRate, row.net_rate);
    assertEquals([rounds, outage, row.told], [row.mean_rounds, row.lost_rate, "SNR, fading law"]);
  }
  assertAlmostEquals(race.results.genieRate, (await lastRowOf(commands[4])).net_rate);
});

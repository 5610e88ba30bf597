// Arrays and paths whose extra columns, units or conventions decide the answer.
import { sweepTrials } from "../api/sweep.ts";
import { Random } from "../engine/math/random.ts";
import { steps } from "../engine/math/sequences.ts";
import { toRadians } from "../engine/math/units.ts";
import { toRows } from "../tables/frames.ts";
import { assertWarned, assertWarnings, rowsOf, saidAs, testInFolder, warningLog } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects, assertThrows } from "../testing.ts";
import { readArrayFile } from "./array_file.ts";

/** A line of 8 as CSV. `extra` gives each sweep's further columns, and `phase` the phase of element n. */
function lineTable({ extra = [{}], angles = steps(-64, 4, 64), phase = (n, at) => Math.PI * n * Math.sin(at) } = {}) {
  const elements = steps(0, 1, 7), header = [...Object.keys(extra[0]), "pan", ...elements.map((n) => `re${n},im${n}`)];
  const rows = extra.flatMap((cells) =>
    angles.map((angle) => {
      const phases = elements.map((n) => phase(n, toRadians(angle), cells));
      return [...Object.values(cells), angle, ...phases.map((turn) => `${Math.cos(turn)},${Math.sin(turn)}`)];
    })
  );
  return [header, ...rows].join("\n");
}

async function run(folder, field, text, scenario = {}) {
  const { warnings, warn } = warningLog();
  Deno.writeTextFileSync(`${folder}/input.csv`, text);
  const [row] = await rowsOf(
    { method: "weighted", snr: 10, trials: 200, [field]: `${folder}/input.csv`, ...scenario },
    { onWarning: warn },
  );
  return { ...row, warnings };
}

testInFolder("a tilt, frequency or polarisation is chosen or refused by name, never averaged", async (folder) => {
  const plain = await run(folder, "array", lineTable());
  assertEquals(plain.warnings, []);
  for (
    const [name, kept, other] of [["tilt", 0, 30], ["freq_ghz", 28, 28.1], ["Pol", "V", "H"], ["theta", 90, 60], [
      "batch",
      1,
      2,
    ]]
  ) {
    const phase = (n, at, cells) =>
      Math.PI * n * Math.sin(at) * (cells[name] === kept ? 1 : name === "batch" ? -1 : 1.01);
    const text = lineTable({ extra: [{ [name]: other }, { [name]: kept }], phase });
    await assertRejects(run(folder, "array", text), {
      code: name === "theta" ? "ambiguous-column" : "mixed-rows", // theta may be the angle itself
      message: new RegExp(`--array-rows ${name.toLowerCase()}=`),
    });
    assertEquals((await run(folder, "array", text, { arrayRows: `${name}=${kept}` })).mse, plain.mse);
    await assertRejects(run(folder, "array", text, { arrayRows: `${name}=7` }), {
      code: "not-in-file",
      field: "arrayRows",
      value: `${name}=7`,
      message: /choose from/,
    });
  }
});

testInFolder("sweeps that differ by a common phase in each row average to one sweep", async (folder) => {
  const phase = (n, at, { sweep }) => Math.PI * n * Math.sin(at) + (sweep === 2 ? 100 * at : 0);
  const [one, two] = [[1], [1, 2]].map((sweeps) => lineTable({ extra: sweeps.map((sweep) => ({ sweep })), phase }));
  const averaged = await run(folder, "array", two);
  assertAlmostEquals(averaged.rmse_deg, (await run(folder, "array", one)).rmse_deg, 1e-4);
  assertWarned(averaged.warnings, { code: "averaged-rows", message: /"sweep"/ });
});

testInFolder("magnitudes and phases read as the same array, and a unit is never guessed", (folder) => {
  const read = (header, first, second) => {
    const { warnings, warn } = warningLog();
    Deno.writeTextFileSync(`${folder}/a.csv`, `angle,${header}\n0,${first},${second}\n10,${second},${first}\n`);
    const { re, im } = readArrayFile(`${folder}/a.csv`, warn).vectors[0];
    [...re, ...im].forEach((value, i) => assertAlmostEquals(value, [10, 0, 0, -0.1][i], 1e-6, header));
    return warnings;
  };
  assertEquals(read("mag0_db,phase0_deg,mag1_db,phase1_deg", "20,0", "-20,-90"), []);
  assertEquals(read("ant1_amp_lin,ant1_phase_rad,ant2_amp_lin,ant2_phase_rad", "10,0", `0.1,${-Math.PI / 2}`), []);
  assertEquals(read("mag0_db,phase0,mag1_db,phase1", "20,0", `-20,${-Math.PI / 2}`), []);
  assertThrows(() => read("mag0_db,phase0,mag1_db,phase1", "20,0", "-20,270"), {
    code: "ambiguous-unit",
    message: /"phase0".*"_deg"/,
  });
  assertThrows(() => read("mag0,phase0_deg,mag1,phase1_deg", "10,0", "0.1,270"), {
    code: "ambiguous-unit",
    message: /"mag0".*"_db"/,
  });
  assertThrows(() => read("mag0,phase0,mag1,phase1", "20,0", "-20,-90"), {
    code: "ambiguous-unit",
    message: /"mag0".*"_db"/,
  });
});

testInFolder("the table itself shows look-alike angles, a mirror image and an unlike array", async (folder) => {
  const ambiguous = { code: "ambiguous-range", field: "range", value: [-60, 60] };
  const unlike = { code: "unlike-ideal", field: "assumeIdeal", value: true };
  const cases = [
    [(n, at) => 2 * Math.PI * n * Math.sin(at), {}, [{ ...ambiguous, message: /grating lobes/ }]],
    [(n, at) => Math.PI * n * Math.cos(at), {}, [{ ...ambiguous, message: /30:150/ }]],
    [(n, at) => Math.PI * n * Math.cos(at), { range: [30, 150] }, []],
    [(n, at) => -Math.PI * n * Math.sin(at), { assumeIdeal: true }, [{ ...unlike, message: /mirror.*Negate/ }]],
    [(n, at) => -Math.PI * n * Math.sin(at), {}, []],
    [(n, at) => Math.PI * n * Math.sin(at) + n * n, { assumeIdeal: true }, [{ ...unlike, message: /unlike/ }]],
    [(n, at) => Math.PI * n * Math.sin(at), { assumeIdeal: true }, []],
  ];
  for (const [phase, scenario, expected] of cases) {
    const text = lineTable({ angles: steps(-160, 2, 160), phase });
    assertWarnings((await run(folder, "array", text, { ...scenario, trials: 1 })).warnings, expected);
  }
});

testInFolder(
  "a zenith angle or an elevation moves a path onto its cone, and the choice is reported",
  async (folder) => {
    const cases = [
      ["zenith_deg", 40, /^$/],
      ["aoa_el", 140, /zenith$/],
      ["elevation", 140, /zenith$/],
      ["elevation", -50, /horizon$/],
      ["elevation_from_horizon_deg", 50, /^$/, { code: "overhead-paths" }],
    ];
    for (const [name, value, origin, doubt] of cases) {
      const { warnings, warn } = warningLog();
      Deno.writeTextFileSync(`${folder}/a.csv`, `snapshot,aoa_az,${name},gain_db,phase_deg\n1,50,${value},-80,0\n`);
      const [trial] = toRows(
        await sweepTrials({ paths: `${folder}/a.csv`, trials: 1 }, { onWarning: warn }),
      );
      assertAlmostEquals(trial.angle_deg, 29.499, 1e-3); // asin(sin 50° · sin 40°)
      assertMatch(saidAs("assumed-unit", warnings), origin);
      if (doubt) assertWarned(warnings, doubt);
    }
    for (const [name, value] of [["elevation", 50], ["aoa_el", 20]]) {
      const text = `snapshot,aoa_az,${name},gain_db,phase_deg\n1,50,${value},-80,0\n`;
      await assertRejects(
        run(folder, "paths", text),
        { code: "ambiguous-unit", message: /"zenith_deg"/ },
      );
    }
  },
);

testInFolder("two receivers' paths are never summed, and an unknown column is named", async (folder) => {
  const text = "snapshot,tx,rx,angle_deg,gain_db,phase_rad\n1,0,1,-30,-80,0\n1,0,2,25,-80.5,0\n";
  await assertRejects(run(folder, "paths", text), { code: "mixed-rows", message: /--path-rows rx=1/ });
  for (const choice of [{ pathRows: "rx=2" }, { link: "0:2" }]) {
    assert((await run(folder, "paths", text, choice)).gain_loss_db < 0.1);
  }
  const { warnings } = await run(folder, "paths", text.replace("rx", "mast"));
  assertWarned(warnings, { code: "unread-data", message: /"mast"/ });
});

testInFolder("a blocked snapshot's loss is reported when it is scaled away, and can be kept", async (folder) => {
  const text = "snapshot,angle_deg,gain_db,phase_rad\n1,20,-70,0\n2,-35,-130,0\n";
  const [scaled, kept] = [await run(folder, "paths", text), await run(folder, "paths", text, { pathScale: "scene" })];
  assertWarned(scaled.warnings, {
    code: "snapshots-levelled",
    field: "pathScale",
    value: "snapshot",
    message: /60 dB.*--path-scale scene/,
  });
  assertEquals([scaled.large_errors, kept.large_errors], [0, 100]);
});

testInFolder("radians with no unit, a loss and padding are read rightly or refused by name", async (folder) => {
  const angleOf = async (header, ...rows) => {
    Deno.writeTextFileSync(
      `${folder}/a.csv`,
      [`snapshot,${header},phase_rad`, ...rows.map((row) => `1,${row},0`)].join("\n"),
    );
    const [trial] = toRows(
      await sweepTrials({ paths: `${folder}/a.csv`, boresight: 0, trials: 1 }, { onWarning() {} }),
    );
    return Math.round(trial.angle_deg);
  };
  await assertRejects(angleOf("angle_rad,zenith,gain_db", "-0.8727,1.5708,-80"), {
    code: "ambiguous-unit",
    message: /"zenith_deg" or "zenith_rad"/,
  });
  await assertRejects(angleOf("angle,gain_db", "-0.87,-80", "0.5,-90"), {
    code: "ambiguous-unit",
    message: /"angle_deg" or "angle_rad"/,
  });
  await assertRejects(angleOf("angle_deg,gain", "-30,12", "40,3"), {
    code: "ambiguous-unit",
    message: /"gain_linear"/,
  });
  assertEquals(await angleOf("angle_deg,gain_db", "0,NaN", "-30,-80"), -30);
  assertEquals(await angleOf("angle_rad,zenith_rad,gain_db", "-0.8727,1.5708,-80"), -50);
  await assertRejects(angleOf("angle_deg,gain_db", "-30,80", "40,110"), {
    code: "wrong-unit",
    message: /\+80 dB.*"loss_db"/,
  });
  await assertRejects(angleOf("angle_deg,path_loss_db", "-30,-80", "40,-110"), {
    code: "wrong-unit",
    message: /"gain_db"/,
  });
  assertEquals(await angleOf("angle_deg,path_loss_db", "40,110", "-30,80", "nan,Inf"), -30);
  assertEquals(await angleOf("angle_deg,gain_db", "0,-inf", "-30,-80", ",-Infinity"), -30);
  assertEquals(await angleOf("angle_deg,loss_db", "0,0", "-30,80", "40,110"), -30);
  assertEquals(await angleOf("angle_deg,gain_db,path_loss_db", "40,-110,110", "-30,-80,80"), -30);
  assertEquals(await angleOf("angle_deg,gain_linear", "nan,0.0", "-30,1e-4"), -30);
});

testInFolder(
  "a receiver that estimates the gain expects a scene's whole power, and not its strongest ray's",
  async (folder) => {
    // One path, whole or cut into 100 rays of random phase, which add up to a Rayleigh path 20 dB over each.
    const random = new Random(1, 0, 1);
    const rays = steps(-50, 1, 50).flatMap((at) =>
      steps(1, 1, 100).map(() => `${at},${at},-80,${random.between(0, 6.283)}`)
    );
    for (const method of ["multipath", "weighted", "noncoherent"]) {
      const common = { method, gain: "kalman", assumedPaths: 1, pilots: 14, trials: 101 };
      const cut = await run(folder, "paths", ["snapshot,angle_deg,gain_db,phase_rad", ...rays].join("\n"), {
        ...common,
        snr: -12,
      });
      const [whole] = await rowsOf({ ...common, fading: "rayleigh", snr: 8 });
      assert(cut.gain_loss_db < whole.gain_loss_db + 0.3, `${method}: ${cut.gain_loss_db}, ${whole.gain_loss_db}`);
      assertWarned(cut.warnings, { code: "strong-echoes", message: /20\.0 dB/ });
    }
  },
);

import { createAligner } from "../../mod.ts";
import { assertEquals, assertThrows } from "../../testing.ts";

Deno.test("a reading that is too large is refused under its own name, as it was given", async () => {
  for (const options of [{}, { noiseFloorDb: -90 }]) {
    const aligner = await createAligner({ method: "noncoherent" }, options);
    aligner.nextBeams();
    assertThrows(() => aligner.observePower(2147483647), {
      code: "invalid-value",
      field: "db",
      value: 2147483647,
      message: /under \d+;/,
    });
    assertThrows(() => aligner.observePowers([300]), { code: "invalid-value", field: "dbs[0]", value: 300 });
    assertThrows(() => aligner.observe({ re: 12345678901, im: 0 }), {
      code: "invalid-value",
      field: "y",
      value: { re: 12345678901, im: 0 },
    });
    assertEquals(aligner.pilotsUsed, 0);
  }
});

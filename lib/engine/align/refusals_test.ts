import { createAligner } from "../../mod.ts";
import { assertEquals, assertThrows } from "../../testing.ts";

Deno.test("a reading that is too large is refused under its own name, as it was given", async () => {
  for (const options of [{}, { noiseFloorDb: -90 }]) {
    const aligner = await createAligner({ method: "noncoherent" }, options);
    aligner.nextBeams();
    assertThrows(() => aligner.observePower(2147483647), /db 2147483647: give a power in dB under \d+;/);
    assertThrows(() => aligner.observePowers([300]), /dbs\[0\] 300: give a power in dB/);
    assertThrows(() => aligner.observe({ re: 12345678901, im: 0 }), /use y .*12345678901/);
    assertEquals(aligner.pilotsUsed, 0);
  }
});

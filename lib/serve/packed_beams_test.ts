import { assertEquals } from "../testing.ts";
import { unpacked } from "./packed_beams.ts";

Deno.test("a packed beam has the weights that Python's struct packed, and nothing else is changed", () => {
  // base64.b64encode(struct.pack("<4d", 0.1, -2, 3, 0.5))
  const packed = "mpmZmZmZuT8AAAAAAAAAwAAAAAAAAAhAAAAAAAAA4D8=";
  const others = [null, { re: [1], im: [0] }, "AAAA", `!${packed}`];
  assertEquals(unpacked([packed, ...others]), [{ re: [0.1, -2], im: [3, 0.5] }, ...others]);
  assertEquals(unpacked(packed), packed);
});

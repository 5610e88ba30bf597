import { assertEquals, assertThrows } from "../testing.ts";
import { decodeNpy } from "./npy.ts";

function read(header, body) {
  const text = new TextEncoder().encode(header);
  const bytes = Uint8Array.from([0x93, ...new TextEncoder().encode("NUMPY"), 1, 0, text.length, 0, ...text, ...body]);
  const array = decodeNpy("a.npy", bytes), { re } = array.read(), [rows, columns] = array.shape;
  const at = (row, column) => re[array.isColumnMajor ? row + column * rows : row * columns + column];
  return Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, column) => at(row, column)));
}

Deno.test("either byte order is read", () => {
  const header = (type) => `{'descr': '${type}', 'fortran_order': False, 'shape': (1, 2), }`;
  assertEquals(read(header(">i2"), [1, 2, 0xff, 0xfe]), [[258, -2]]);
  assertEquals(read(header("<i2"), [1, 2, 0xff, 0xfe]), [[513, -257]]);
  assertEquals(read(header(">f4"), [0x3f, 0x80, 0, 0, 0xc0, 0, 0, 0]), [[1, -2]]);
});

Deno.test("a header is a Python literal, however it is spaced, quoted or ordered", () => {
  for (
    const header of [
      "{'descr': '|u1', 'fortran_order' :True, 'shape': (2, 3)}",
      '{"shape" : ( 2L,3L ),"fortran_order":\tTrue,"descr" : "|u1"}',
    ]
  ) assertEquals(read(header, [1, 4, 2, 5, 3, 6]), [[1, 2, 3], [4, 5, 6]]);
  assertThrows(() => read("{'descr': '|u1', 'shape': (1, 2)}", [1, 2]), {
    code: "damaged-file",
    path: "a.npy",
    message: /"fortran_order"/,
  });
});

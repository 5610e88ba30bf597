import * as fc from "fast-check";
import { holds, IS_POSIX } from "../test_support.ts";
import { assertEquals } from "../testing.ts";
import { asShellWord } from "./shell.ts";

Deno.test("a shell reads each word back as it was", { ignore: !IS_POSIX }, () => {
  const words = fc.string({ unit: fc.constantFrom(..."ab1.,:/=- '\"\\$*~;"), maxLength: 4 });
  holds(fc.property(fc.array(words, { minLength: 10, maxLength: 10 }), (given) => {
    const { stdout } = new Deno.Command("sh", { args: ["-c", `printf '%s\\n' ${given.map(asShellWord).join(" ")}`] })
      .outputSync();
    assertEquals(new TextDecoder().decode(stdout).split("\n").slice(0, -1), given);
  }));
  assertEquals(asShellWord("public/book-2"), "public/book-2");
});

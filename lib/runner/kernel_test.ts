import { testInFolder } from "../test_support.ts";
import { assert, assertEquals } from "../testing.ts";
import { Kernel } from "./kernel.ts";

testInFolder("a kernel whose port was taken starts on other ports", async (folder) => {
  const { listen } = Deno, listeners = [];
  Deno.listen = (options) => {
    const listener = listen(options);
    return listeners.push(listener) === 3 ? { addr: listener.addr, close() {} } : listener; // the third stays taken
  };
  try {
    const kernel = await Kernel.start(folder), { failure } = await kernel.execute("1 + 1");
    await kernel.stop();
    assertEquals(failure, undefined);
    assert(listeners.length > 5);
  } finally {
    Deno.listen = listen;
    listeners[2].close();
  }
});

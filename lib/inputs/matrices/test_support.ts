// Files of arrays for tests, as NumPy, SciPy and h5py write them.
import { findPython, finish, start, testInFolder } from "../../test_support.ts";
import { assertEquals } from "../../testing.ts";

const python = findPython("scipy", "h5py");

/** Runs `code` in a new folder, and then the test. Skipped without Python. */
export function testOnPythonFiles(name: string, code: string, body: (folder: string) => unknown): void {
  if (!python) return;
  testInFolder(name, async (folder) => {
    const script = `import os, numpy as np, h5py\nfrom scipy.io import savemat\n${code}`;
    const { code: status, err } = await finish(start([python, "-c", script], { cwd: folder }));
    assertEquals(status, 0, err);
    await body(folder);
  });
}

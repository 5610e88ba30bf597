import { inNotebook } from "./jupyter.ts";

/** As a shell reports Ctrl-C. */
export const INTERRUPTED_CODE = 130;

/** Runs `body` with a temporary folder, which is removed afterwards, also on Ctrl-C. */
export async function withScratchFolder<T>(body: (folder: string) => Promise<T>): Promise<T> {
  const folder = Deno.makeTempDirSync({ prefix: "beam20q-" });
  const remove = (): void => Deno.removeSync(folder, { recursive: true });
  const onInterrupt = (): void => {
    // In a notebook an interrupt fails the body, and the kernel lives on.
    if (inNotebook()) return;
    remove();
    Deno.exit(INTERRUPTED_CODE);
  };
  Deno.addSignalListener("SIGINT", onInterrupt);
  try {
    return await body(folder);
  } finally {
    Deno.removeSignalListener("SIGINT", onInterrupt);
    remove();
  }
}

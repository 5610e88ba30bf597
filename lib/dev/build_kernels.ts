// Compiles the SIMD kernels. With --check, fails if the committed binary is not what the source gives.
import { dirname, join } from "node:path";
import { toBase64 } from "../engine/support/base64.ts";
import { environment, listFolder, projectPath, writeAtomic } from "../host/files.ts";
import { Sources } from "../host/sources.ts";

const target = projectPath("lib/engine/math/simd/compiled.ts"),
  source = projectPath("lib/engine/math/simd/source/kernels.ts");
const folder = Deno.makeTempDirSync(), built = join(folder, "kernels.wasm");
// AssemblyScript wants its imports without their extension.
for (const name of listFolder(dirname(source)).filter((name) => !name.endsWith(".d.ts"))) {
  writeAtomic(join(folder, name), Deno.readTextFileSync(join(dirname(source), name)).replaceAll('.ts";', '";'));
}
// BEAM20Q_DEBUG keeps the functions' names, for a profiler.
const flags = "-O3 --converge --runtime stub --enable simd --importMemory --noAssert --disableWarning 112".split(" ");
if (environment("BEAM20Q_DEBUG")) flags.push("--debug");
const { success } = await new Deno.Command(Deno.execPath(), {
  args: ["run", "-A", "assemblyscript/asc", join(folder, "kernels.ts"), ...flags, "-o", built],
  cwd: projectPath(),
}).spawn().status;
const binary = success ? Deno.readFileSync(built) : undefined;
Deno.removeSync(folder, { recursive: true });

if (!binary) Deno.exit(1);
const text = `// Written by \`deno task kernels\`. The binary is text, so that it loads in a browser too.
// deno-fmt-ignore-file

/** The digest of the source that it was compiled from. */
export const KERNELS_SOURCE = "${new Sources(source).digest}";

export const KERNELS: string = "${toBase64(binary)}";
`;
if (!Deno.args.includes("--check")) writeAtomic(target, text);
else if (text !== Deno.readTextFileSync(target)) {
  console.error("compiled.ts does not match kernels.ts: run `deno task kernels`");
  Deno.exit(1);
}

// Compiles the SIMD kernels. With --check, fails if the committed binary is not what the source gives.
import { join } from "node:path";
import { projectPath, writeAtomic } from "../host/files.ts";
import { sha256 } from "../io/digest.ts";

const target = projectPath("lib/math/simd/kernels.wasm");
const folder = Deno.makeTempDirSync(), built = join(folder, "kernels.wasm");
const flags = [
  "-O3",
  "--converge",
  "--runtime",
  "stub",
  "--enable",
  "simd",
  "--importMemory",
  "--noAssert",
  "-o",
  built,
];
const { success } = await new Deno.Command(Deno.execPath(), {
  args: ["run", "-A", "assemblyscript/asc", "lib/math/simd/kernels.ts", ...flags],
  cwd: projectPath(),
}).spawn().status;
const binary = success ? Deno.readFileSync(built) : undefined;
Deno.removeSync(folder, { recursive: true });

if (!binary) Deno.exit(1);
if (!Deno.args.includes("--check")) writeAtomic(target, binary);
else if (sha256(binary) !== sha256(Deno.readFileSync(target))) {
  console.error("kernels.wasm does not match kernels.ts: run `deno task kernels`");
  Deno.exit(1);
}

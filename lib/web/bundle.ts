import { pathToFileURL } from "node:url";
import { join } from "node:path";
import { projectPath } from "../host/files.ts";

/** One script for a browser. `replacements` gives, for some of our modules, the module that is to stand in for it. */
export function bundleForBrowser(entry: string, replacements: Readonly<Record<string, string>> = {}): string {
  const folder = Deno.makeTempDirSync(),
    [output, map] = ["bundle.js", "imports.json"].map((name) => join(folder, name));
  try {
    const { imports } = JSON.parse(Deno.readTextFileSync(projectPath("deno.json"))) as {
      imports: Record<string, string>;
    };
    const replaced = Object.entries(replacements).map((paths) => paths.map((path) => pathToFileURL(path).href));
    const subpaths = Object.entries(imports).map((
      [name, source],
    ) => [`${name}/`, `${source.replace("npm:", "npm:/")}/`]);
    Deno.writeTextFileSync(
      map!,
      JSON.stringify({ imports: { ...imports, ...Object.fromEntries([...subpaths, ...replaced]) } }),
    );
    // mathjs serves only the least-squares beams, which no page offers.
    const flags = "--quiet --platform browser --format iife --minify --external mathjs".split(" ");
    const { success, stderr } = new Deno.Command(Deno.execPath(), {
      args: ["bundle", ...flags, ...replaced.length > 0 ? ["--import-map", map!] : [], "--output", output!, entry],
      cwd: projectPath(),
    }).outputSync();
    if (!success) throw new Error(`Cannot bundle ${entry}: ${new TextDecoder().decode(stderr)}`);
    return Deno.readTextFileSync(output!);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

// Bundles the explorer into one page. With --check, fails if the committed page is not what the source gives.
import { toBase64 } from "../engine/support/base64.ts";
import { exists, projectPath, writeAtomic } from "../host/files.ts";
import { setupOf } from "../inputs/loader.ts";
import { needOf } from "../inputs/model_store.ts";
import { bundleForBrowser } from "../web/bundle.ts";
import { PLAYERS } from "../web/players.ts";

const LIMIT_BYTES = 1_500_000;
const source = (name: string): string => projectPath("lib/web/page", name),
  target = projectPath("figures/explorer.html");

const code = bundleForBrowser(source("main.ts"));
const { fileName } = needOf(setupOf(PLAYERS["neural-1bit"].scenario));
const script = code.replace(/<(?=\/script|!--)/gi, "\\x3C");
const page = Deno.readTextFileSync(source("explorer.html"))
  .replace(
    /<link rel="stylesheet" href="(.*?)">/g,
    (_, name) => `<style>\n${Deno.readTextFileSync(source(name))}</style>`,
  )
  .replace('type="text/plain">', (tag) => tag + toBase64(Deno.readFileSync(projectPath("data/models", fileName))))
  .replace('<script src="main.ts">', () => `<script>${script}`);

const bytes = new TextEncoder().encode(page).length;
if (bytes > LIMIT_BYTES) throw new Error(`The explorer has ${bytes} bytes, and the limit is ${LIMIT_BYTES}`);
if (!Deno.args.includes("--check")) writeAtomic(target, page);
else if (!exists(target) || Deno.readTextFileSync(target) !== page) {
  console.error("figures/explorer.html is out of date: run `deno task explorer`");
  Deno.exit(1);
}

// The command line. Bad input exits 2, and any other failure 1, each with one line.
import { FieldError, InputError, quote } from "../engine/support/errors.ts";
import { suggest } from "../engine/support/suggest.ts";
import { type Command, helpText } from "./command.ts";
import { type Fields, flagName, readFlags } from "./flags.ts";

/** Imported when used, so that each command starts quickly. */
const COMMANDS: Readonly<Record<string, () => Promise<Command>>> = {
  reproduce: async () => (await import("./reproduce.ts")).reproduce,
  simulate: async () => (await import("./simulate.ts")).simulate,
  merge: async () => (await import("./merge.ts")).merge,
  plot: async () => (await import("./plot.ts")).plot,
  beam: async () => (await import("./beam.ts")).beam,
  select: async () => (await import("./select.ts")).select,
  train: async () => (await import("./train.ts")).train,
  serve: async () => (await import("./serve.ts")).serve,
  book: async () => (await import("./book.ts")).book,
  lab: async () => (await import("./lab.ts")).lab,
};

async function overview(): Promise<string> {
  const lines = Object.entries(COMMANDS).map(async ([name, load]) => `  ${name.padEnd(10)} ${(await load()).summary}`);
  const heading =
    "beam20q: millimetre-wave beam alignment by noisy twenty questions.\n\nUsage: beam20q COMMAND [--help | --help-all]\n";
  return [heading, ...await Promise.all(lines)].join("\n");
}

async function main([name = "--help", ...args]: string[]): Promise<number | void> {
  if (["--help", "--help-all", "-h", "help"].includes(name)) return console.log(await overview());
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new InputError(`Unknown command ${quote(name)}: ${suggest(name, Object.keys(COMMANDS), "see --help")}`, {
      code: "unknown-name",
      value: name,
    });
  }
  const command = await COMMANDS[name]!();
  const isWhole = args.includes("--help-all");
  if (isWhole || args.includes("--help") || args.includes("-h")) return console.log(helpText(name, command, isWhole));
  const fields: Fields = Object.assign({}, ...Object.values(command.groups));
  const { flags, positionals } = readFlags(args, fields);
  if (positionals.length > 0 && !command.positionals) {
    throw new InputError(
      `Unexpected argument ${
        quote(positionals[0])
      }: put a flag before it, and no space inside a list; in PowerShell, put a list in quotes`,
      { code: "invalid-value", value: positionals[0] },
    );
  }
  return await command.run(flags, positionals);
}

try {
  Deno.exitCode = await main(Deno.args) ?? 0;
} catch (error) {
  if (!(error instanceof Error) || Deno.env.get("BEAM20Q_DEBUG")) throw error;
  console.error(error instanceof FieldError ? error.describe(flagName(error.field)) : error.message);
  Deno.exit(error instanceof InputError ? 2 : 1);
}

import { writeTable } from "../api/storage.ts";
import { toLatex } from "../plot/paper_table.ts";
import { cli, findProgram, finish, rowsOf, start, testInFolder } from "../test_support.ts";
import { assert, assertEquals, assertMatch, assertRejects } from "../testing.ts";
import { readRows } from "./file_formats.ts";
import { toFrame } from "./frames.ts";
import { escapeLatex } from "./latex_text.ts";
import { solvedRows, solvedSnrRows, versusRows } from "../answers_test_support.ts";

const SMALL = { antennas: 8, sectors: 8, trials: 20 };
const NAMES = [
  "[first] \\input{absent} $x^2_i$ & 5% #1 ~ <a|b> }{",
  "*starred",
  'α µ μ ° é ñ Å ß § − ≤ ² "so" --fit !` ?`',
  "波 😀 two\n\nlines\u0000",
  "C:\\runs\\my_method.ts",
];
const PDFLATEX = findProgram("pdflatex");
const PDFTOTEXT = findProgram("pdftotext");

Deno.test("a LaTeX table has headings with units, rounded intervals, and a caption of what was held fixed", async () => {
  const compared = toLatex(await versusRows());
  assertMatch(compared, /\\caption\{Held fixed: 8 antennas.*told SNR and \$\\alpha\$.*less LWS.*95\\% intervals/);
  assertMatch(compared, /\\toprule.*Gain loss difference.*\(dB\).*\\midrule.*\\bottomrule/s);
  assert(compared.includes("$-0.65$ & $[-0.78, -0.52]$") && compared.includes("$[0.004, \\ldots]$"));
  assertMatch(toLatex(await solvedRows()), /target 95th pct\. loss \$\\leq\$ 1 dB.*& not met &/s);
  const row = { mse: 9.2931e-5, mse_low: 9.0712e-5, mse_high: 9.5249e-5 };
  assert(toLatex([row], ["mse"]).includes("    $9.29 \\cdot 10^{-5}$ \\\\\n"));
  assert(toLatex([row]).includes("& $[9.07 \\cdot 10^{-5}, 9.52 \\cdot 10^{-5}]$"));
});

testInFolder("--out, writeTable and --format agree, and a .tex file is not read back", async (folder) => {
  const flags = "simulate --antennas 8 --sectors 8 --trials 20 --workers 1 --columns method,mse --format latex";
  const { out } = await cli([...flags.split(" "), "--out", `${folder}/a.tex`]);
  await writeTable(`${folder}/b.tex`, toFrame(await rowsOf(SMALL)), { columns: ["method", "mse"] });
  assertEquals(["a", "b"].map((name) => Deno.readTextFileSync(`${folder}/${name}.tex`)), [out, out]);
  await assertRejects(readRows(`${folder}/a.tex`), { code: "wrong-format" });
  const selection = "select --measurements data/examples/beam_powers.csv --method sweep --pilots 4 --workers 1";
  assertMatch((await cli(`${selection} --format latex`)).out, /Top-1 accuracy.*Evenly spaced sweep & \$4\$/s);
});

testInFolder("pdflatex compiles every kind of table, and prints a user's text as text", async (folder) => {
  const [row] = await rowsOf(SMALL);
  const named = NAMES.map((method) => ({ ...row, method, [method]: 1 }));
  const answers = await Promise.all([versusRows(), solvedRows(), solvedSnrRows()]);
  const tables = [...answers.map((rows) => toLatex(rows)), toLatex(named, ["method", ...NAMES]), toLatex([row], "all")];
  const characters = Array.from({ length: 0x2300 }, (_, code) => escapeLatex(String.fromCodePoint(code)));
  const body = [...tables, toLatex([]), ...characters].join("\n");
  assertMatch(body, /^[\n -~]*$/);
  const preamble = "\\documentclass{article}\\usepackage{booktabs}\\pdfpagewidth=60in\\tracinglostchars=2";
  Deno.writeTextFileSync(`${folder}/a.tex`, `${preamble}\\begin{document}\n${body}\n\\end{document}\n`);
  const options = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"];
  const { code, out } = await finish(start([PDFLATEX, ...options, "a.tex"], { cwd: folder }));
  assert(code === 0 && !out.includes("Missing character"), out.slice(-2000));
  const text = (await finish(start([PDFTOTEXT, "-layout", "a.pdf", "-"], { cwd: folder }))).out.replaceAll(" ", "");
  // LaTeX draws an underscore as a rule, so it is not among the PDF's text.
  const expected = ["[first]\\input{absent}$x^2i$&5%#1~<a|b>}{", "*starred", "--fit", "[U+6CE2][U+1F600]twolines"];
  for (const part of expected) assert(text.includes(part), part);
}, { ignore: !PDFLATEX || !PDFTOTEXT });

// Any text as LaTeX that prints it. The result is ASCII, and needs no package and no font encoding.

/** LaTeX's first font encoding has other glyphs at these ASCII codes, except in its typewriter face. */
const TYPEWRITTEN = '^~"';
const SYMBOLS: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  ...Object.fromEntries([..."{}&#%_"].map((mark) => [mark, `\\${mark}`])),
  ...Object.fromEntries([...TYPEWRITTEN].map((mark) => [mark, `\\texttt{\\char${mark.charCodeAt(0)}}`])),
  // In text, these two come from a font that a plain installation has only as a bitmap.
  $: inMaths("\\$"),
  "§": inMaths("\\S"),
  // In braces, since `\\` and the rules take what follows them for an option.
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
  "`": "{`}",
  ...pairs("< < > > | | − - ± \\pm × \\times · \\cdot ≤ \\leq ≥ \\geq ≈ \\approx ≠ \\neq ∞ \\infty → \\to", inMaths),
  ...pairs("° ^\\circ µ \\mu √ \\surd ′ ' ⁻ ^- ᴴ ^H Ω \\Omega", inMaths),
  ...Object.fromEntries([..."⁰¹²³⁴⁵⁶⁷⁸⁹"].map((mark, digit) => [mark, inMaths(`^${digit}`)])),
  ...Object.fromEntries([..."₀₁₂₃₄₅₆₇₈₉"].map((mark, digit) => [mark, inMaths(`_${digit}`)])),
  ...pairs(
    "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho " +
      "σ sigma ς varsigma τ tau υ upsilon φ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi " +
      "Σ Sigma Υ Upsilon Φ Phi Ψ Psi",
    (name) => inMaths(`\\${name}`),
  ),
  ...pairs(
    "Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X ο o – -- — --- ‘ ` ’ ' “ `` ” ''",
    (text) => `{${text}}`,
  ),
  ...pairs("… ldots ß ss æ ae Æ AE œ oe Œ OE ø o Ø O ł l Ł L ı i", (name) => `\\${name}{}`),
};
/** The commands of the combining marks. */
const ACCENTS = pairs(
  "\u0300 ` \u0301 ' \u0302 ^ \u0303 ~ \u0304 = \u0306 u \u0307 . \u0308 \" \u030a r \u030b H \u030c v \u0327 c",
  (name) => `\\${name}`,
);

function inMaths(code: string): string {
  return `$${code}$`;
}

/** From a list in which each character is followed by its code. */
function pairs(list: string, write: (code: string) => string): Record<string, string> {
  return Object.fromEntries(Array.from(list.matchAll(/(\S+) (\S+)/g), ([, mark, code]) => [mark!, write(code!)]));
}

/** A line break becomes a space, and a character that LaTeX lacks becomes its code, as in [U+6CE2]. */
export function escapeLatex(text: string): string {
  const characters = [...text.normalize("NFC").replace(/[\s\p{Cc}]+/gu, " ")];
  // Two hyphens, or two quotes, would join into one mark.
  return characters.map((character, i) =>
    escapeCharacter(character) + ("-'".includes(character) && characters[i + 1] === character ? "{}" : "")
  ).join("");
}

function escapeCharacter(character: string): string {
  if (Object.hasOwn(SYMBOLS, character)) return SYMBOLS[character]!;
  if (/[ -~]/.test(character)) return character;
  const [letter, mark, ...others] = character.normalize("NFD");
  const accent = /[a-z]/i.test(letter!) && others.length === 0 ? ACCENTS[mark ?? ""] : undefined;
  if (accent) return `${accent}{${letter}}`;
  return `{[}U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}{]}`;
}

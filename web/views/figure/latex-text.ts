/** Text as LaTeX. What comes out is ASCII, and no character of the text can act as a command. */

import type { Piece, Text } from "../../engine/view-model.js";

/** Reads a table of characters, each followed by what it becomes. */
function table(entries: string): Map<string, string> {
  return new Map(
    entries
      .trim()
      .split(/\s+/)
      .map((entry) => [entry.charAt(0), entry.slice(1)]),
  );
}

const SIGNS = table(String.raw`
  α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu µ\mu
  ν\nu ξ\xi π\pi ρ\rho σ\sigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
  Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega ℓ\ell
  ⊢\vdash ⊬\nvdash ⊨\models ⊣\dashv ⇓\Downarrow ⇑\Uparrow ↓\downarrow ↑\uparrow →\rightarrow ←\leftarrow
  ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ⟶\longrightarrow ⟹\Longrightarrow ↦\mapsto
  ⟼\longmapsto ↛\nrightarrow ⇝\rightsquigarrow ↠\twoheadrightarrow ↾\upharpoonright
  ⟨\langle ⟩\rangle ‹\langle ›\rangle ⟦\lbrack\!\lbrack ⟧\rbrack\!\rbrack ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil
  ∀\forall ∃\exists ¬\neg ∧\wedge ∨\vee ⊥\bot ⊤\top ∅\emptyset ∞\infty ∈\in ∉\notin ∪\cup ∩\cap ∖\setminus
  ⊂\subset ⊆\subseteq ⊇\supseteq ⊑\sqsubseteq ⊔\sqcup ⊕\oplus ≤\leq ≥\geq ≠\neq ≡\equiv ≈\approx ∼\sim ≼\preceq
  ≻\succ ≺\prec ≔:= ×\times ÷\div ·\cdot ⋅\cdot ∘\circ •\bullet ±\pm −- ∗* ∸\dot{-} ∣\mid ∥\parallel ‖\|
  …\ldots ⋯\cdots ⋮\vdots □\square ◻\square ▫\square ▸\blacktriangleright ✓\checkmark ✗\times °{}^\circ ′{}' ″{}''
  ℕ\mathbb{N} ℤ\mathbb{Z} ℚ\mathbb{Q} ℝ\mathbb{R}
`);

const MATH_SPECIALS = table(String.raw`
  \\backslash {\{ }\} #\# %\% &\& _\_ ~\sim [\lbrack ]\rbrack '{}'
`);

const TEXT_SPECIALS = table(String.raw`
  \\textbackslash{} {\{ }\} $\$ #\# %\% &\& _\_ ^\textasciicircum{} ~\textasciitilde{} <\textless{} >\textgreater{}
  |\textbar{} "\texttt{\symbol{34}} ‘\textquoteleft{} ’\textquoteright{} “\textquotedblleft{} ”\textquotedblright{}
  –\textendash{} —\textemdash{} ß\ss{} ø\o{} Ø\O{} æ\ae{}
`).set("`", "\\textasciigrave{}");

/** The typewriter font has these at their ASCII places, in every font encoding. */
const TYPEWRITER_SPECIALS = '\\{}$#%&_^~"';

const ACCENTS = table("\u0300` \u0301' \u0302^ \u0303~ \u0308\" \u030ar \u030cv \u0327c");

/** For math mode. */
export function latexMath(text: Text): string {
  return text.map(latexPiece).join("");
}

/** For text mode. */
export function latexText(text: string): string {
  // An empty group keeps `--` and the like from joining into one sign.
  return [...text]
    .map(textCharacter)
    .join("")
    .replace(/([-',])(?=\1)/g, "$1{}");
}

function latexPiece({ text, style, tone }: Piece): string {
  const code = () => [...text].map(codeCharacter).join("");
  const set = {
    prose: () => `\\textrm{${latexText(text)}}`,
    strong: () => `\\textbf{${latexText(text)}}`,
    code: () => `\\texttt{${code()}}`,
    keyword: () => `\\textbf{\\textrm{${latexText(text)}}}`,
    math: () => notation(text),
    subscript: () => `{}_{${notation(text)}}`,
    superscript: () => `{}^{${notation(text)}}`,
  }[style]();
  return tone === "focus" ? `\\underline{${set}}` : set;
}

function notation(text: string): string {
  const tokens = text.match(/[A-Za-z]{2,}|\s+|./gsu) ?? [];
  const isOperator = (token: string | undefined) => token !== undefined && /^[\p{Sm}←-⇿,;:-]$/u.test(token);
  const set = tokens.map((token, index) => {
    // TeX spaces operators by itself.
    if (token.trim() === "")
      return isOperator(tokens[index - 1]) || isOperator(tokens[index + 1]) ? " " : "\\ ";
    if (/^[A-Za-z]{2}/.test(token)) return `\\mathit{${token}}`;
    const command = MATH_SPECIALS.get(token) ?? sign(token);
    if (command) return /\\[A-Za-z]+$/.test(command) ? `${command} ` : command;
    return /^[A-Za-z0-9+\-*/=<>()|,.;:!?@]$/.test(token) ? token : `\\textrm{${textCharacter(token)}}`;
  });
  return set.join("");
}

/** The math for a sign, or for a character that Unicode has in a raised or lowered form. */
function sign(character: string): string | undefined {
  if (SIGNS.has(character)) return SIGNS.get(character);
  const plain = character.normalize("NFKD").replace("−", "-");
  if (!/^[\w+\-=()]$/.test(plain) || plain === "_") return undefined;
  if (/[₀-ₜᵢ-ᵥⱼ]/.test(character)) return `{}_{${plain}}`;
  return /[²³¹⁰-ⁿʰ-ʸᴬ-ᵛ]/.test(character) ? `{}^{${plain}}` : undefined;
}

function codeCharacter(character: string): string {
  if (TYPEWRITER_SPECIALS.includes(character)) return `\\symbol{${character.charCodeAt(0)}}`;
  return "<>|".includes(character) ? `{${character}}` : textCharacter(character);
}

function textCharacter(character: string): string {
  if (/\s/.test(character)) return " ";
  const special = TEXT_SPECIALS.get(character);
  if (special) return special;
  if (/[!-~]/.test(character)) return character;
  const math = sign(character);
  if (math) return `\\ensuremath{${math}}`;
  const [, letter, accent = ""] = /^([A-Za-z])(.)$/.exec(character.normalize("NFD")) ?? [];
  if (ACCENTS.has(accent)) return `\\${ACCENTS.get(accent)}{${letter}}`;
  return `{[U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]}`;
}

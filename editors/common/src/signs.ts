// The Unicode signs that a backslash and a name stand for.

/** Each sign by its name. */
export type Signs = Readonly<Record<string, string>>;

const GREEK: Signs = {
  alpha: "α",
  beta: "β",
  gamma: "γ",
  delta: "δ",
  epsilon: "ε",
  zeta: "ζ",
  eta: "η",
  theta: "θ",
  iota: "ι",
  kappa: "κ",
  lambda: "λ",
  mu: "μ",
  nu: "ν",
  xi: "ξ",
  pi: "π",
  rho: "ρ",
  sigma: "σ",
  tau: "τ",
  phi: "φ",
  psi: "ψ",
  omega: "ω",
  Gamma: "Γ",
  Delta: "Δ",
  Theta: "Θ",
  Lambda: "Λ",
  Xi: "Ξ",
  Pi: "Π",
  Sigma: "Σ",
  Phi: "Φ",
  Psi: "Ψ",
  Omega: "Ω",
};

const SUBSCRIPTS: Signs = Object.fromEntries(
  Array.from("₀₁₂₃₄₅₆₇₈₉", (sign, digit) => [`_${String(digit)}`, sign]),
);

/** These mean nothing until a notation uses them. Their names are LaTeX's. */
const FOR_NOTATIONS: Signs = {
  longrightarrow: "⟶",
  mapsto: "↦",
  Downarrow: "⇓",
  emptyset: "∅",
  times: "×",
  cdot: "·",
  top: "⊤",
  bot: "⊥",
  langle: "⟨",
  rangle: "⟩",
  llbracket: "⟦",
  rrbracket: "⟧",
  ldots: "…",
  leadsto: "⇝",
  Longrightarrow: "⟹",
  leftarrow: "←",
  multimap: "⊸",
  otimes: "⊗",
  oplus: "⊕",
  circ: "∘",
  star: "⋆",
  Box: "□",
  Diamond: "◇",
  neg: "¬",
  land: "∧",
  lor: "∨",
  le: "≤",
  ge: "≥",
  equiv: "≡",
  sim: "∼",
  in: "∈",
  mid: "∣",
  models: "⊨",
  N: "ℕ",
  Z: "ℤ",
};

const NOMINAL: Signs = {
  // `И` is a letter: without the space it would join the name after it.
  new: "И ",
  forall: "∀",
  exists: "∃",
  swap: "↔",
  leftrightarrow: "↔",
  approx: "≈",
  napprox: "≉",
  fresh: "♯",
  sharp: "♯",
  vdash: "⊢",
  to: "→",
  rightarrow: "→",
  implies: "⇒",
  Rightarrow: "⇒",
  iff: "⇔",
  Leftrightarrow: "⇔",
  coloneq: "≔",
  cons: "∷",
  prime: "′",
  ...GREEK,
  ...SUBSCRIPTS,
  ...FOR_NOTATIONS,
};

// Here a backslash starts every function, so more names would get in the way of ordinary binders.
const LAMBDA: Signs = { lambda: "λ", to: "→" };

/** The signs that may take the place of what has been typed. */
export interface Offer {
  /** The backslash and what has been typed after it. */
  typed: string;
  signs: Signs;
}

/** What to offer at the end of `before`, all the text before the cursor. */
export function offerAfter(before: string, language: string): Offer | undefined {
  const typed = /\\\w*$/.exec(before)?.[0];
  if (typed === undefined) return undefined;
  if (language === "lambda") return { typed, signs: LAMBDA };
  return contextAfter(before) === "string" ? undefined : { typed, signs: NOMINAL };
}

/** The text that takes the place of complete names. */
export interface Expansion {
  /** One name with its backslash, or several in a row, as in `\Gamma\_1`. */
  typed: string;
  text: string;
}

/** Whether typing `key` after a name brings its sign about. */
export function endsName(key: string): boolean {
  return /^[ ,.:;]$/.test(key);
}

/** After these signs a space would be a gap, as in `λ x`, which is another notation than `λx`. */
export function swallows({ text }: Expansion, key: string): boolean {
  return key === " " && /[λΛ⟨⟦]$/.test(text);
}

/** What such a key brings about at the end of `before`, all the text of a `.nom` file before it. */
export function expansionAfter(before: string): Expansion | undefined {
  const typed = /(?:\\\w+)+$/.exec(before)?.[0];
  if (typed === undefined || contextAfter(before) !== "code") return undefined;
  const names = typed.split("\\").slice(1);
  if (!names.every((name) => Object.hasOwn(NOMINAL, name))) return undefined;
  const text = names.map((name) => NOMINAL[name]).join("");
  // The typed space stays, so `И` needs none of its own.
  return { typed, text: text.trimEnd() };
}

type Context = "code" | "comment" | "string";

const STRING = String.raw`(?<string>"(?:[^"\\\n]|\\.?)*)(?<closed>")?`;
const WORD = String.raw`[\p{XID_Continue}'′₀-₎]`;
const ITEM = "import|atom|sort|data|equivariant|def|eval|assert|unify|rel|query|notation";

/** The tokens that decide whether dashes start a comment. `rule` comes with its label. */
const LANDMARKS = [
  STRING,
  "(?<backtick>`)",
  String.raw`(?<bar>[-─]{3,})`,
  String.raw`(?<comment>--.*)`,
  String.raw`(?<!${WORD}|\?)(?<rule>rule(?=\s)[ \t]*(?:(?!--|───)\S)*)`,
  String.raw`(?<!${WORD}|\?)(?:${ITEM})(?!${WORD})`,
].join("|");

function contextAfter(text: string): Context {
  const landmarks = new RegExp(LANDMARKS, "gu");
  let awaitsBar = false;
  for (let found; (found = landmarks.exec(text));) {
    const { string, closed, backtick, bar, comment, rule } = found.groups ?? {};
    if (string !== undefined) {
      if (closed === undefined && landmarks.lastIndex === text.length) return "string";
    } else if (backtick !== undefined) {
      const end = quotationEnd(text, landmarks.lastIndex);
      if (typeof end !== "number") return end;
      landmarks.lastIndex = end;
    } else if (comment !== undefined || (!awaitsBar && bar?.includes("--"))) {
      landmarks.lastIndex = text.indexOf("\n", found.index) + 1;
      if (landmarks.lastIndex === 0) return "comment";
    } else {
      awaitsBar = rule !== undefined;
    }
  }
  return "code";
}

/** The tokens that decide where a quotation ends. Text in the first column ends it unclosed. */
const QUOTED_LANDMARKS = [STRING, "`", String.raw`\$?\(|\)|\n(?=\S)`].join("|");

/** Where the quotation that is open at `start` ends, or else the context in which `text` ends. */
function quotationEnd(text: string, start: number): number | Context {
  const landmarks = new RegExp(QUOTED_LANDMARKS, "gu");
  landmarks.lastIndex = start;
  const closers = ["`"];
  for (let found; (found = landmarks.exec(text));) {
    const [token] = found;
    const { string, closed } = found.groups ?? {};
    const isSpliced = closers.at(-1) === ")";
    if (string !== undefined) {
      if (closed === undefined && landmarks.lastIndex === text.length) return "string";
    } else if (token === closers.at(-1)) {
      closers.pop();
    } else if (token === "`") {
      closers.push("`");
    } else if (token === "$(" || (token === "(" && isSpliced)) {
      closers.push(")");
    }
    if (token === "\n" || closers.length === 0) return landmarks.lastIndex;
  }
  return "code";
}

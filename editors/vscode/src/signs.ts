// The Unicode signs that a backslash and a name stand for.

/** Each sign by its name. */
export type Signs = Readonly<Record<string, string>>;

const GREEK: Signs = {
  alpha: "α",
  beta: "β",
  gamma: "γ",
  delta: "δ",
  epsilon: "ε",
  eta: "η",
  theta: "θ",
  lambda: "λ",
  mu: "μ",
  nu: "ν",
  pi: "π",
  rho: "ρ",
  sigma: "σ",
  tau: "τ",
  phi: "φ",
  psi: "ψ",
  omega: "ω",
  Gamma: "Γ",
  Delta: "Δ",
  Sigma: "Σ",
};

const SUBSCRIPTS: Signs = Object.fromEntries(
  Array.from("₀₁₂₃₄₅₆₇₈₉", (sign, digit) => [`_${String(digit)}`, sign]),
);

const NOMINAL: Signs = {
  // `И` is a letter: without the space it would join the name after it.
  new: "И ",
  forall: "∀",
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
  coloneq: "≔",
  cons: "∷",
  prime: "′",
  ...GREEK,
  ...SUBSCRIPTS,
};

// Here a backslash starts every function, so more names would get in the way of ordinary binders.
const LAMBDA: Signs = { lambda: "λ", to: "→" };

/** The signs that may take the place of what has been typed. */
export interface Offer {
  /** The backslash and what has been typed after it. */
  typed: string;
  signs: Signs;
}

/** What to offer at the end of `line`, the text before the cursor. */
export function offerAfter(line: string, language: string): Offer | undefined {
  const typed = /\\\w*$/.exec(line)?.[0];
  if (typed === undefined) return undefined;
  if (language === "lambda") return { typed, signs: LAMBDA };
  return endsInString(line) ? undefined : { typed, signs: NOMINAL };
}

function endsInString(line: string): boolean {
  return line.replace(/"(?:[^"\\]|\\.)*"|--.*/g, "").includes('"');
}

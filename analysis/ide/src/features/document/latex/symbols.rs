//! The characters that LaTeX can set in mathematics, with only `amsmath` and `amssymb`.

use unicode_normalization::UnicodeNormalization;

/// Each character, followed by its command.
const SYMBOLS: &str = r"
α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa
λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon
φ\varphi ϕ\phi χ\chi ψ\psi ω\omega ϝ\digamma ϰ\varkappa ƛ\mathchar'26\mkern-10mu\lambda
Α\mathrm{A} Β\mathrm{B} Γ\Gamma Δ\Delta Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Θ\Theta Ι\mathrm{I}
Κ\mathrm{K} Λ\Lambda Μ\mathrm{M} Ν\mathrm{N} Ξ\Xi Ο\mathrm{O} Π\Pi Ρ\mathrm{P} Σ\Sigma Τ\mathrm{T}
Υ\Upsilon Φ\Phi Χ\mathrm{X} Ψ\Psi Ω\Omega И\mathsf{I}\mkern-3mu/\mkern-3mu\mathsf{I}
ℵ\aleph ℶ\beth ℓ\ell ℘\wp ℏ\hbar ∂\partial ∇\nabla ∞\infty ∅\varnothing ℧\mho ∁\complement

→\rightarrow ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow
⟶\longrightarrow ⟵\longleftarrow ⟷\longleftrightarrow ⟹\Longrightarrow ⟸\Longleftarrow
⟺\Longleftrightarrow ↦\mapsto ⟼\longmapsto ⤇{\vert}\mkern-4mu{\Rightarrow} ↑\uparrow ↓\downarrow
⇑\Uparrow ⇓\Downarrow ↕\updownarrow ⇕\Updownarrow ↗\nearrow ↘\searrow ↙\swarrow ↖\nwarrow
↠\twoheadrightarrow ↞\twoheadleftarrow ↣\rightarrowtail ↢\leftarrowtail ↪\hookrightarrow
↩\hookleftarrow ⇝\rightsquigarrow ↝\rightsquigarrow ⤳\rightsquigarrow ⟿\rightsquigarrow
↭\leftrightsquigarrow ⇛\Rrightarrow ⇚\Lleftarrow ⇉\rightrightarrows ⇇\leftleftarrows
⇄\rightleftarrows ⇆\leftrightarrows ⇀\rightharpoonup ⇁\rightharpoondown ↼\leftharpoonup
↽\leftharpoondown ⇌\rightleftharpoons ↾\upharpoonright ↿\upharpoonleft ⇂\downharpoonright
⇃\downharpoonleft ↛\nrightarrow ↚\nleftarrow ⇏\nRightarrow ⇍\nLeftarrow ⇎\nLeftrightarrow
⇢\dashrightarrow ⇠\dashleftarrow ⊸\multimap ↬\looparrowright ↷\curvearrowright ↺\circlearrowleft
↻\circlearrowright ⇊\downdownarrows ⇈\upuparrows ↱\Rsh ↰\Lsh ➔\rightarrow

⊢\vdash ⊣\dashv ⊨\vDash ⊧\models ⊩\Vdash ⊪\Vvdash ⊬\nvdash ⊭\nvDash ⊮\nVdash ⊤\top ⊥\bot ⟂\perp
∀\forall ∃\exists ∄\nexists ¬\neg ∧\wedge ∨\vee ⊻\veebar ⊼\barwedge ⋀\bigwedge ⋁\bigvee
∴\therefore ∵\because □\square ◻\square ☐\square ■\blacksquare ∎\blacksquare ◇\lozenge ◊\lozenge
⋄\diamond ◆\blacklozenge ○\bigcirc ◯\bigcirc ●\bullet ✓\checkmark ✗\times

≠\neq ≡\equiv ≢\not\equiv ≈\approx ≉\not\approx ≃\simeq ≅\cong ≇\ncong ∼\sim ≁\nsim ≍\asymp ≐\doteq
≜\triangleq ≝\triangleq ≔{:}{=} ≕{=}{:} ⩴{::}{=} ≗\circeq ≟\overset{?}{=} ≊\approxeq ∝\propto
≤\leq ≥\geq ⩽\leqslant ⩾\geqslant ≦\leqq ≧\geqq ≰\nleq ≱\ngeq ≮\nless ≯\ngtr ≪\ll ≫\gg ⋘\lll ⋙\ggg
≲\lesssim ≳\gtrsim ≺\prec ≻\succ ≼\preccurlyeq ≽\succcurlyeq ⪯\preceq ⪰\succeq ⋖\lessdot ⋗\gtrdot
∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ⊈\nsubseteq ⊉\nsupseteq ⊊\subsetneq
⊋\supsetneq ⋐\Subset ⋑\Supset ⊏\sqsubset ⊐\sqsupset ⊑\sqsubseteq ⊒\sqsupseteq ∣\vert ∤\nmid ∥\Vert
‖\Vert ∦\nparallel │\vert ¦\vert ⊲\vartriangleleft ⊳\vartriangleright ⊴\trianglelefteq
⊵\trianglerighteq ◁\triangleleft ▷\triangleright ◃\triangleleft ▹\triangleright ◀\blacktriangleleft
▶\blacktriangleright ◂\blacktriangleleft ▸\blacktriangleright △\triangle ▽\triangledown
▲\blacktriangle ▼\blacktriangledown ⋈\bowtie ⌣\smile ⌢\frown ⋔\pitchfork ≬\between

×\times ÷\div ±\pm ∓\mp −- ·\cdot ⋅\cdot ∙\bullet •\bullet ∘\circ ◦\circ °{}^\circ ∗\ast ⋆\star
★\bigstar ☆\star ⊕\oplus ⊖\ominus ⊗\otimes ⊘\oslash ⊙\odot ⊚\circledcirc ⊛\circledast ⊝\circleddash
⊞\boxplus ⊟\boxminus ⊠\boxtimes ⊡\boxdot ∪\cup ∩\cap ⊎\uplus ⊔\sqcup ⊓\sqcap ⋃\bigcup ⋂\bigcap
⨆\bigsqcup ⨁\bigoplus ⨂\bigotimes ∖\setminus ⋉\ltimes ⋊\rtimes ≀\wr ∔\dotplus ⨿\amalg ⋎\curlyvee
⋏\curlywedge ⧺{+}\mkern-8mu{+} ∑\Sigma ∏\Pi ∐\amalg ∫\smallint √\surd †\dagger ‡\ddagger ♯\sharp
♭\flat ♮\natural ⋕\# ♠\spadesuit ♣\clubsuit ♡\heartsuit ♢\diamondsuit ∠\angle §\S ¶\P
⅋\nominalPar ∶{:} ∷{::} ⦂\nominalRings{\circ} ⨾\nominalRings{\displaystyle,}
⨟\nominalRings{\displaystyle,} ⁏{;} …\ldots ⋯\cdots ⋮\vdots ⋱\ddots
′{}' ″{}'' ‐\text{-} –\text{--} —\text{---} ─\text{---}

⟨\langle ⟩\rangle 〈\langle 〉\rangle ‹\langle ›\rangle ⟪\langle\mkern-4mu\langle ⟫\rangle\mkern-4mu\rangle
«\langle\mkern-4mu\langle »\rangle\mkern-4mu\rangle ⟦[\mkern-3mu[ ⟧]\mkern-3mu] ⌈\lceil ⌉\rceil
⌊\lfloor ⌋\rfloor ⌜\ulcorner ⌝\urcorner ⌞\llcorner ⌟\lrcorner ⦃\{\mkern-4mu\vert ⦄\vert\mkern-4mu\}
⦇(\mkern-3mu\vert ⦈\vert\mkern-3mu) ⦅(\mkern-4mu( ⦆)\mkern-4mu) ⟅\lbrace ⟆\rbrace
";

/// The signs that are drawn with ASCII, each with the character that it stands for.
const DRAWN: [(&str, char); 20] = [
    ("|-", '⊢'),
    ("-|", '⊣'),
    ("|=", '⊨'),
    ("->", '→'),
    ("<-", '←'),
    ("<->", '↔'),
    ("-->", '⟶'),
    ("->>", '↠'),
    ("|->", '↦'),
    ("|-->", '⟼'),
    ("~>", '⇝'),
    ("=>", '⇒'),
    ("==>", '⟹'),
    ("<=>", '⇔'),
    (">=", '≥'),
    ("!=", '≠'),
    ("/\\", '∧'),
    ("\\/", '∨'),
    ("|>", '▷'),
    ("...", '…'),
];

/// The alphabets of Unicode's mathematical letters, by the first of each.
const ALPHABETS: [(char, &str); 13] = [
    ('𝐀', "mathbf"),
    ('𝐴', "mathit"),
    ('𝑨', "boldsymbol"),
    ('𝒜', "mathcal"),
    ('𝓐', "mathcal"),
    ('𝔄', "mathfrak"),
    ('𝔸', "mathbb"),
    ('𝕬', "mathfrak"),
    ('𝖠', "mathsf"),
    ('𝙰', "mathtt"),
    ('𝚨', "boldsymbol"),
    ('𝟎', "mathbf"),
    ('𝟢', "mathsf"),
];

/// What sets `c`, which is not ASCII, in mathematics.
pub(super) fn symbol(c: char) -> Option<String> {
    let mut entries = SYMBOLS.split_ascii_whitespace();
    if let Some(command) = entries.find_map(|entry| entry.strip_prefix(c)) {
        return Some(command.to_owned());
    }

    // What is left is a styled, raised or lowered form of another character.
    let mut plain = std::iter::once(c).nfkc();
    let base = plain
        .next()
        .filter(|&it| it != c && plain.next().is_none())?;
    let inner = match base {
        _ if base.is_ascii_alphanumeric() || "+-=()".contains(base) => base.to_string(),
        _ if base.is_ascii() => return None,
        _ => symbol(base)?,
    };
    let font = match c {
        '₀'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ' => return Some(format!("{{}}_{{{inner}}}")),
        '¹' | '²' | '³' | 'ʰ'..='ˤ' | 'ᴬ'..='ᶿ' | '⁰'..='ⁿ' => {
            return Some(format!("{{}}^{{{inner}}}"));
        }
        'ℂ' | 'ℍ' | 'ℕ' | 'ℙ' | 'ℚ' | 'ℝ' | 'ℤ' => "mathbb",
        'ℬ' | 'ℰ' | 'ℱ' | 'ℋ' | 'ℐ' | 'ℒ' | 'ℳ' | 'ℛ' => "mathcal",
        'ℭ' | 'ℌ' | 'ℑ' | 'ℜ' | 'ℨ' => "mathfrak",
        '𝐀'..='𝟿' => ALPHABETS.iter().rfind(|(first, _)| *first <= c)?.1,
        _ => return Some(inner),
    };
    // These two fonts have only capitals.
    let is_lacking = matches!(font, "mathbb" | "mathcal") && !base.is_ascii_uppercase();
    Some(format!(
        "\\{}{{{inner}}}",
        if is_lacking { "mathbf" } else { font }
    ))
}

/// The character that the ASCII `sign` is a drawing of.
pub(super) fn drawn_by(sign: &str) -> Option<char> {
    DRAWN.iter().find(|(it, _)| *it == sign).map(|&(_, c)| c)
}

/// The command that puts the accent `mark` on a letter of text.
pub(super) fn accent(mark: char) -> Option<char> {
    Some(match mark {
        '\u{300}' => '`',
        '\u{301}' => '\'',
        '\u{302}' => '^',
        '\u{303}' => '~',
        '\u{304}' => '=',
        '\u{306}' => 'u',
        '\u{307}' => '.',
        '\u{308}' => '"',
        '\u{30a}' => 'r',
        '\u{30b}' => 'H',
        '\u{30c}' => 'v',
        '\u{323}' => 'd',
        '\u{327}' => 'c',
        _ => return None,
    })
}

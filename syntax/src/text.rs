//! What the text of a token stands for.

use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;

/// A name in the form in which names are compared: NFC.
pub fn normalize(name: &str) -> SmolStr {
    if name.is_ascii() {
        SmolStr::new(name)
    } else {
        name.nfc().collect()
    }
}

/// Whether `name` is one capital with any digits, primes and subscripts, as `Γ` and `T₁` are. Such
/// a name may be a variable's.
pub fn is_capital_variable(name: &str) -> bool {
    let is_mark =
        |c: char| matches!(c, '0'..='9' | '\'' | '′' | '₀'..='₎' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ');
    let is_one_capital = |name: &str| {
        let mut chars = name.chars();
        chars.next().is_some_and(char::is_uppercase) && chars.all(is_mark)
    };
    is_one_capital(name) || (!name.is_ascii() && is_one_capital(&normalize(name)))
}

/// The value of a string literal, or `None` if it has an escape that the language lacks.
pub fn unquote(literal: &str) -> Option<String> {
    let mut chars = literal.strip_prefix('"')?.strip_suffix('"')?.chars();
    let mut value = String::new();
    while let Some(c) = chars.next() {
        value.push(match c {
            '\\' => match chars.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                quoted @ ('\\' | '"') => quoted,
                'u' => {
                    let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
                    chars = rest.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                _ => return None,
            },
            plain => plain,
        });
    }
    Some(value)
}

/// The string literal for a path or other text on one line.
pub fn quote(value: &str) -> String {
    format!("\"{}\"", value.replace('\\', r"\\").replace('"', "\\\""))
}

/// Names a character that word processors and papers put in place of a sign, and gives the sign.
pub fn look_alike(c: char) -> Option<String> {
    let (name, meant) = match c {
        '“' | '”' | '„' => ("a curly quote", "\""),
        '‘' | '’' => ("a curly quote", "'"),
        '«' | '»' => ("an angle quote", "\""),
        '–' => ("an en dash", "-"),
        '—' => ("an em dash", "--"),
        '−' => ("a minus sign", "-"),
        '‐' | '‑' => ("a typographic hyphen", "-"),
        '×' | '∗' => ("a multiplication sign", "*"),
        '≠' => ("a not-equal sign", "!="),
        '≡' => ("an identity sign", "=="),
        '≤' => ("a less-or-equal sign", "<="),
        '≥' => ("a greater-or-equal sign", ">="),
        '∧' => ("a wedge", "and"),
        '∨' => ("a vee", "or"),
        '¬' => ("a negation sign", "not"),
        '⟷' | '⇄' | '⇆' => ("another two-way arrow", "<->"),
        '⟺' => ("a long two-way double arrow", "<=>"),
        '⟶' | '↦' | '➔' => ("another arrow", "->"),
        '⟹' => ("a long double arrow", "=>"),
        '∣' | '│' | '¦' => ("another vertical bar", "|"),
        '∶' => ("a ratio sign", ":"),
        '⋕' => ("an equal-and-parallel sign", "#"),
        '·' | '∙' | '․' | '。' => ("another dot", "."),
        '\u{37e}' => ("a Greek question mark", ";"),
        '𝜆' | '𝛌' | '𝝀' | '𝝺' | '𝞴' => ("a mathematical lambda", "λ"),
        '∖' | '⧵' => ("a set minus", "\\"),
        '\u{200b}' | '\u{2060}' | '\u{ad}' => {
            return Some(format!(
                "U+{:04X} is an invisible character: delete it",
                u32::from(c)
            ));
        }
        '！'..='～' => {
            let plain = char::from_u32(u32::from(c) - 0xfee0)?;
            return Some(format!(
                "`{c}` (U+{:04X}) is a full-width sign: write `{plain}`",
                u32::from(c)
            ));
        }
        _ => return None,
    };
    Some(format!(
        "`{c}` (U+{:04X}) is {name}: write `{meant}`",
        u32::from(c)
    ))
}

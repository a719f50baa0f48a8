//! Puts the input where the reader of quotations sees all of it.

use ide::{FilePosition, Host, Language, Printed, Severity};

const DATA: &str = "\
data Type = Base | Arrow(Type, Type)
data Term = Var(Atom) | Num(Int) | App(Term, Term) | Lam(Type, Atom. Term) | Fun(List<Atom>. Term)
  | Call(Term, List<Term>)
atom a, b
";

const HEADS: [&str; 7] = [
    "Base",
    "Arrow(A, B)",
    "Num(n)",
    "App(M, N)",
    "Lam(A, x. M)",
    "Fun((x). M)",
    "Call(M, N)",
];

/// The first lines of `input` are a template and a level for each head, with a backtick between
/// them. Each further line is a quotation. No feature panics, and each value reads back.
pub fn quote(input: &str) {
    let mut lines = input.lines();
    let mut text = DATA.to_owned();
    for (head, line) in HEADS.iter().zip(&mut lines) {
        let (template, level) = line.split_once('`').unwrap_or((line, ""));
        text += &format!("notation {head} = `{template}` {level}\n");
    }
    let declarations = text.clone();
    let quotations: Vec<&str> = lines.take(4).collect();
    for quotation in &quotations {
        text += &format!("eval (`{quotation}`: Term)\n");
    }
    crate::analyse(Language::Nom, &text);

    for quotation in quotations.iter().filter(|it| !it.contains(['`', '$', '"'])) {
        let file = format!("{declarations}def it: Term = `{quotation}`\n");
        if let Some(printed) = last_result(&format!("{file}eval it")) {
            let claim = format!("{file}def back: Term = {printed}\neval it == back");
            assert_eq!(last_result(&claim).as_deref(), Some("true"), "{claim}");
        }
    }
}

/// None if `text` has an error.
fn last_result(text: &str) -> Option<String> {
    let mut host = Host::default();
    let file = host.add_file(Language::Nom);
    host.set_fuel(100_000);
    host.set_text(file, text);
    let snapshot = host.snapshot();
    let found = snapshot.diagnostics(file);
    if found.iter().any(|it| it.code.severity() == Severity::Error) {
        return None;
    }
    let offset = snapshot.evaluated_items(file).last()?.start();
    let result = snapshot.evaluate(FilePosition { file, offset }, Printed::Whole, |_| {});
    result.ok()
}

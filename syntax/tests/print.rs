//! The printer places the brackets that the parser needs, and no more.

use nominal_syntax::ast::{self, AstNode};
use nominal_syntax::print::Fragment;
use nominal_syntax::{Context, Dialect, Language, Operator, TextSize, TokenKind, parse_item};

fn name(text: &str) -> Fragment {
    Fragment::primary(text)
}

/// The text with a bracket around each operation, as the parser reads it. `None` if it does not.
fn reading(text: &str) -> Option<String> {
    let text = format!("eval {text}");
    let tree = parse_item(
        &Dialect::plain(Language::Nom),
        &text,
        TextSize::new(0),
        Context::TopLevel,
    );
    if tree.error().is_some() {
        return None;
    }
    let value = ast::EvalItem::cast(tree.root())?.value()?;
    Some(grouped(value, &text))
}

fn grouped(expr: ast::Expr<'_>, text: &str) -> String {
    let chain = match expr {
        ast::Expr::Paren(paren) => return grouped(paren.inner().unwrap(), text),
        ast::Expr::Chain(chain) => chain,
        other => return text[other.range()].to_owned(),
    };

    let operands = chain.operands().map(|operand| grouped(operand, text));
    let join = |left: String, right: String| format!("({left} {right})");
    match chain.operators().next().unwrap().level().grouping() {
        nominal_syntax::Grouping::Right => {
            let last_first = operands.collect::<Vec<_>>().into_iter().rev();
            last_first.reduce(|right, left| join(left, right)).unwrap()
        }
        _ => operands.reduce(join).unwrap(),
    }
}

#[test]
fn any_two_operators_read_back_as_they_were_built_and_need_their_brackets() {
    let operators = || TokenKind::ALL.iter().copied().filter_map(Operator::of);
    for outer in operators() {
        for inner in operators() {
            let inner = Fragment::binary(inner, &name("a"), &name("b"));
            let on_left = Fragment::binary(outer, &inner, &name("c"));
            let on_right = Fragment::binary(outer, &name("c"), &inner);

            for (printed, built) in [(on_left, "((a b) c)"), (on_right, "(c (a b))")] {
                assert_eq!(reading(printed.text()).as_deref(), Some(built), "{printed}");
                if printed.text().contains('(') {
                    let bare = printed.text().replace(['(', ')'], "");
                    assert_ne!(reading(&bare).as_deref(), Some(built), "{printed}");
                }
            }
        }
    }
}

#[test]
fn forms_that_reach_to_the_right_are_bracketed_as_operands() {
    let test = Fragment::binary(Operator::Fresh, &name("x"), &name("t"));
    let choice = Fragment::conditional(&test, &name("t"), &name("u"));
    let compared = Fragment::binary(Operator::Equal, &choice, &name("t"));
    assert_eq!(compared.text(), "(if x # t then t else u) == t");

    let bound = Fragment::call("Lam", [Fragment::abstraction("x", &test)]);
    let whole = Fragment::let_in("v", &choice, &Fragment::ascription(&bound, "Term"));
    assert_eq!(
        whole.text(),
        "let v = if x # t then t else u in (Lam(x. (x # t)): Term)"
    );
}

#[test]
fn application_groups_to_the_left() {
    let applied = Fragment::apply(&name("f"), &name("x"));
    let function = Fragment::lambda(&["f", "x"], &Fragment::apply(&applied, &applied));
    assert_eq!(
        Fragment::apply(&function, &name("g")).text(),
        r"(\f x. f x (f x)) g"
    );
}

//! The grammar of `.nom`: items and sorts.
//!
//! After an error the grammar carries on with what it can, so a half-typed item still has most of its tree.

mod expr;
mod pattern;

use crate::parser::Parser;
use crate::{Context, Kind, Tree};

pub(crate) fn item(mut p: Parser<'_>) -> Tree {
    let kind = match p.kind() {
        Kind::ImportKw => import(&mut p),
        Kind::AtomKw => atoms(&mut p),
        Kind::SortKw => alias(&mut p),
        Kind::DataKw => data(&mut p),
        Kind::EquivariantKw | Kind::DefKw => def(&mut p),
        Kind::AssertKw => assertion(&mut p),
        Kind::EvalKw => {
            p.bump();
            expr::expr(&mut p);
            Kind::EvalItem
        }
        Kind::UnifyKw => {
            p.bump();
            goals(&mut p);
            Kind::UnifyItem
        }
        _ => Kind::BlankItem,
    };
    p.resume();
    if !p.at(Kind::End) && (p.has_failed() || !p.kind().starts_item()) {
        let compares = p.at(Kind::Equals)
            && matches!(
                kind,
                Kind::AssertItem | Kind::PropertyItem | Kind::UnifyItem | Kind::EvalItem
            );
        p.expected(if compares {
            "`==`"
        } else {
            "an item, such as `def`, `data` or `assert`"
        });
        p.skip_while(|p| !p.at_item_end());
    }
    p.finish_item(kind, Context::TopLevel)
}

/// Inside an unfinished item: whether the current token starts the next one, and is not a keyword used as a name.
pub(crate) fn at_next_item(p: &Parser<'_>) -> bool {
    let keyword = p.current();
    if !keyword.kind.starts_item() {
        return false;
    }
    let next = p.after(keyword);
    let used_as_name = matches!(
        next.kind,
        Kind::Colon | Kind::Comma | Kind::Dot | Kind::Equals
    ) || next.kind.is_closer()
        || next.kind == Kind::End
        || (next.kind.starts_item() && !matches!(keyword.kind, Kind::AtomKw | Kind::EquivariantKw))
        || (next.kind == Kind::OpenParen && next.start == keyword.end);
    p.starts_line() || !used_as_name
}

fn import(p: &mut Parser<'_>) -> Kind {
    p.bump();
    if p.at(Kind::String) {
        string(p);
    } else {
        p.expected("a path in quotes");
    }
    Kind::ImportItem
}

fn string(p: &mut Parser<'_>) {
    if crate::unquote(p.text_of(p.current())).is_none() {
        let message =
            r#"unknown escape: a string may hold `\n`, `\r`, `\t`, `\\`, `\"` and `\u{..}`"#;
        p.error_at(p.current(), message.to_owned());
    }
    p.bump();
}

fn name(p: &mut Parser<'_>) {
    p.expect(
        Kind::Name,
        if p.at(Kind::Upper) {
            "a name that starts without a capital"
        } else {
            "a name"
        },
    );
}

fn upper(p: &mut Parser<'_>) {
    p.expect(Kind::Upper, "a name that starts with a capital");
}

fn atoms(p: &mut Parser<'_>) -> Kind {
    p.bump();
    if p.eat(Kind::SortKw) {
        upper(p);
        return Kind::AtomSortItem;
    }
    name(p);
    while p.at(Kind::Comma) || (p.at(Kind::Name) && !p.starts_line()) {
        p.expect(Kind::Comma, "`,`");
        name(p);
    }
    if p.eat(Kind::Colon) {
        sort(p);
    }
    Kind::AtomItem
}

fn sort_head(p: &mut Parser<'_>) {
    p.bump();
    upper(p);
    generics(p);
    p.expect(Kind::Equals, "`=`");
}

fn alias(p: &mut Parser<'_>) -> Kind {
    sort_head(p);
    sort(p);
    Kind::AliasItem
}

fn data(p: &mut Parser<'_>) -> Kind {
    sort_head(p);
    p.eat(Kind::Bar);
    loop {
        if p.at(Kind::Upper) {
            let mark = p.mark();
            p.bump();
            if p.at(Kind::OpenParen) {
                list(p, Kind::CloseParen, Some("a sort"), sort);
            }
            p.finish(mark, Kind::Variant);
        } else {
            p.expected("a constructor, which starts with a capital");
        }
        // The later constructors are still declared, so that their uses give no more errors.
        if p.at(Kind::Upper) {
            p.expected("`|`");
            continue;
        }
        if p.has_failed() {
            p.skip_while(|p| !p.at_item_end() && !p.at(Kind::Bar));
        }
        if !p.eat(Kind::Bar) {
            return Kind::DataItem;
        }
    }
}

fn def(p: &mut Parser<'_>) -> Kind {
    p.eat(Kind::EquivariantKw);
    if !p.expect(Kind::DefKw, "`def`") {
        return Kind::BlankItem;
    }
    name(p);
    generics(p);
    let is_function = p.at(Kind::OpenParen);
    if is_function {
        params(p);
    }
    if p.at(Kind::Colon) {
        let mark = p.mark();
        p.bump();
        sort(p);
        p.finish(mark, Kind::Annotation);
    } else if is_function {
        p.expected("`:` and the sort of the result");
    }
    p.expect(Kind::Equals, "`=`");
    expr::expr(p);
    Kind::DefItem
}

fn assertion(p: &mut Parser<'_>) -> Kind {
    p.bump();
    if p.eat(Kind::ForallKw) {
        if p.at(Kind::OpenParen) {
            params(p);
        } else {
            p.expected("parameters in brackets, such as `(t: Term)`");
        }
        if p.eat(Kind::UptoKw) {
            p.expect(Kind::Int, "a size");
        }
        p.expect(Kind::Dot, "`.`");
        expr::expr(p);
        return Kind::PropertyItem;
    }
    if p.at_item_end() {
        p.missing("an expression");
        return Kind::AssertItem;
    }
    let mark = p.mark();
    if !p.at(Kind::Turnstile) {
        goals(p);
    }
    if p.eat(Kind::Turnstile) {
        p.finish(mark, Kind::Assumptions);
        goals(p);
    }
    Kind::AssertItem
}

fn goals(p: &mut Parser<'_>) {
    expr::expr(p);
    while p.eat(Kind::Comma) {
        expr::expr(p);
    }
}

fn generics(p: &mut Parser<'_>) {
    if p.at(Kind::Less) {
        let mark = p.mark();
        list(p, Kind::Greater, Some("a sort parameter"), upper);
        p.finish(mark, Kind::Generics);
    }
}

fn params(p: &mut Parser<'_>) {
    let mark = p.mark();
    list(p, Kind::CloseParen, Some("a parameter"), |p| {
        if !p.at(Kind::Name) {
            return name(p);
        }
        let mark = p.mark();
        sorted_name(p);
        p.finish(mark, Kind::Param);
    });
    p.finish(mark, Kind::Params);
}

fn sorted_name(p: &mut Parser<'_>) {
    name(p);
    p.expect(Kind::Colon, "`:` and a sort");
    sort(p);
}

fn sort(p: &mut Parser<'_>) {
    match p.kind() {
        Kind::Upper => {
            let mark = p.mark();
            p.bump();
            let has_arguments = p.at(Kind::Less);
            if has_arguments {
                list(p, Kind::Greater, Some("a sort"), sort);
            }
            p.finish(mark, Kind::NamedSort);
            if !has_arguments && p.eat(Kind::Dot) {
                p.nested(sort);
                p.finish(mark, Kind::AbstractionSort);
            }
        }
        Kind::OpenParen => {
            let mark = p.mark();
            list(p, Kind::CloseParen, Some("a sort"), sort);
            p.finish(mark, Kind::TupleSort);
        }
        _ => p.missing("a sort"),
    }
}

/// A bracketed list, which may end in a comma. `needs` names its element if it may not be empty.
fn list(p: &mut Parser<'_>, closer: Kind, needs: Option<&str>, element: fn(&mut Parser<'_>)) {
    let wanted = match closer {
        Kind::CloseParen => "`,` or `)`",
        Kind::CloseBracket => "`,` or `]`",
        Kind::CloseBrace => "`,` or `}`",
        _ => "`,` or `>`",
    };
    p.bracketed(closer, wanted, |p| {
        let closes =
            |p: &Parser<'_>| p.at(closer) || (closer == Kind::Greater && p.at(Kind::GreaterEqual));
        if let Some(what) = needs.filter(|_| closes(p)) {
            p.expected(what);
        }
        while !closes(p) {
            element(p);
            if !p.eat(Kind::Comma) {
                break;
            }
        }
    });
}

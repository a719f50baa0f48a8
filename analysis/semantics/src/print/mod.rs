//! Values and expressions in the user's notation, as text and for documents.
//!
//! Both first become `Terms`, in `of_value` and `of_expr`. A `Writer` makes [`Piece`]s of those. It
//! leaves each stretch that has a notation to `spelling`, which places the brackets and reads the
//! result back.

mod choice;
mod of_expr;
mod of_lambda;
mod of_sort;
mod of_value;
mod piece;
mod spelling;
mod term;
mod values;
mod writer;
mod written;

pub use piece::{Binding, Formula, Gap, Piece, PieceKind};
pub use values::ValuePrinter;
pub use written::{Equation, Quoting, Written};

/// `text` as code in a message. What holds a quotation has its backticks already.
pub fn code(text: &str) -> String {
    if text.contains('`') {
        return text.to_owned();
    }
    format!("`{text}`")
}

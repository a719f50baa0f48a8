//! The engine on its own: programs in the core language, with no text and no database.

mod budget;
mod machine;
mod programs;
mod search;
mod unify;

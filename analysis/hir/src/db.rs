//! The salsa database, which holds the items and remembers what was computed from them.

pub use salsa::Database as Db;

/// The one database. A clone is a reader, which any write cancels.
#[salsa::db]
#[derive(Clone, Default)]
pub struct Database {
    storage: salsa::Storage<Database>,
}

#[salsa::db]
impl salsa::Database for Database {}

impl Database {
    /// A database that tells `observer` of each of salsa's events.
    pub fn observed(observer: impl Fn(salsa::Event) + Send + Sync + 'static) -> Database {
        let storage = salsa::Storage::new(Some(Box::new(observer)));
        Database { storage }
    }
}

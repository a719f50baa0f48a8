//! The one owner of the database, through which all changes go.

use std::sync::Arc;

use hir::workspace::{Editor, Relinked, Workspace};
use hir::{Database, FileId};
use salsa::{Database as _, Setter};

use crate::api::{Revision, Semantics};
use crate::settings::{DEFAULT_FUEL, Settings};

/// The database and the workspace. A change cancels all [`Semantics`], and waits until they are
/// dropped.
pub struct Store {
    db: Database,
    workspace: Arc<Workspace>,
    /// None from a change until the next [`Store::link`].
    revision: Option<Arc<Revision>>,
}

impl Default for Store {
    fn default() -> Store {
        Store::with_database(Database::default())
    }
}

impl Store {
    /// A store that gives `observe` the name of each query that it executes.
    pub fn observed(observe: impl Fn(String) + Send + Sync + 'static) -> Store {
        Store::with_database(Database::observed(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                observe(format!("{database_key:?}"));
            }
        }))
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    /// The paths that `file` imports, as they are written, sorted.
    pub fn import_paths(&self, file: FileId) -> Vec<String> {
        self.workspace.import_paths(&self.db, file)
    }

    pub fn editor(&mut self) -> Editor<'_> {
        self.cancel();
        let workspace = Arc::get_mut(&mut self.workspace);
        let workspace = workspace.expect("a reader drops its workspace before its database");
        Editor::new(&mut self.db, workspace)
    }

    /// Ends the work of all readers, as a change does, and waits for them.
    pub fn cancel(&mut self) {
        if self.revision.take().is_some() {
            self.db.trigger_cancellation();
        }
    }

    /// Sets the budget of each item, in steps, and says whether that is a change.
    pub fn set_fuel(&mut self, fuel: u64) -> bool {
        let settings = Settings::get(&self.db);
        if settings.fuel(&self.db) == fuel {
            return false;
        }
        self.cancel();
        settings.set_fuel(&mut self.db).to(fuel);
        true
    }

    /// Makes values print as constructors, even where they have a notation.
    pub fn print_plain(&mut self) {
        self.cancel();
        Settings::get(&self.db)
            .set_prints_plain(&mut self.db)
            .to(true);
    }

    /// Links the names after the changes so far, unless there are none.
    pub fn link(&mut self) -> Option<Relinked> {
        if self.revision.is_some() {
            return None;
        }
        let relinked = self.editor().link();
        self.revision = Some(Arc::default());
        Some(relinked)
    }

    /// A reader, for any thread. There must have been no change since [`Store::link`].
    pub fn semantics(&self) -> Semantics {
        let revision = self.revision.clone().expect("the names are linked");
        Semantics::new(self.workspace.clone(), revision, self.db.clone())
    }

    fn with_database(mut db: Database) -> Store {
        Settings::new(&db, DEFAULT_FUEL, false);
        Store {
            workspace: Arc::new(Workspace::new(&mut db)),
            db,
            revision: None,
        }
    }
}

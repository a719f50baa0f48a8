//! What the client calls each file, and which revision of it the client has.

use std::path::Path;
use std::sync::Arc;

use ide::FileId;
use protocol::Name;
use tower_lsp::lsp_types::Url;

use super::folders::Folders;
use crate::files::Project;

/// A name for each file, shared with the views until one changes.
#[derive(Default)]
pub(super) struct Names {
    names: Arc<Vec<Name>>,
    /// The latest revision of any file.
    revision: u64,
}

impl Names {
    pub(super) fn all(&self) -> Arc<Vec<Name>> {
        self.names.clone()
    }

    pub(super) fn latest_revision(&self) -> u64 {
        self.revision
    }

    /// The revision of a file that has a name.
    pub(super) fn revision_of(&self, file: FileId) -> u64 {
        self.names[file.index()].revision
    }

    /// Names the files that have joined the project.
    pub(super) fn add_new(&mut self, project: &Project, folders: &Folders) {
        for file in project.files().skip(self.names.len()) {
            let path = project.path(file);
            Arc::make_mut(&mut self.names).push(Name {
                uri: folders.spell(path),
                path: path.map(Path::to_owned),
                language: project.host.language(file),
                version: None,
                revision: 0,
            });
        }
    }

    pub(super) fn spell_closed_files(&mut self, folders: &Folders) {
        for name in Arc::make_mut(&mut self.names) {
            if name.version.is_none() {
                name.uri = folders.spell(name.path.as_deref());
            }
        }
    }

    /// Starts a new revision of a file that has a name.
    pub(super) fn revise(
        &mut self,
        project: &Project,
        file: FileId,
        uri: Url,
        version: Option<i32>,
    ) {
        self.revision += 1;
        let name = &mut Arc::make_mut(&mut self.names)[file.index()];
        name.uri = uri;
        name.language = project.host.language(file);
        name.version = version;
        name.revision = self.revision;
    }
}

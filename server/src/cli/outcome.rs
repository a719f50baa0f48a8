//! How a command ends.

use std::io::ErrorKind;

/// What a command that ran to its end found.
#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Clean,
    /// The input has errors, or what was asked for is refused. The status is 1.
    Faulty,
}

/// Bad usage or I/O, which ends the command with status 2.
pub(super) enum Failure {
    Message(String),
    Output(std::io::Error),
}

/// How a command ends.
pub(super) type Outcome = Result<Verdict, Failure>;

impl Verdict {
    pub(super) fn clean_if(is_clean: bool) -> Verdict {
        if is_clean {
            Verdict::Clean
        } else {
            Verdict::Faulty
        }
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Failure {
        Failure::Output(error)
    }
}

/// For a command whose status is a verdict, which must stand even if the reader leaves early.
pub(super) fn ignore_closed_pipe(written: std::io::Result<()>) -> std::io::Result<()> {
    match written {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

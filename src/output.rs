//! Writing that never panics, and ends quietly when the reader has gone.

use std::io::{ErrorKind, Write};

use crate::Status;

pub(crate) fn write(bytes: &[u8]) {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {
            std::process::exit(Status::Success as i32)
        }
        Err(error) => {
            std::process::exit(unusable(format!("cannot write the output: {error}")) as i32)
        }
    }
}

pub(crate) fn line(text: &str) {
    write(format!("{text}\n").as_bytes());
}

/// A line on standard error.
pub(crate) fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub(crate) fn unusable(message: String) -> Status {
    note(&format!("error: {message}"));
    Status::Unusable
}

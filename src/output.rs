//! Writing that never panics, and ends quietly when the reader has gone.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::sync::{LazyLock, Mutex, PoisonError};

use crate::Status;

type Stream = BufWriter<Box<dyn Write + Send>>;

static OUTPUT: LazyLock<Mutex<Stream>> =
    LazyLock::new(|| Mutex::new(BufWriter::with_capacity(1 << 15, unbuffered())));

/// `Stdout` would search megabytes of a result for a line break.
fn unbuffered() -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout())
}

fn with_output(act: impl FnOnce(&mut Stream) -> io::Result<()>) {
    match act(&mut OUTPUT.lock().unwrap_or_else(PoisonError::into_inner)) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {
            std::process::exit(Status::Success as i32)
        }
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
            std::process::exit(Status::Unusable as i32)
        }
    }
}

pub(crate) fn write(bytes: &[u8]) {
    with_output(|output| output.write_all(bytes));
}

pub(crate) fn line(text: &str) {
    with_output(|output| writeln!(output, "{text}"));
}

/// For before any wait, and before the end.
pub(crate) fn flush() {
    with_output(Stream::flush);
}

/// A line on standard error.
pub(crate) fn note(text: &str) {
    flush();
    let _ = writeln!(io::stderr(), "{text}");
}

pub(crate) fn unusable(message: String) -> Status {
    note(&format!("error: {message}"));
    Status::Unusable
}

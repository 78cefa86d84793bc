//! Writing that never panics. If the reader closes the pipe, the work goes on without output, so
//! that the exit status is still right.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};

use crate::Status;

type Stream = BufWriter<Box<dyn Write + Send>>;

static OUTPUT: LazyLock<Mutex<Stream>> =
    LazyLock::new(|| Mutex::new(BufWriter::with_capacity(1 << 15, unbuffered())));

static IS_CLOSED: AtomicBool = AtomicBool::new(false);

pub(crate) fn is_closed() -> bool {
    IS_CLOSED.load(Ordering::Relaxed)
}

/// Standard output without its line buffer, which would search megabytes of a result for a line
/// break.
fn unbuffered() -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout())
}

fn with_output(act: impl FnOnce(&mut Stream) -> io::Result<()>) {
    if is_closed() {
        return;
    }
    match act(&mut OUTPUT.lock().unwrap_or_else(PoisonError::into_inner)) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {
            IS_CLOSED.store(true, Ordering::Relaxed)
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

/// Call this before anything slow, and before the program ends.
pub(crate) fn flush() {
    with_output(Stream::flush);
}

/// A line on standard error.
pub(crate) fn note(text: &str) {
    flush();
    if !is_closed() {
        let _ = writeln!(io::stderr(), "{text}");
    }
}

pub(crate) fn unusable(message: String) -> Status {
    flush();
    let _ = writeln!(io::stderr(), "error: {message}");
    Status::Unusable
}

/// Lists a `.cn` file by its name and the comment in its first line.
pub(crate) fn summary_line(name: &str, text: &str) {
    let summary = text.lines().next().unwrap_or_default().trim_start_matches(['/', ' ']);
    line(&format!("{name:16}{summary}"));
}

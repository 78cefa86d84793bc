//! When the server ends, and with which status.

use std::sync::mpsc;
use std::time::Duration;

const LOOK_FOR_EDITOR_EVERY: Duration = Duration::from_millis(400);

enum Event {
    ShutDown,
    End,
}

#[derive(Clone)]
pub(crate) struct Lifetime(mpsc::Sender<Event>);

pub(crate) struct End(mpsc::Receiver<Event>);

impl Lifetime {
    pub(crate) fn new() -> (Self, End) {
        let (sender, receiver) = mpsc::channel();
        (Self(sender), End(receiver))
    }

    pub(crate) fn note_shutdown(&self) {
        let _ = self.0.send(Event::ShutDown);
    }

    pub(super) fn end(&self) {
        let _ = self.0.send(Event::End);
    }

    /// Ends the server when the process `editor` ends. If that process cannot be seen now, as from
    /// inside a container, it is not watched.
    pub(crate) fn end_with(&self, editor: u32) {
        if is_running(editor) {
            let lifetime = self.clone();
            std::thread::spawn(move || {
                while is_running(editor) {
                    std::thread::sleep(LOOK_FOR_EDITOR_EVERY);
                }
                lifetime.end();
            });
        }
    }
}

impl End {
    /// Says whether the client had asked for a shutdown.
    pub(crate) fn wait(self) -> bool {
        self.0.iter().take_while(|event| matches!(event, Event::ShutDown)).count() > 0
    }
}

#[cfg(unix)]
fn is_running(process: u32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let exists = |id| test_kill_process(id) != Err(rustix::io::Errno::SRCH);
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    process.try_into().ok().and_then(Pid::from_raw).is_some_and(exists)
        && !status.contains("\nState:\tZ")
}

#[cfg(windows)]
#[allow(unsafe_code)]
fn is_running(process: u32) -> bool {
    use windows_sys::Win32::Foundation::{CloseHandle, WAIT_TIMEOUT};
    use windows_sys::Win32::System::Threading::{
        OpenProcess, PROCESS_SYNCHRONIZE, WaitForSingleObject,
    };
    // SAFETY: the calls take no pointers, and the handle is used only between opening and closing.
    unsafe {
        let handle = OpenProcess(PROCESS_SYNCHRONIZE, 0, process);
        if handle.is_null() {
            return false;
        }
        let is_running = WaitForSingleObject(handle, 0) == WAIT_TIMEOUT;
        CloseHandle(handle);
        is_running
    }
}

/// On other systems the editor is not watched, and the server ends with its input.
#[cfg(not(any(unix, windows)))]
fn is_running(_process: u32) -> bool {
    false
}

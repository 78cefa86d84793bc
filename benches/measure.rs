use std::fmt;
use std::io::Write;
use std::ops::Div;
use std::process::Command;
use std::time::Instant;

use tempfile::NamedTempFile;

pub(crate) const CN: &str = env!("CARGO_BIN_EXE_cn");
pub(crate) const WORKLOADS: &str = "benches/workloads.cn";
pub(crate) const ROUNDS: usize = 7;

/// A number rounded as it is printed, so that a reader who divides two of them gets our ratio.
#[derive(Clone, Copy)]
pub(crate) struct Figure(f64);

impl Figure {
    fn new(value: f64) -> Self {
        Self(Self(value).to_string().parse().unwrap())
    }
}

impl fmt::Display for Figure {
    /// At least three significant digits.
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let decimals = (2.0 - self.0.log10().floor()).clamp(0.0, 9.0) as usize;
        write!(formatter, "{:.decimals$}", self.0)
    }
}

impl Div for Figure {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        Self::new(self.0 / divisor.0)
    }
}

pub(crate) fn file_with(text: &str) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file
}

pub(crate) fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1000.0
}

pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> Figure {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    Figure::new(values[values.len() / 2])
}

/// The median times of two things done in turn.
pub(crate) fn in_turn(
    rounds: usize,
    mut first: impl FnMut() -> f64,
    mut second: impl FnMut() -> f64,
) -> [Figure; 2] {
    let times: (Vec<f64>, Vec<f64>) = (0..rounds).map(|_| (first(), second())).unzip();
    [median(times.0), median(times.1)]
}

/// The time of a whole process, whose output is read from a pipe and dropped.
pub(crate) fn time(command: &[&str]) -> f64 {
    use std::process::Stdio;
    milliseconds(|| {
        let mut child = Command::new(command[0])
            .args(&command[1..])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut reader = std::io::BufReader::with_capacity(1 << 16, child.stdout.take().unwrap());
        std::io::copy(&mut reader, &mut std::io::sink()).unwrap();
        child.wait().unwrap();
    })
}

/// A process's output, and its peak memory in MB.
pub(crate) fn observe(command: &[&str]) -> (String, Figure) {
    let output = Command::new("/usr/bin/time").args(["-f", "%M"]).args(command).output().unwrap();
    let kilobytes: f64 =
        String::from_utf8_lossy(&output.stderr).lines().last().unwrap().parse().unwrap();
    (String::from_utf8(output.stdout).unwrap(), Figure::new(kilobytes / 1024.0))
}

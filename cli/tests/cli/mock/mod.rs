//! Runs the real command against mock devices, with a simulated panel behind them.

mod pi;

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;

pub use self::pi::{INKY, Pi, Pins, WAVESHARE};
use crate::sandbox::*;

static SHIM: LazyLock<PathBuf> = LazyLock::new(|| {
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join("shim.so");
    let draft = library.with_extension(std::process::id().to_string());
    let mut compiler = Command::new("cc");
    compiler.args(
        "-std=c11 -shared -fPIC -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror".split(' '),
    );
    compiler.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/mock/shim.c"));
    expect_status(compiler.arg("-o").arg(&draft), 0);
    fs::rename(draft, &library).unwrap();

    // The loader carries on without a library that it cannot load, and the command would then
    // open this computer's own devices.
    let (_, questions) = converse(&library, &Sandbox::new(), "--version", |_| "0 0 ".into());
    assert!(questions > 0, "the shim was not loaded");
    library
});

/// Gives the exit status, and how many questions were answered.
fn converse(
    shim: &Path,
    sandbox: &Sandbox,
    line: &str,
    mut answer: impl FnMut(&str) -> String,
) -> (Option<i32>, usize) {
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    ours.set_read_timeout(Some(Duration::from_secs(300))).unwrap();
    let mut child = (sandbox.command(line).env("LD_PRELOAD", shim))
        .stdin(OwnedFd::from(theirs))
        .stdout(File::create(sandbox.path("stdout")).unwrap())
        .stderr(File::create(sandbox.path("stderr")).unwrap())
        .spawn()
        .unwrap();
    let mut count = 0;
    for question in BufReader::new(ours.try_clone().unwrap()).lines() {
        ours.write_all(format!("{}\n", answer(&question.unwrap())).as_bytes()).unwrap();
        count += 1;
    }
    (child.wait().unwrap().code(), count)
}

impl Pi {
    /// Expects this exit status, and these words on standard error.
    #[track_caller]
    pub fn run(&mut self, line: &str, status: i32, words: &str) -> String {
        let sandbox = self.sandbox.clone();
        let (found, _) = converse(&SHIM, &sandbox, line, |question| self.answer(question));
        let printed = sandbox.text("stderr");
        assert_eq!(found, Some(status), "{line}\n{printed}");
        assert!(printed.contains(words), "`{line}` did not say `{words}`:\n{printed}");
        printed
    }

    /// Runs `show`, replays what the devices received, and expects the picture of `--out`.
    #[track_caller]
    pub fn shows(&mut self, arguments: &str) -> image::RgbImage {
        let printed = self.run(&format!("show {arguments} --out meant.png"), 0, "refreshing on");
        assert!(!printed.contains("warning"), "{printed}");
        assert_eq!(self.sim.finish(), [], "{arguments}");
        self.sandbox.write("received.trace", self.sim.trace().to_string());
        self.sandbox.ok(&format!("replay {} received.trace --strict --out glass.png", self.panel));
        let glass = self.sandbox.image("glass.png");
        assert!(glass == self.sandbox.image("meant.png"), "{arguments}");
        glass
    }
}

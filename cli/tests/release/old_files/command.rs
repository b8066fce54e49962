//! What an `inkspec` command, a release's or today's, makes of a stored file.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use image::{Rgb, RgbImage};

use crate::workspace;

pub struct Inkspec(PathBuf);

impl Inkspec {
    pub fn today() -> Self {
        Self(env!("CARGO_BIN_EXE_inkspec").into())
    }

    /// A release's command and its catalogue's folder. It is built from git's history, once.
    pub fn released(commit: &str) -> (Self, PathBuf) {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("releases").join(commit);
        let path = folder.join(format!("target/release/inkspec{}", env::consts::EXE_SUFFIX));
        let run = |command: &mut Command| {
            let output = command.output().unwrap();
            assert!(
                output.status.success(),
                "{command:?}\n{}",
                String::from_utf8_lossy(&output.stderr)
            );
        };
        if !path.exists() {
            fs::create_dir_all(&folder).unwrap();
            let archive = folder.join("source.tar");
            let mut git = Command::new("git");
            run(git.args(["archive", commit, "--output"]).arg(&archive).current_dir(workspace()));
            run(Command::new("tar").arg("-xf").arg(&archive).current_dir(&folder));
            run(Command::new(env!("CARGO"))
                .args([
                    "build",
                    "--release",
                    "--locked",
                    "--package=inkspec-cli",
                    "--target-dir=target",
                ])
                .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "1")
                .current_dir(&folder));
        }
        (Self(path), folder.join("panels"))
    }

    fn succeeds(&self, arguments: &[&str], folder: &Path) -> bool {
        let mut command = Command::new(&self.0);
        command.args(arguments).current_dir(folder).env_remove("INKSPEC_CATALOGUE");
        command.output().unwrap().status.success()
    }

    pub fn passes(&self, file: &str, folder: &Path) -> bool {
        self.succeeds(&["check", file], folder)
    }

    /// A digest of the commands and data that a mode sends, pixels included. Times are left out.
    pub fn sends(&self, file: &str, mode: &str, folder: &Path) -> Option<String> {
        let mut arguments = vec!["show", file];
        // A partial update needs a picture to change.
        let pictures = [("black.png", 0), ("white.png", 255)];
        for (name, grey) in &pictures[..if mode.starts_with("partial") { 2 } else { 1 }] {
            RgbImage::from_pixel(1, 1, Rgb([*grey; 3])).save(folder.join(name)).unwrap();
            arguments.push(name);
        }
        arguments.extend([
            "--crop",
            "--no-dither",
            "--force",
            "--trace=sent.trace",
            "--mode",
            mode,
        ]);
        self.succeeds(&arguments, folder).then(|| {
            let trace = fs::read_to_string(folder.join("sent.trace")).unwrap();
            let is_sent = |line: &&str| line.starts_with("cmd") || line.starts_with("data");
            let mut lines = Vec::from_iter(trace.lines().filter(is_sent));
            // How often a wait polls is a matter of time.
            lines.dedup();
            format!("{:08x}", fnv1a(&lines.join("\n")))
        })
    }
}

/// Unlike the standard library's hasher, it stays the same from one compiler to the next.
fn fnv1a(text: &str) -> u32 {
    text.bytes().fold(0x811C_9DC5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

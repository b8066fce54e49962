//! An empty folder to run the command in.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use image::RgbImage;
use tempfile::TempDir;

/// 122 x 250 in black and white, with fast and partial modes.
pub const WINSTAR: &str = "waa0213a2aaa6nxxx000";
/// 122 x 250 in black, white and red.
pub const SEENGREAT: &str = "seengreat-2in13-rbw";

pub const BLACK: [u8; 3] = [0, 0, 0];
pub const WHITE: [u8; 3] = [255, 255, 255];
pub const RED: [u8; 3] = [255, 0, 0];

pub const OWN_PANEL: &str = r#"format = 1

[panel]
id = "own"
controller = "ssd1680"
width = 40
height = 60
inks = ["black", "white"]
"#;

pub struct Sandbox(TempDir);

/// What a run printed.
pub struct Printed {
    pub out: String,
    pub err: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    /// Starts a catalogue that has the SSD1680.
    pub fn copy_controllers_to(&self, folder: &str) {
        for id in ["ssd16xx", "ssd1680"] {
            let text = self.ok(&format!("source {id}")).out;
            self.write(&format!("{folder}/controllers/{id}.toml"), text);
        }
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn image(&self, name: &str) -> RgbImage {
        image::open(self.path(name)).unwrap().into_rgb8()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The command, with the words of `line` as its arguments.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_inkspec"));
        command.args(line.split_whitespace()).current_dir(&self.0).env_remove("INKSPEC_CATALOGUE");
        command
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> Printed {
        expect_status(&mut self.command(line), 0)
    }

    /// Expects this exit status, and these words on standard error.
    #[track_caller]
    pub fn fails(&self, line: &str, status: i32, words: &str) -> Printed {
        let printed = expect_status(&mut self.command(line), status);
        assert!(printed.err.contains(words), "`{line}` did not say `{words}`:\n{}", printed.err);
        printed
    }
}

#[track_caller]
pub fn expect_status(command: &mut Command, status: i32) -> Printed {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into());
    assert_eq!(output.status.code(), Some(status), "{command:?}\n{out}\n{err}");
    Printed { out, err }
}

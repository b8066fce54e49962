//! A crate for a board, which shows a test card and tests itself on the simulator.

mod context;

use minijinja::syntax::SyntaxConfig;
use minijinja::{AutoEscape, Environment, Error, UndefinedBehavior};

pub use self::context::{InkspecOrigin, Project};
use crate::model::Platform;

macro_rules! built_in {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("templates/", $name, ".in")))),*]
    };
}

const TEMPLATES: &[(&str, &str)] = built_in![
    "Cargo.toml",
    "README.md",
    "build.rs",
    "config.toml",
    "driver.rs",
    "esp32c3.rs",
    "gitignore",
    "lib.rs",
    "lines.rs",
    "linux.rs",
    "main.rs",
    "memory.x",
    "nrf52840.rs",
    "rp2040.rs",
    "simulator.rs",
];

impl Project<'_> {
    /// Each file's path and text. There are none for an MCU that has no template.
    pub fn files(&self) -> Result<Vec<(&'static str, String)>, Error> {
        let Some(platform) = self.board.platform else { return Ok(Vec::new()) };
        let shared = [
            ("Cargo.toml", "Cargo.toml"),
            ("README.md", "README.md"),
            (".gitignore", "gitignore"),
            ("src/lib.rs", "lib.rs"),
            ("tests/simulator.rs", "simulator.rs"),
        ];
        let firmware = |template| {
            vec![
                (".cargo/config.toml", "config.toml"),
                ("src/main.rs", "main.rs"),
                ("src/firmware.rs", template),
            ]
        };
        let memory = vec![("build.rs", "build.rs"), ("memory.x", "memory.x")];
        let own = match platform {
            Platform::Rp2040 => [firmware("rp2040.rs"), memory].concat(),
            Platform::Nrf52840 => [firmware("nrf52840.rs"), memory].concat(),
            Platform::Esp32C3 => firmware("esp32c3.rs"),
            Platform::RaspberryPi | Platform::Linux => vec![("src/main.rs", "linux.rs")],
        };
        let (environment, context) = (environment()?, self.context());
        let render =
            |(path, template)| Ok((path, environment.get_template(template)?.render(&context)?));
        shared.into_iter().chain(own).map(render).collect()
    }

    /// The lines of Rust that drive the panel, for a project of the user's own.
    pub fn driver_lines(&self) -> Result<String, Error> {
        environment()?.get_template("lines.rs")?.render(self.context())
    }
}

fn environment() -> Result<Environment<'static>, Error> {
    let mut syntax = SyntaxConfig::builder();
    syntax.trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true);
    let mut environment = Environment::new();
    environment.set_syntax(syntax.build()?);
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_auto_escape_callback(|_| AutoEscape::None);
    for (name, text) in TEMPLATES {
        environment.add_template(name, text)?;
    }
    Ok(environment)
}

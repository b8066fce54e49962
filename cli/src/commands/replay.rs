//! `inkspec replay`.

use std::path::{Path, PathBuf};

use inkspec_codegen::model::Panel;
use inkspec_codegen::text::counted;
use inkspec_sim::{Misuse, Palette, Simulator, Trace};

use crate::failure::{Failure, Result};
use crate::output::{self, Force, Outputs};
use crate::recording::Recording;
use crate::{catalogue, console};

/// Show what the glass looks like after any driver's trace, and list its misuse
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec replay gdew0213c38 vendor.trace --out glass.png
  inkspec replay my-panel.toml firmware.trace --out glass.png --strict")]
pub struct Args {
    /// An id, an alias, or a path that ends in .toml
    panel: String,
    #[command(flatten)]
    recording: Recording,
    /// The picture to write, with one pixel for each of the panel's
    #[arg(short, long, value_name = "PNG")]
    out: PathBuf,
    /// Exit with 1 if there is any misuse. The picture is still written
    #[arg(long)]
    strict: bool,
    /// Use muted colours like those of real glass, in place of pure inks
    #[arg(long)]
    paper: bool,
    #[command(flatten)]
    force: Force,
}

impl Args {
    pub fn run(self) -> Result {
        let (panel, inputs) = catalogue::panel(&self.panel)?;
        let joined = self.recording.read(Some(&panel))?;
        warn_of_another_panel(&panel, &joined.trace);

        let simulator = Simulator::from_panel(&panel);
        simulator.replay(&joined.trace);
        let misuse = simulator.finish();
        misuse.iter().for_each(|misuse| list(misuse, joined.path_of(misuse.position)));
        simulator.doubts().iter().for_each(|doubt| console::note(format_args!("note: {doubt}")));
        if simulator.totals().refreshes == 0 {
            console::note("warning: nothing in the trace drives the glass, so it stays white");
        }

        let png =
            simulator.picture().to_png(if self.paper { Palette::Paper } else { Palette::Pure });
        let outputs = Outputs::new(self.force, inputs.iter().chain(&self.recording.trace));
        outputs.write_one(Some(&self.out), output::PNG, png)?;
        if self.strict && !misuse.is_empty() {
            let count = counted(misuse.len(), "case");
            return Err(Failure::Input(format!("the trace has {count} of misuse")));
        }
        Ok(())
    }
}

fn list(misuse: &Misuse, path: &Path) {
    let Misuse { kind, message, .. } = misuse;
    let line = misuse.line.map(|line| format!(":{line}")).unwrap_or_default();
    console::note(format_args!("{}{line}: misuse[{kind}]: {message}", path.display()));
}

/// A trace for other glass replays to a scrambled picture, and this says why.
fn warn_of_another_panel(panel: &Panel, trace: &Trace) {
    let busy = if panel.controller.family.busy_is_high() { "high" } else { "low" };
    let own = [
        ("width", panel.width.to_string()),
        ("height", panel.height.to_string()),
        ("busy", busy.into()),
    ];
    for (key, own) in own {
        if let Some(stated) = trace.header(key).filter(|stated| !stated.eq_ignore_ascii_case(&own))
        {
            let id = &panel.id;
            console::note(format_args!(
                "warning: the trace has {key}={stated}, and `{id}` has {own}"
            ));
        }
    }
}

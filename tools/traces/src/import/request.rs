//! What is known of the panel before its trace is studied.

use inkspec_codegen::model::{Controller, Keyword};
use inkspec_sim::{Error, Event, Ink, Trace};

pub const GREYS: [Ink; 4] = [Ink::Black, Ink::White, Ink::Dark, Ink::Light];

/// What the user says of the panel. The trace's `# panel:` line fills the gaps.
#[derive(Default)]
pub struct Request {
    /// Becomes the panel's id.
    pub name: String,
    /// What the description calls its evidence.
    pub trace_name: String,
    /// A controller by any of its names, or a family.
    pub controller: Option<String>,
    /// Pixels along the sources.
    pub width: Option<u16>,
    /// Pixels along the gates.
    pub height: Option<u16>,
    /// Names between commas.
    pub inks: Option<String>,
}

/// The panel, as far as it is known before the trace is studied.
pub struct GivenPanel {
    pub width: u16,
    pub height: u16,
    /// In the order given, which is that of picture A.
    pub inks: Vec<Ink>,
    pub has_two_selects: bool,
}

impl GivenPanel {
    /// Greys are a mode of black-and-white glass, and no inks of its own.
    pub fn panel_inks(&self) -> &[Ink] {
        let is_grey =
            self.inks.len() == GREYS.len() && GREYS.iter().all(|ink| self.inks.contains(ink));
        if is_grey { &GREYS[..2] } else { &self.inks }
    }

    /// The columns that one controller drives.
    pub fn chip_width(&self) -> u16 {
        if self.has_two_selects { self.width / 2 } else { self.width }
    }

    pub fn fits(&self, chip: &Controller) -> bool {
        self.chip_width() <= chip.max_width && self.height <= chip.max_height
    }
}

pub fn given(
    trace: &Trace,
    request: &Request,
    notes: &mut Vec<String>,
) -> Result<GivenPanel, Error> {
    let side = |given: Option<u16>, key: &str| {
        let stated = || trace.header(key)?.parse().ok();
        let missing = || {
            Error::Refused(format!(
                "the trace has no `# panel:` line with a {key} in pixels: give --{key}"
            ))
        };
        given.or_else(stated).ok_or_else(missing)
    };
    let names = request.inks.as_deref().or(trace.header("inks")).unwrap_or_else(|| {
        notes.push("No inks were given, so black and white are assumed.".into());
        "black,white"
    });
    let ink = |name: &str| {
        let unknown = || {
            Error::Refused(format!("unknown ink `{name}`: the inks are {}", Ink::NAMES.join(", ")))
        };
        Ink::from_name(name.trim()).ok_or_else(unknown)
    };
    let inks = names.split(',').map(ink).collect::<Result<_, _>>()?;
    Ok(GivenPanel {
        width: side(request.width, "width")?,
        height: side(request.height, "height")?,
        inks,
        has_two_selects: trace.events().iter().any(|event| matches!(event, Event::Select(1 | 2))),
    })
}

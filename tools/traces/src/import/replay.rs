//! What a trace does to a bare panel on one controller.

use std::path::Path;

use inkspec_codegen::load::Loader;
use inkspec_codegen::model::{Panel, Role};
use inkspec_sim::history::{ChipState, History, Origin};
use inkspec_sim::{Error, Ink, Misuse, MisuseKind, Trace};
use toml_edit::DocumentMut;

use super::items::{self, Sent};
use super::layout::Layout;
use super::windows::{self, WindowUse};

/// An error names no more misuse than this.
const MOST_MISUSE: usize = 4;

pub struct Replay<'a> {
    pub trace: &'a Trace,
    /// The panel with no steps of its own.
    pub panel: Panel,
    /// It has at least one refresh.
    pub history: History,
    /// One for each refresh.
    pub windows: Vec<WindowUse>,
    pub layout: Layout,
    /// The inks that the user gave, greys included.
    pub inks: Vec<Ink>,
}

impl<'a> Replay<'a> {
    /// Replays the trace on the panel that `bare` describes.
    pub fn new(
        loader: &mut Loader,
        trace: &'a Trace,
        inks: &[Ink],
        bare: &DocumentMut,
        file_name: &str,
    ) -> Result<Self, Error> {
        let bare = bare.to_string();
        let Some(panel) = loader.draft_from_text(&bare, Path::new("")) else {
            let loaded = loader.panel_from_text(file_name, &bare, Path::new(""));
            return Err(Error::Panel(loader.render(&loaded.diagnostics)));
        };
        let mut history = History::of(&panel, trace);
        history.refreshes.retain(|refresh| !refresh.chips.is_empty());
        if history.refreshes.is_empty() {
            let (name, misuse) = (&panel.controller.name, misuse(&panel, &history));
            let advice = misuse.as_deref().unwrap_or(
                ": is it of that controller, and whole? If it was recorded in parts, give them all",
            );
            let message = format!("the trace never refreshes the glass of the {name}{advice}");
            return Err(Error::Refused(message));
        }
        let windows = windows::at_refreshes(&panel, trace, &history);
        let layout = Layout::find(&panel, trace, &history, &windows, inks);
        Ok(Self { trace, panel, history, windows, layout, inks: inks.into() })
    }

    pub fn finds_picture(&self) -> bool {
        self.layout.seen.is_some() || !self.panel.chips.is_empty()
    }

    /// The commands of the trace that the controller has.
    pub fn sent(&self) -> impl Iterator<Item = Sent<'_>> {
        items::sent(&self.panel.controller, self.trace)
    }

    pub fn sends(&self, role: Role) -> bool {
        self.sent().any(|(command, _)| command.role == Some(role))
    }

    /// The first controller during a refresh.
    pub fn chip(&self, refresh: usize) -> &ChipState {
        &self.history.refreshes[refresh].chips[0]
    }

    /// The codes that lie under the glass during a refresh, the commonest first.
    pub fn census(&self, refresh: usize) -> Vec<usize> {
        self.layout.placement.census(&self.panel, self.chip(refresh))
    }

    /// The opcode and the degrees with which the host picks one of OTP's waveforms for a refresh.
    pub fn forced_temperature(&self, refresh: usize) -> Option<(u8, u8)> {
        let chip = Some(self.chip(refresh)).filter(|chip| !chip.host_waveform)?;
        let opcode = self.panel.controller.command_for(Role::WriteTemperature)?.opcode;
        let data = match &chip.otp_load {
            Some(load) => load.forced_temperature.as_ref()?,
            None => &chip.registers.get(&opcode).filter(|it| it.origin == Origin::Host)?.data,
        };
        Some((opcode, *data.first()?))
    }

    /// Whether the codes of picture A give its inks, or leave their pixels as they are.
    pub fn shows_what_it_saw(&self) -> bool {
        let (chip, mut seen) = (self.chip(self.layout.refresh), self.layout.seen.iter().flatten());
        seen.all(|(ink, code)| chip.inks[*code].map_or(chip.differential, |shown| shown == *ink))
    }

    /// The resolution command, if nothing in the trace gives the chip a size that suits the panel.
    pub fn size_left_to_otp(&self) -> Option<String> {
        let command = self.panel.controller.command_for(Role::Resolution)?;
        let area = &self.chip(0).area;
        let fits = area.x.len() == usize::from(self.panel.ram_width)
            && area.y.len() == usize::from(self.panel.height);
        let is_left = !fits && self.windows[0].at_write.is_none() && !self.sends(Role::Resolution);
        (is_left && self.panel.chips.is_empty()).then(|| command.name.clone())
    }
}

/// Whether misuse makes the chip miss a refresh, or a command that it knows.
pub fn loses_a_command(panel: &Panel, misuse: &Misuse) -> bool {
    match misuse.kind {
        MisuseKind::WhileBusy => {
            misuse.ignored.is_some_and(|it| panel.controller.command(it).is_some())
        }
        kind => matches!(kind, MisuseKind::WhileAsleep | MisuseKind::RefreshWithoutPower),
    }
}

/// Lines that end an error, with the misuse that is likeliest to have caused it first.
pub fn misuse(panel: &Panel, history: &History) -> Option<String> {
    let mut found: Vec<_> =
        history.misuse.iter().filter(|one| one.kind != MisuseKind::SuppliesLeftOn).collect();
    // The first of each kind says more than many of one.
    let is_repeat =
        |one: &Misuse| history.misuse.iter().find(|first| first.kind == one.kind) != Some(one);
    found.sort_by_cached_key(|one| (is_repeat(one), !loses_a_command(panel, one)));
    let mut text = String::new();
    for one in found.iter().take(MOST_MISUSE) {
        let line = one.line.map(|line| format!("line {line}: ")).unwrap_or_default();
        text += &format!("\n  {line}misuse[{}]: {}", one.kind, one.message);
    }
    if found.len() > MOST_MISUSE {
        text += &format!("\n  and {} more", found.len() - MOST_MISUSE);
    }
    (!found.is_empty()).then_some(text)
}

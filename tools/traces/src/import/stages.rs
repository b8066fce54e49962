//! The stages of a mode that send pixels.

use inkspec_codegen::model::{Family, Ink, Keyword, Role};
use toml_edit::{Value, value};

use super::document::Section;
use super::kinds::Kind;
use super::planes::{self, Plane};
use super::replay::Replay;
use super::script::ScriptEditor;
use super::step::{Action, Step};
use super::traced_modes::TracedMode;
use super::windows::{self, Window};
use super::writer::StepWriter;
use super::{ram_window, request};

const BLACK_WHITE: [Ink; 2] = [Ink::Black, Ink::White];
pub const NO_WINDOW: &str = "The trace shows no window that the driver can move, so a partial update sends the whole panel.";
/// The most rows that GxEPD2 gives a refresh with a window of its own.
const TALLEST_IN_GXEPD2: u16 = 256;

pub struct Stages<'a> {
    pub replay: &'a Replay<'a>,
    pub traced: &'a TracedMode,
    pub mode: &'a mut Section,
    pub notes: &'a mut Vec<String>,
}

impl Stages<'_> {
    /// Returns the planes that they send.
    pub fn describe(
        &mut self,
        full: &TracedMode,
        refresh: Vec<Step>,
        writer: &mut StepWriter,
    ) -> Vec<Plane> {
        let (replay, traced) = (self.replay, self.traced);
        let (panel, chip) = (&replay.panel, replay.chip(traced.index));
        let has_colour = chip
            .inks
            .iter()
            .flatten()
            .any(|ink| panel.inks.contains(ink) && !BLACK_WHITE.contains(ink));
        let inks = match traced.kind {
            Kind::Grey => &request::GREYS[..],
            _ if has_colour || std::ptr::eq(traced, full) => &panel.inks,
            _ => &BLACK_WHITE,
        };
        if traced.kind != Kind::Grey && inks.len() < panel.inks.len() {
            self.mode.keys["inks"] = value(Value::from_iter(BLACK_WHITE.map(Ink::name)));
        }
        let [at_write, at_refresh] = [&traced.window.at_write, &traced.window.at_refresh]
            .map(|data| Window::new(panel, data.as_ref()));
        if traced.kind != Kind::Partial {
            let planes = planes::whole(replay, traced, inks, self.notes);
            let write = self.writes(&planes);
            self.keep_window(write, refresh, at_write, at_refresh);
            return planes;
        }

        let window = at_write.as_ref().or(at_refresh.as_ref());
        let is_windowed = match window {
            Some(window) => window.can_move() && !window.is_odd(),
            None if !windows::has_whole_bytes(panel) => false,
            None if traced.window.with_pixels == [true; 2] => panel.chips.is_empty(),
            None => replay.sends(Role::YWindow),
        };
        if traced.window.with_refresh.is_some() && panel.height > TALLEST_IN_GXEPD2 {
            self.notes.push(format!("GxEPD2 keeps a `partial_refresh` to {TALLEST_IN_GXEPD2} rows, for an error in the IL91874. This driver sends the whole window, as Waveshare's does, so give a taller change a full refresh."));
        }
        if !is_windowed {
            self.notes.push(NO_WINDOW.into());
        }
        self.mode.keys["windowed"] = value(is_windowed);
        let within = |window: Option<&Window>, steps: Vec<Step>| match window {
            Some(window) => {
                [window.enter(!is_windowed && !window.is_patch()), steps, window.leave()].concat()
            }
            None => steps,
        };
        let refresh = within(at_refresh.as_ref(), refresh);
        // What the traced driver happens to have in the old RAM is no guide: it has to hold the old picture.
        let has_old = inks.len() == 2 && chip.rams[0].bits() == 1;
        let planes = if has_old {
            planes::new_and_old(replay, traced)
        } else {
            planes::whole(replay, traced, inks, self.notes)
        };
        let all = self.writes(&planes);
        // Two chips have a plane each.
        let halves = planes.len().min(panel.chips.len().max(1));
        let new = if has_old { self.writes(&planes[..halves]) } else { all.clone() };
        let restore = match &planes[..] {
            // With one RAM to write to, a picture becomes the old one only by being driven. That
            // takes the full waveform, since the partial one reads an old picture that is lost.
            [_] if has_old => {
                let [full_lut, own_lut] = self.exchange_of_luts(full, writer).unwrap_or_default();
                [&full_lut[..], &new, &refresh, &own_lut, &new].concat()
            }
            // The window may be the only size that the chip is given.
            _ => within(window.filter(|_| full.window.at_write.is_some()), all.clone()),
        };
        self.mode.list("restore", restore);
        self.mode.list("write", within(window, new));
        self.mode.list("refresh", refresh);
        self.mode.list("sync", if has_old { within(window, all) } else { Vec::new() });
        planes
    }

    /// The steps that send the full mode's LUT, and then this mode's again, if each has its own.
    fn exchange_of_luts(
        &self,
        full: &TracedMode,
        writer: &mut StepWriter,
    ) -> Option<[Vec<Step>; 2]> {
        let editor = ScriptEditor(&self.replay.panel);
        let lut = |traced: &TracedMode| {
            let items = traced.wake.iter().chain(&traced.refresh);
            items.rev().find(|item| editor.role(item) == Some(Role::Waveform)).cloned()
        };
        let luts = [lut(full)?, lut(self.traced)?];
        (luts[0] != luts[1]).then(|| luts.map(|lut| writer.steps(&[lut])))
    }

    /// A mode that sends the whole panel enters a window wherever the trace does, for it may set the size.
    fn keep_window(
        &mut self,
        write: Vec<Step>,
        refresh: Vec<Step>,
        at_write: Option<Window>,
        at_refresh: Option<Window>,
    ) {
        let enter = |window: &Window| window.enter(window.is_odd());
        let stays = self.traced.window.at_write == self.traced.window.at_refresh;
        if at_write.iter().chain(&at_refresh).any(Window::is_patch) {
            self.notes.push("The trace draws a part of the panel. A full refresh widens that window to all of it.".into());
        }
        let (before, after) = match (&at_write, &at_refresh) {
            (Some(window), None) => (enter(window), window.leave()),
            (Some(window), Some(_)) => (enter(window), Vec::new()),
            (None, _) => Default::default(),
        };
        self.mode.list("write", [before, write, after].concat());
        let again = at_refresh.as_ref().filter(|_| !stays).map(enter);
        self.mode.list("refresh", [again.unwrap_or_default(), refresh].concat());
    }

    fn writes(&self, planes: &[Plane]) -> Vec<Step> {
        let (panel, mut steps) = (&self.replay.panel, Vec::new());
        for (index, plane) in planes.iter().enumerate() {
            let select = plane.chip.as_ref().map(|(index, _)| *index);
            if panel.controller.family == Family::Ssd16xx {
                let chip = select.filter(|_| windows::has_whole_bytes(panel));
                let own = chip.and_then(|chip| ram_window::of_selected_chip(panel, chip));
                let shared = || vec![Step::run(if index == 0 { "window" } else { "counters" })];
                steps.extend(own.unwrap_or_else(shared));
            }
            steps.push(Step { select, ..Step::new(Action::Write(plane.name.clone())) });
        }
        steps
    }
}

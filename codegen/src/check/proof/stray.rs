//! Reporting pixels that do not fit their window, where the picture comes out right all the same.

use super::chip::{Misfit, Registers};
use super::machine::Stray;
use crate::check::findings::{Findings, Place};
use crate::diagnostic::Rule;
use crate::model::Role;

pub fn report(stray: &Stray, findings: &mut Findings) {
    let message = match stray.misfit {
        Misfit::Counters => {
            "pixels are sent with the counters outside the window, or after an unfinished one"
                .into()
        }
        Misfit::TooMany { count, room } => {
            format!("{count} bytes of pixels are sent to a window of {room}")
        }
        Misfit::PastPanel => "pixels are sent to a window that reaches past the panel".into(),
    };
    let error = Rule::Window.at(stray.step.span, message).strict();
    let mut places = vec![Place::new(stray.step, "the pixels are sent here")];
    places.extend(addressing(&stray.registers));
    findings.among(places, error.help("set the window and the counters to fit, before each plane"));
}

/// The steps that have set where pixels go.
pub fn addressing<'a>(registers: &Registers<'a>) -> Vec<Place<'a>> {
    use Role::{EntryMode, PartialWindow, Resolution, XCounter, XWindow, YCounter, YWindow};
    let roles = [XWindow, YWindow, XCounter, YCounter, PartialWindow, EntryMode, Resolution];
    let sent = roles.into_iter().filter_map(|role| registers.written(role));
    sent.map(|sent| Place::new(sent.by, "this is in force")).collect()
}

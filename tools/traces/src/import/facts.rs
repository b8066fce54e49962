//! The size, the offsets and the glass: what a description states before any step.

use inkspec_codegen::load::Loader;
use inkspec_sim::{Error, Trace};
use toml_edit::{DocumentMut, value};

use super::document::Document;
use super::replay::Replay;
use super::request::GivenPanel;
use super::toml::implicit;
use super::{amendments, glass_keys, layout};

/// Replays the trace until the size, the offsets and the glass are settled, and puts those in the document.
pub fn settle<'a>(
    loader: &mut Loader,
    trace: &'a Trace,
    given: &GivenPanel,
    document: &mut Document,
    file_name: &str,
) -> Result<Replay<'a>, Error> {
    let mut replay = Replay::new(loader, trace, &given.inks, &document.bare(), file_name)?;
    let commands = amendments::find(loader, &replay);
    let mut again = |bare: DocumentMut| Replay::new(loader, trace, &given.inks, &bare, file_name);
    if !commands.is_empty() {
        let names: Vec<&str> = commands.iter().map(|(name, _)| name).collect();
        document.notes.push(format!(
            "The catalogue's {} is inferred from smaller panels, and does not fit this trace in `{}`. Those are described anew, as the family has them.",
            replay.panel.controller.name,
            names.join("`, `")
        ));
        document.head["commands"] = implicit(commands).into();
        replay = again(document.bare())?;
    }
    if let Some(name) = replay.size_left_to_otp() {
        document.leave_to_otp(&name);
        replay = again(document.bare())?;
    }
    let spare_gates = layout::spare_gates(&replay.panel, trace);
    if replay.layout.seen.is_none() && spare_gates > 0 {
        let mut bare = document.bare();
        bare["panel"]["y_offset"] = value(spare_gates as i64);
        let shifted = again(bare)?;
        if shifted.layout.seen.is_some() {
            replay = shifted;
        }
    }
    document.place(&replay.layout);
    document.notes.extend(replay.layout.notes.iter().cloned());
    if replay.panel.chips.is_empty() {
        glass_keys::scan(&replay, document);
    }

    if replay.layout.placement.y_offset > 0 || replay.layout.ram_width.is_some() {
        replay = Replay { layout: replay.layout, ..again(document.bare())? };
    }

    let plain = document.glass.clone();
    for guess in glass_keys::guesses(&replay) {
        document.glass = plain.clone().into_iter().chain(guess.keys).collect();
        if let Ok(guessed) = again(document.bare())
            && guessed.shows_what_it_saw()
        {
            document.notes.push(guess.note);
            return Ok(Replay { layout: replay.layout, ..guessed });
        }
    }
    document.glass = plain;
    if !replay.shows_what_it_saw() && replay.history.doubts.is_empty() {
        document.notes.push("In the simulator the traced driver shows picture A in the wrong inks. This description's codes give the right ones.".into());
    }
    Ok(replay)
}

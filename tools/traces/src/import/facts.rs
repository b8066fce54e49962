//! The size, the offsets and the glass: what a description states before any step.

use inkspec_codegen::load::Loader;
use inkspec_sim::{Error, Trace};

use super::document::Document;
use super::request::Glass;
use super::study::Study;
use super::{amendments, glass_keys, layout};

/// Replays the trace until the size, the offsets and the glass are settled, and puts those in the document.
pub fn settle<'a>(
    loader: &mut Loader,
    trace: &'a Trace,
    glass: &Glass,
    document: &mut Document,
    file_name: &str,
) -> Result<Study<'a>, Error> {
    let mut study = Study::new(loader, trace, &glass.inks, &document.probe(0), file_name)?;
    let (names, tables): (Vec<String>, String) =
        amendments::find(loader, &study).into_iter().unzip();
    let mut replay = |bare: String| Study::new(loader, trace, &glass.inks, &bare, file_name);
    if !names.is_empty() {
        document.tables += &tables;
        document.notes.push(format!(
            "The catalogue's {} is inferred from smaller panels, and does not fit this trace in `{}`. Those are described anew, as the family has them.",
            study.probe.controller.name,
            names.join("`, `")
        ));
        study = replay(document.probe(0))?;
    }
    if let Some(name) = study.size_left_to_otp() {
        document.leave_to_otp(&name);
        study = replay(document.probe(0))?;
    }
    let spare_gates = layout::spare_gates(&study.probe, trace);
    if study.layout.seen.is_none() && spare_gates > 0 {
        let shifted = replay(document.probe(spare_gates))?;
        if shifted.layout.seen.is_some() {
            study = shifted;
        }
    }
    document.place(&study.layout);
    document.notes.extend(study.layout.notes.iter().cloned());
    if study.probe.chips.is_empty() {
        glass_keys::scan(&study, document);
    }

    if study.layout.placement.y_offset > 0 || study.layout.ram_width.is_some() {
        study = Study { layout: study.layout, ..replay(document.probe(0))? };
    }

    let plain = document.glass.clone();
    for guess in glass_keys::guesses(&study) {
        document.glass = plain.clone() + &guess.keys;
        if let Ok(guessed) = replay(document.probe(0))
            && guessed.shows_what_it_saw()
        {
            document.notes.push(guess.note);
            return Ok(Study { layout: study.layout, ..guessed });
        }
    }
    document.glass = plain;
    if !study.shows_what_it_saw() && study.history.doubts.is_empty() {
        document.notes.push("In the simulator the traced driver shows picture A in the wrong inks. This description's codes give the right ones.".into());
    }
    Ok(study)
}

//! Each panel can be found by its names, and says what it rests on.

use std::collections::HashMap;
use std::path::Path;

use inkspec_codegen::model::{Action, Mode, Role, SourceKind};

use crate::{all_panels, assert_faultless, loader, panels};

#[test]
fn each_id_and_alias_leads_to_its_own_panel() {
    let (mut loader, mut owners) = (loader(), HashMap::new());
    for panel in all_panels() {
        for name in panel.aliases.iter().chain([&panel.id]) {
            let other = owners.insert(name.to_lowercase(), panel.id.clone());
            assert!(
                other.as_ref().is_none_or(|other| *other == panel.id),
                "`{name}` names {other:?} and {}",
                panel.id
            );
            let found = loader.panel(&name.to_uppercase(), Path::new("")).value;
            assert_eq!(found.map(|found| found.id), Some(panel.id.clone()), "by the name `{name}`");
        }
    }
}

#[test]
fn each_panel_states_its_evidence_and_credits_its_waveforms() {
    assert_faultless(&panels(), |panel| {
        let mut faults = Vec::new();
        if panel.sources.is_empty() || panel.diagonal.is_empty() {
            faults.push("it needs `[[sources]]` and a `diagonal`".to_owned());
        }
        for waveform in &panel.waveforms {
            let source =
                panel.sources.iter().find(|source| Some(&source.id) == waveform.source.as_ref());
            let is_permissive =
                |licence: &str| ["MIT", "Apache", "BSD"].iter().any(|name| licence.contains(name));
            let is_credited = source.is_some_and(|source| {
                source.kind == SourceKind::Datasheet
                    || is_permissive(&source.licence) && !source.notice.is_empty()
            });
            if !is_credited {
                faults.push(format!(
                    "waveform `{}` needs a source with a permissive licence and its notice",
                    waveform.name
                ));
            }
        }
        for step in panel.modes.iter().flat_map(Mode::all_steps) {
            if let Action::Send(sent) = &step.action
                && panel.controller.role(sent.opcode) == Some(Role::Waveform)
                && sent.waveform.is_none()
            {
                faults.push(format!(
                    "command 0x{:02X} sends a waveform that is not under `[waveforms]`",
                    sent.opcode
                ));
            }
        }
        faults.into_iter().map(|fault| format!("{}: {fault}", panel.id)).collect()
    });
}

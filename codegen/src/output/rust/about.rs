//! What a driver's documentation says of its panel.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::example;
use super::text::{doc, plain};
use crate::model::{Keyword, Mode, Panel};

/// Doc attributes: the panel, an example, its evidence and licence notices, its errata and its waivers.
pub fn documentation(panel: &Panel) -> TokenStream {
    let controller = &panel.controller;
    let inks: Vec<&str> = panel.inks.iter().map(|ink| ink.name()).collect();
    let maker = if panel.name.starts_with(&panel.maker) { "" } else { &panel.maker };
    let name = plain(&format!("{maker} {}", panel.name));
    let summary = doc([format!(
        "{name}: {} x {} pixels in {}, on the {}.",
        panel.width,
        panel.height,
        inks.join(", "),
        plain(&controller.name)
    )]);
    let mut paragraphs = vec![
        plain(&panel.doc),
        "Generated from a description. inkspec has not tried it on hardware.".into(),
    ];
    let mut section = |title: &str, items: Vec<String>| {
        if !items.is_empty() {
            paragraphs.extend([format!("# {title}"), format!("- {}", items.join("\n- "))]);
        }
    };

    section(
        "Evidence",
        panel
            .sources
            .iter()
            .chain(&controller.sources)
            .map(|source| source.credit(plain))
            .collect(),
    );
    let errata = panel.errata.iter().chain(&controller.errata).map(|erratum| {
        let (subject, says) = (plain(&erratum.subject), plain(&erratum.datasheet));
        format!(
            "**{subject}.** Datasheet: {says} Here: {} {}",
            plain(&erratum.correction),
            plain(&erratum.reason)
        )
    });
    section("Errata", errata.collect());
    let waivers = panel.modes.iter().flat_map(Mode::all_steps).flat_map(|step| &step.waivers);
    let waivers: BTreeSet<String> =
        waivers.map(|waiver| format!("`{}`: {}", waiver.rule, plain(&waiver.reason))).collect();
    section("Waivers", waivers.into_iter().collect());
    let (example, details) = (example::block(panel), doc(paragraphs));
    quote! {
        #summary
        ///
        #example
        ///
        #details
    }
}

//! What a driver's documentation says of its panel.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::example;
use super::text::{doc, plain};
use crate::model::{Erratum, Mode, Panel};
use crate::text::joined;

/// Doc attributes: the panel, an example, its evidence and licence notices, its errata and its waivers.
pub fn documentation(panel: &Panel) -> TokenStream {
    let controller = &panel.controller;
    let maker = if panel.name.starts_with(&panel.maker) { "" } else { &panel.maker };
    let name = plain(&format!("{maker} {}", panel.name));
    let summary = doc([format!(
        "{name}: {} x {} pixels in {}, on the {}.",
        panel.width,
        panel.height,
        joined(&panel.inks, ", "),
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

    let sources = panel.all_sources();
    section("Evidence", sources.map(|source| source.credit(plain)).collect());
    let errata = panel.errata.iter().chain(&controller.errata).map(|erratum| {
        let Erratum { subject, datasheet, correction, reason } = erratum;
        let [subject, says, here, why] =
            [subject, datasheet, correction, reason].map(|it| plain(it));
        format!("**{subject}.** Datasheet: {says} Here: {here} {why}")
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

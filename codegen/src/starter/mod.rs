//! A commented first description of a panel.

use std::path::Path;

use crate::load::{Loaded, Loader};
use crate::model::{Controller, Ink, Panel};

/// What is known of the panel so far.
pub struct Request<'a> {
    pub id: &'a str,
    pub controller: &'a Controller,
    pub width: Option<u16>,
    pub height: Option<u16>,
    /// Empty when not known.
    pub inks: &'a [Ink],
}

/// The text of a file, and what the checker says of it.
///
/// What the request leaves out comes from the most like panel on that controller. Where the
/// controller's own sequences are not enough, the file extends such a panel.
pub fn starter(loader: &mut Loader, request: &Request, file_name: &str) -> Loaded<String> {
    let peers = peers(loader, request);
    let mut draft = |peer: Option<&Panel>, extends: bool| {
        let text = text(request, peer, extends);
        (loader.panel_from_text(file_name, &text, Path::new("")), text)
    };
    let mut chosen = draft(peers.first(), false);
    if chosen.0.value.is_none() {
        let mut heirs = peers.iter().map(|peer| draft(Some(peer), true));
        chosen = heirs.find(|(loaded, _)| loaded.value.is_some()).unwrap_or(chosen);
    }
    let (Loaded { value, diagnostics, files }, text) = chosen;
    Loaded { value: value.map(|_| text), diagnostics, files }
}

/// The catalogue's panels on the same controller, the most alike first.
fn peers(loader: &mut Loader, request: &Request) -> Vec<Panel> {
    let ids = loader.panel_ids();
    let panels = ids.iter().filter_map(|id| loader.panel(id, Path::new("")).value);
    let mut peers: Vec<Panel> =
        panels.filter(|panel| panel.controller.id == request.controller.id).collect();
    peers.sort_by_key(|peer| {
        let apart = |wanted: Option<u16>, size: u16| wanted.map_or(0, |it| it.abs_diff(size));
        (
            request.inks.iter().filter(|ink| !peer.inks.contains(ink)).count(),
            peer.inks.len(),
            apart(request.width, peer.width),
            apart(request.height, peer.height),
        )
    });
    peers
}

fn text(request: &Request, peer: Option<&Panel>, extends: bool) -> String {
    let Request { id, controller, .. } = request;
    let width = request.width.or(peer.map(|peer| peer.width)).unwrap_or(controller.max_width);
    let height = request.height.or(peer.map(|peer| peer.height)).unwrap_or(controller.max_height);
    let inks = match (request.inks, peer) {
        ([], Some(peer)) => &peer.inks[..],
        ([], None) => &[Ink::Black, Ink::White],
        (inks, _) => inks,
    };
    let inks: Vec<String> = inks.iter().map(|ink| format!("\"{ink}\"")).collect();
    let parent = peer.filter(|_| extends).map(|peer| {
        format!(
            "\n# This controller needs more than its own defaults, so the file starts from another panel.\n\
             # That panel's voltages and waveforms suit its own glass: hold them against your datasheet.\n\
             extends = \"{}\"\n",
            peer.id
        )
    });
    format!(
        include_str!("panel.toml.in"),
        id = id,
        parent = parent.unwrap_or_default(),
        controller = controller.id,
        width = width,
        height = height,
        max_width = controller.max_width,
        max_height = controller.max_height,
        inks = inks.join(", "),
    )
}

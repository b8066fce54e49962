//! What a template sees of a controller.

use serde::Serialize;

use super::codes::{Code, codes};
use super::commands::Command;
use super::evidence::Evidence;
use super::panel::Entry;
use super::words::Fact;
use crate::model::{self, Controller};

#[derive(Serialize)]
pub struct Page {
    id: String,
    link: String,
    /// The way from its page back to the output folder.
    root: String,
    name: String,
    aliases: Vec<String>,
    doc: String,
    inferred: String,
    amended: bool,
    facts: Vec<Fact>,
    panels: Vec<Entry>,
    commands: Vec<Command>,
    tables: Vec<Table>,
    #[serde(flatten)]
    evidence: Evidence,
}

#[derive(Serialize)]
struct Table {
    name: String,
    doc: String,
    codes: Vec<Code>,
}

impl Page {
    pub fn new(controller: &Controller, link: &str, panels: Vec<Entry>) -> Self {
        let table = |table: &model::Table| Table {
            name: table.name.clone(),
            doc: table.doc.clone(),
            codes: codes(table),
        };
        let busy = if controller.family.busy_is_high() { "high" } else { "low" };
        let (sources, gates) = (controller.max_width, controller.max_height);
        let sleep = match controller.power_off_before_sleep {
            true => "needs the supplies off first",
            false => "may start with the supplies on",
        };
        Self {
            id: controller.id.clone(),
            link: link.into(),
            root: "../".repeat(link.matches('/').count()),
            name: controller.name.clone(),
            aliases: controller.aliases.clone(),
            doc: controller.doc.clone(),
            inferred: controller.inferred.clone().unwrap_or_default(),
            amended: controller.is_amended,
            facts: Fact::list([
                ("Maker", controller.maker.clone()),
                ("Family", controller.family.to_string()),
                ("Drives", format!("{sources} sources × {gates} gates")),
                ("BUSY", format!("{busy} while busy")),
                ("Deep sleep", sleep.into()),
            ]),
            panels,
            commands: controller.commands.iter().map(|one| Command::new(one, controller)).collect(),
            tables: controller.tables.iter().map(|one| table(one)).collect(),
            evidence: Evidence::new(&controller.ratings, &controller.sources, &controller.errata),
        }
    }
}

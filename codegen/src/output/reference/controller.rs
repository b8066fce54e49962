//! What a template sees of a controller.

use minijinja::{Value, context};

use super::commands::{codes, command};
use super::evidence::evidence;
use super::words::{busy_level, facts, text_of};
use crate::model::{Controller, Table};

/// `panels` are the entries of those that link to it.
pub fn page(controller: &Controller, link: &str, panels: Value) -> Value {
    let table = |it: &Table| context! { name => &it.name, doc => &it.doc, codes => codes(it) };
    let (sources, gates) = (controller.max_width, controller.max_height);
    let sleep = match controller.power_off_before_sleep {
        true => "needs the supplies off first",
        false => "may start with the supplies on",
    };
    context! {
        id => &controller.id,
        link,
        root => "../".repeat(link.matches('/').count()),
        name => &controller.name,
        aliases => &controller.aliases,
        doc => &controller.doc,
        inferred => text_of(controller.inferred.as_ref()),
        amended => controller.is_amended,
        facts => facts([
            ("Maker", controller.maker.clone()),
            ("Family", controller.family.to_string()),
            ("Drives", format!("{sources} sources × {gates} gates")),
            ("BUSY", busy_level(controller.family)),
            ("Deep sleep", sleep.into()),
        ]),
        panels,
        commands => Value::from_iter(controller.commands.iter().map(|it| command(it, controller))),
        tables => Value::from_iter(controller.tables.iter().map(|it| table(it))),
        ..evidence(&controller.ratings, &controller.sources, &controller.errata)
    }
}

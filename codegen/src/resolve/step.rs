//! The parts of a step that hold no other steps.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::time::Duration;

use super::expander::Expander;
use super::names::{find_command, unknown_name};
use super::plane;
use crate::diagnostic::{Diagnostic, Rule};
use crate::model::{Action, BusyState, Command, Keyword, Plane, Role, Step, Wait, Waiver};
use crate::syntax::{ACTIONS, At, MODIFIERS, Value};

impl<'a> Expander<'a> {
    /// Whether a key stands beside a step's action. `select` and `columns` may name a command too.
    pub fn is_modifier(&self, key: &str) -> bool {
        MODIFIERS.contains(&key)
            || key == "select" && (self.panel.has_two_selects || !self.is_action(key))
            || key == "columns" && !self.is_action(key)
    }

    pub fn ram_columns(&self, columns: &At<Value>) -> Result<RangeInclusive<u16>, Diagnostic> {
        let (width, origin) = (self.panel.ram_width, self.panel.whole_window().x_start);
        let misfit = || {
            let error = columns.expected("the first and the last column of some whole bytes");
            error.help(format!("go in steps of 8 pixels, within the {width} of a row"))
        };
        let [first, last] = columns.list()? else { return Err(misfit()) };
        let (first, last): (u16, u16) = (first.number()?, last.number()?);
        let fits = first % 8 == 0 && last % 8 == 7 && first < last && last < width;
        fits.then(|| origin + first..=origin + last).ok_or_else(misfit)
    }

    pub fn selected_chips(&self, select: &At<Value>) -> Result<u8, Diagnostic> {
        if !self.panel.has_two_selects {
            let message = "`select` needs a panel with two chip selects";
            let error = Rule::BadValue.at(select.span, message);
            return Err(error.help("set `chip_selects = 2` in `[panel]`, or remove it"));
        }
        match select.name()?.as_str() {
            "first" => Ok(0b01),
            "second" => Ok(0b10),
            "both" => Ok(Step::BOTH_CHIPS),
            _ => Err(select.expected("`first`, `second` or `both`")),
        }
    }

    pub fn is_action(&self, key: &str) -> bool {
        ACTIONS.contains(&key) || self.panel.controller.command_named(key).is_some()
    }

    pub fn command(&self, name: &At<Value>) -> Result<&'a Command, Diagnostic> {
        find_command(&self.panel.controller, &name.name()?)
    }

    pub fn reset(&mut self, value: &At<Value>) -> Result<Action, Diagnostic> {
        let example = "write it as `{ reset = { low = \"10 ms\", settle = \"10 ms\" } }`";
        let keys = value
            .keys(&["high", "low", "settle", "release"], self.report)
            .map_err(|e| e.help(example))?;
        let high = keys.optional("high", At::time)?.unwrap_or_default();
        let low = keys.required("low")?.time()?;
        let given = [low, keys.optional("settle", At::time)?.unwrap_or_default()];
        let released = |file| self.stack.compat.format_1.reset_times(self.panel, file, given);
        let [low, settle] = self.newer_file().map_or(given, released);
        let release = keys.optional("release", At::boolean)?.unwrap_or(true);
        Ok(Action::Reset { high, low, settle, release })
    }

    pub fn wait(&mut self, value: &At<Value>) -> Result<Wait, Diagnostic> {
        let plain = |timeout: Duration| Wait {
            timeout,
            until: BusyState::Idle,
            poll: None,
            pause: timeout,
        };
        if value.table().is_err() {
            return value.time().map(plain);
        }
        let keys = value.keys(&["timeout", "until", "poll", "pause"], self.report)?;
        let plain = plain(keys.required("timeout")?.time()?);
        Ok(Wait {
            until: keys.optional("until", At::word)?.unwrap_or(plain.until),
            poll: keys.optional("poll", |name| self.poll(name))?.flatten(),
            pause: keys.optional("pause", At::time)?.unwrap_or(plain.pause),
            ..plain
        })
    }

    /// An older panel may have removed or renamed the command that its parent has come to poll.
    fn poll(&self, name: &At<Value>) -> Result<Option<u8>, Diagnostic> {
        let command = match self.command(name) {
            Err(_) if self.newer_file().is_some() => {
                self.panel.controller.command_for(Role::Status)
            }
            command => Some(command?),
        };
        Ok(command.map(|command| command.opcode))
    }

    pub fn plane(&self, target: &At<Value>) -> Result<Plane, Diagnostic> {
        let name = target.name()?;
        let found = self.planes.iter().filter_map(|section| section.get_key_value(name.as_str()));
        let (keys, entries): (Vec<_>, Vec<_>) = found.unzip();
        let Some(key) = keys.last() else {
            let names: BTreeSet<_> =
                self.planes.iter().flat_map(|section| section.keys()).collect();
            return Err(unknown_name("plane", &name, names));
        };
        let plane = plane::plane(key, &entries, &self.inks, self.panel)?;
        Ok(Plane { header: self.header(plane.opcode, target.span)?, ..plane })
    }
}

pub fn waiver(name: &At<String>, reason: &At<Value>) -> Result<Waiver, Diagnostic> {
    let rule = Rule::from_name(&name.replace('_', "-"))
        .ok_or_else(|| unknown_name("rule", name, Rule::NAMES))?;
    match reason.text()?.trim() {
        "" => Err(reason.expected("the reason for this waiver").help("the generated docs show it")),
        text => Ok(Waiver { rule, reason: text.into(), span: name.span }),
    }
}

//! The kinds of step.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::names::{find_command, unknown, unknown_name};
use super::sequence::Expander;
use super::transfer;
use crate::diagnostic::{Diagnostic, Rule};
use crate::model::{Action, BusyState, Case, Command, Keyword, Read, Role, Step, Wait, Waiver};
use crate::syntax::{At, KEYWORDS_IN_USE, RESERVED, Value};

impl<'a> Expander<'a> {
    /// The steps that one item of a list stands for.
    pub fn step(&mut self, item: &'a At<Value>) -> Result<Vec<Step>, Diagnostic> {
        let given = |key: &str| item.table().ok()?.get(key).filter(|_| self.is_modifier(key));
        let chips = given("select").map(|select| self.selected_chips(select)).transpose()?;
        let columns = given("columns").map(|columns| self.ram_columns(columns)).transpose()?;
        let outer = (self.chips, self.columns.clone());
        (self.chips, self.columns) = (chips.unwrap_or(outer.0), columns.or(outer.1.clone()));
        let steps = self.selected_step(item);
        (self.chips, self.columns) = outer;
        steps
    }

    /// Whether a key stands beside a step's action. `select` and `columns` may name a command too.
    fn is_modifier(&self, key: &str) -> bool {
        matches!(key, "note" | "waive")
            || key == "select" && (self.panel.has_two_selects || !self.is_action(key))
            || key == "columns" && !self.is_action(key)
    }

    fn ram_columns(&self, columns: &At<Value>) -> Result<RangeInclusive<u16>, Diagnostic> {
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

    fn selected_chips(&self, select: &At<Value>) -> Result<u8, Diagnostic> {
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

    fn selected_step(&mut self, item: &'a At<Value>) -> Result<Vec<Step>, Diagnostic> {
        let entries =
            item.table().map_err(|_| item.expected("a step, such as `{ delay = \"5 ms\" }`"))?;
        let mut actions: Vec<_> =
            entries.iter().filter(|(key, _)| !self.is_modifier(key)).collect();
        actions.sort_by_key(|(key, _)| key.span);
        if let Some((key, _)) = actions.iter().find(|(key, _)| !self.is_action(key)) {
            let commands =
                self.panel.controller.commands.iter().map(|command| command.name.as_str());
            let known = RESERVED[..KEYWORDS_IN_USE].iter().copied().chain(commands);
            return Err(unknown(Rule::UnknownCommand, "command", key, known));
        }
        let [(key, value)] = actions[..] else {
            let error = item.expected("exactly one action in a step");
            return Err(
                error.help("TOML keeps no order within braces, so give each action its own")
            );
        };
        let note = entries.get("note").map(At::text).transpose()?.unwrap_or("").trim().into();

        let action = match key.as_str() {
            "run" => {
                if let Some(waive) = entries.get("waive") {
                    let error =
                        Rule::BadValue.at(waive.span, "a waiver covers one step, not a `run`");
                    self.report.add(error.help("move it to the step that breaks the rule"));
                }
                return self.run(value);
            }
            "reset" => self.reset(value)?,
            "delay" => Action::Delay(value.time()?),
            "wait" => Action::Wait(self.wait(value)?),
            "raw" => Action::Send(transfer::raw(value)?),
            "set" => match self.change(value)? {
                Some(transfer) => Action::Send(transfer),
                None => return Ok(Vec::new()),
            },
            "write" => Action::Write(self.plane(value)?),
            "read" => Action::Read(self.read(value)?),
            "each_row" => self.each_row(value)?,
            "alternate" => match value.list()? {
                [first, second] => {
                    Action::Alternate([self.steps(first.list()?), self.steps(second.list()?)])
                }
                _ => return Err(value.expected("two lists of steps")),
            },
            _ => match self.transfer(find_command(&self.panel.controller, key)?, value)? {
                Some(transfer) => Action::Send(transfer),
                None => return Ok(Vec::new()),
            },
        };
        let waivers = entries.get("waive").map(At::table).transpose()?.into_iter().flatten();
        let waivers =
            waivers.filter_map(|(rule, reason)| self.report.keep(waiver(rule, reason))).collect();
        let step = Step { action, chips: self.chips, note, waivers, span: item.span };
        self.charge(&step);
        Ok(vec![step])
    }

    fn is_action(&self, key: &str) -> bool {
        RESERVED[..KEYWORDS_IN_USE].contains(&key)
            || self.panel.controller.command_named(key).is_some()
    }

    fn command(&self, name: &At<Value>) -> Result<&'a Command, Diagnostic> {
        find_command(&self.panel.controller, &At { value: name.name()?, span: name.span })
    }

    fn reset(&mut self, value: &At<Value>) -> Result<Action, Diagnostic> {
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

    fn wait(&mut self, value: &At<Value>) -> Result<Wait, Diagnostic> {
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

    fn each_row(&mut self, value: &'a At<Value>) -> Result<Action, Diagnostic> {
        let items = value.list()?;
        if self.in_row {
            return Err(Rule::BadValue.at(value.span, "`each_row` cannot hold another"));
        }
        self.in_row = true;
        let steps = self.steps(items);
        self.in_row = false;
        Ok(Action::EachRow(steps))
    }

    fn read(&mut self, value: &'a At<Value>) -> Result<Read, Diagnostic> {
        let keys = value.keys(&["command", "pause", "cases"], self.report)?;
        let name = keys.required("command")?;
        let command = self.command(name)?;
        if command.reply.rows.is_empty() && !command.opaque {
            let error = Rule::BadValue.at(name.span, format!("`{}` has no reply", command.name));
            return Err(error.help("read a command that has `reply` rows"));
        }
        let in_first_byte =
            |field: &&crate::model::Field| field.pieces.iter().any(|piece| piece.byte == 0);
        let signed =
            command.reply.fields.iter().find(in_first_byte).is_some_and(|field| field.signed);
        let (least, most) = if signed { (-128, 127) } else { (0, 255) };

        let mut cases = Vec::new();
        for case in keys.optional("cases", At::list)?.unwrap_or(&[]) {
            let keys = case.keys(&["min", "max", "steps"], self.report)?;
            let min = keys.optional("min", At::number)?.unwrap_or(least);
            let max = keys.optional("max", At::number)?.unwrap_or(most);
            if ![least, min, max, most].is_sorted() {
                return Err(case.expected(&format!(
                    "`min` and `max` in rising order, from {least} to {most}"
                )));
            }
            let steps = self.steps(keys.optional("steps", At::list)?.unwrap_or(&[]));
            cases.push(Case { values: min..=max, steps });
        }
        let pause = keys.optional("pause", At::time)?.unwrap_or_default();
        Ok(Read { opcode: command.opcode, pause, signed, cases })
    }
}

fn waiver(name: &At<String>, reason: &At<Value>) -> Result<Waiver, Diagnostic> {
    let rule = Rule::from_name(&name.replace('_', "-"))
        .ok_or_else(|| unknown_name("rule", name, Rule::NAMES))?;
    match reason.text()?.trim() {
        "" => Err(reason.expected("the reason for this waiver").help("the generated docs show it")),
        text => Ok(Waiver { rule, reason: text.into(), span: name.span }),
    }
}

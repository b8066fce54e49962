//! Expanding lists of steps: `run`, `super`, and the steps that hold others.

use std::collections::BTreeSet;

use super::expander::Expander;
use super::names::{find_command, unknown, unknown_name};
use super::step::waiver;
use super::transfer;
use crate::compat::format_1;
use crate::diagnostic::{Diagnostic, Rule};
use crate::model::{Action, Case, Read, Step};
use crate::syntax::{ACTIONS, At, File, MODIFIERS, Steps, Value};

impl<'a> Expander<'a> {
    /// The steps of the last of these lists.
    pub fn stage(&mut self, lists: &[&'a Steps], in_window: bool) -> Vec<Step> {
        self.in_window = in_window;
        self.expand(lists.to_vec())
    }

    /// Warns of sequences that no mode runs, since one is most likely a misspelt override.
    pub fn check_unused(&mut self, file: &'a File) {
        let is_unused = |(_, list): &(_, &Steps)| !self.expanded.contains(&list.span);
        let mut unused: Vec<_> = file.sequences.iter().filter(is_unused).collect();
        unused.retain(|(name, _)| !format_1::is_kept_for_heirs(file, name));
        let in_use = self
            .stack
            .layers
            .iter()
            .flat_map(|layer| layer.sequences)
            .filter(|entry| !is_unused(entry));
        let in_use: BTreeSet<_> = in_use.map(|(name, _)| name).collect();
        let is_sure = self.has_every_step;
        for (name, _) in unused {
            if is_sure {
                let warning = Rule::Unused.at(name.span, format!("nothing runs sequence `{name}`"));
                let names: Vec<&str> = in_use.iter().map(|name| name.as_str()).collect();
                self.report.add(warning.help(match crate::diagnostic::nearest(name, &names) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => "run it from a mode or another sequence, or remove it".into(),
                }));
            }
            self.stage(&self.definitions(name), false);
        }
    }

    fn expand(&mut self, lists: Vec<&'a Steps>) -> Vec<Step> {
        let Some(list) = lists.last().copied() else { return Vec::new() };
        self.expanded.insert(list.span);
        self.open.push(lists);
        let steps = self.steps(list);
        self.open.pop();
        steps
    }

    fn steps(&mut self, items: &'a [At<Value>]) -> Vec<Step> {
        let mut steps = Vec::new();
        self.depth += 1;
        for item in items {
            if let Err(error) = self.spend(item.span) {
                self.fail(error);
                break;
            }
            match self.step(item) {
                Ok(more) => steps.extend(more),
                Err(error) => self.fail(error),
            }
        }
        self.depth -= 1;
        steps
    }

    /// The steps that one item of a list stands for.
    fn step(&mut self, item: &'a At<Value>) -> Result<Vec<Step>, Diagnostic> {
        let given = |key: &str| item.table().ok()?.get(key).filter(|_| self.is_modifier(key));
        let chips = given("select").map(|select| self.selected_chips(select)).transpose()?;
        let columns = given("columns").map(|columns| self.ram_columns(columns)).transpose()?;
        let outer = (self.chips, self.columns.clone());
        (self.chips, self.columns) = (chips.unwrap_or(outer.0), columns.or(outer.1.clone()));
        let steps = self.selected_step(item);
        (self.chips, self.columns) = outer;
        steps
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
            let known = ACTIONS.into_iter().chain(MODIFIERS).chain(commands);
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

    fn run(&mut self, target: &At<Value>) -> Result<Vec<Step>, Diagnostic> {
        let name = target.name()?;
        let format_1 = &self.stack.compat.format_1;
        let is_too_new = format_1.is_too_new(self.panel, &name) && self.newer_file().is_some();
        let lists = match self.open.last() {
            Some(current) if *name == "super" || is_too_new => {
                current[..current.len() - 1].to_vec()
            }
            _ => self.known_definitions(&name),
        };
        let Some(list) = lists.last() else {
            if *name == "super" {
                let error = Rule::UnknownName.at(name.span, "no earlier layer has this list");
                return Err(error
                    .help("`super` runs the list that this one replaces: check the list's name"));
            }
            let names: BTreeSet<_> =
                self.stack.layers.iter().flat_map(|layer| layer.sequences.keys()).collect();
            return Err(unknown_name("sequence", &name, names));
        };
        if self.open.iter().filter_map(|lists| lists.last()).any(|open| open.span == list.span) {
            let error =
                Rule::Cycle.at(name.span, format!("`run` goes in a cycle through `{name}`"));
            return Err(error
                .help("to run the inherited list of the same name, write `{ run = \"super\" }`"));
        }
        Ok(self.expand(lists))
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

//! Walks every path through a mode, from waking to sleep, with a model of the chip.

mod addressing;
mod chip;
mod commands;
mod context;
mod lut;
mod needs;
mod overwrites;
mod power;
mod timing;
mod usage;
mod waveform;

use self::chip::{Chip, Wakefulness};
use self::context::Walk;
use self::usage::Usage;
use super::findings::Findings;
use crate::diagnostic::Rule;
use crate::limits;
use crate::model::{Action, Mode, ModeKind, Panel, Role, Step};

/// The different states that the paths so far have led to.
type Paths<'a> = Vec<Chip<'a>>;

pub fn walk(panel: &Panel, findings: &mut Findings) {
    let mut usage = Usage::default();
    // Two chips that can be sent different settings get a walk each.
    let has_select = panel.controller.command_for(Role::ChipSelect).is_some();
    let chips = if panel.has_two_selects || has_select && !panel.chips.is_empty() { 2 } else { 1 };
    for mode in &panel.modes {
        for index in 0..chips {
            walk_mode(panel, mode, index, &mut usage, findings);
        }
    }
    usage.report(panel, findings);
}

fn walk_mode<'a>(
    panel: &'a Panel,
    mode: &'a Mode,
    chip_index: u8,
    usage: &mut Usage<'a>,
    findings: &mut Findings,
) {
    let controller = &*panel.controller;
    let mut walk = Walk {
        panel,
        controller,
        mode,
        chip_index,
        findings,
        usage,
        is_updating: false,
        fuel: limits::WALK_STEPS,
    };
    let sleeps = |step: &&Step| panel.role_of(step) == Some(Role::DeepSleep);
    let starts_asleep = Step::flatten(&mode.sleep).iter().any(sleeps);
    let wakefulness = if starts_asleep { Wakefulness::StillAsleep } else { Wakefulness::Awake };

    let paths = walk.steps(&mode.init, vec![Chip::new(panel, wakefulness)]);
    let mut paths = walk.steps(&mode.setup, paths);
    paths = walk.optional(&mode.restore, paths);
    walk.is_updating = true;
    paths = walk.update(paths);
    if mode.kind == ModeKind::Partial {
        // A burst goes round again, and `sync` is skipped when RAM is about to be lost.
        let synced = walk.steps(&mode.sync, paths.clone());
        paths = union(paths, walk.update(synced));
        paths = walk.optional(&mode.sync, paths);
    }
    walk.is_updating = false;
    for chip in walk.steps(&mode.sleep, paths) {
        walk.ends_safely(&chip);
    }
}

fn union<'a>(mut paths: Paths<'a>, more: Paths<'a>) -> Paths<'a> {
    for chip in more {
        if !paths.contains(&chip) {
            paths.push(chip);
        }
    }
    paths
}

impl<'a> Walk<'a, '_, '_> {
    fn update(&mut self, mut paths: Paths<'a>) -> Paths<'a> {
        paths.iter_mut().for_each(|chip| chip.has_refreshed = false);
        let paths = self.steps(&self.mode.write, paths);
        let paths = self.steps(&self.mode.refresh, paths);
        if paths.iter().any(|chip| !chip.has_refreshed) {
            let span = self.mode.refresh.last().map_or(self.mode.span, |step| step.span);
            let message = format!("mode `{}` never drives the glass", self.mode.name);
            let error =
                Rule::NoRefresh.at(span, message).help("start a refresh in its `refresh` steps");
            self.at_last_of(&self.mode.refresh, error);
        }
        paths
    }

    fn optional(&mut self, steps: &'a [Step], paths: Paths<'a>) -> Paths<'a> {
        union(self.steps(steps, paths.clone()), paths)
    }

    fn steps(&mut self, steps: &'a [Step], mut paths: Paths<'a>) -> Paths<'a> {
        for step in steps {
            if self.is_too_many(&paths) {
                return Vec::new();
            }
            self.fuel -= paths.len();
            paths.iter_mut().for_each(|chip| self.step(step, chip));
            let branches = step.action.branches();
            if let Action::EachRow(row) = &step.action {
                // The second row meets whatever the first has left behind.
                paths = self.steps(row, paths);
                paths = self.steps(row, paths);
            } else if !branches.is_empty() {
                let before = std::mem::take(&mut paths);
                for branch in branches {
                    paths = union(paths, self.steps(branch, before.clone()));
                    if self.is_too_many(&paths) {
                        return Vec::new();
                    }
                }
            }
        }
        paths
    }

    fn is_too_many(&mut self, paths: &Paths) -> bool {
        if paths.len() <= limits::PATHS.min(self.fuel) {
            return false;
        }
        let message = format!("mode `{}` has too many paths to check", self.mode.name);
        let error = Rule::Limit.at(self.mode.span, message);
        self.findings.add(error.help("use fewer `read` cases and `alternate` steps"));
        self.fuel = 0;
        true
    }

    fn step(&mut self, step: &'a Step, chip: &mut Chip<'a>) {
        match &step.action {
            Action::Reset { low, settle, release, .. } => {
                self.reset(step, chip, *low, *settle, *release)
            }
            Action::Delay(time) => timing::pass(step, chip, *time),
            Action::Wait(wait) => self.wait(step, chip, wait),
            Action::Send(transfer) => self.send(step, chip, transfer),
            Action::Write(plane) => {
                self.can_listen(step, chip, plane.opcode);
                self.write_pixels(step, chip);
                let ram = self.controller.role(plane.opcode).and_then(Role::ram);
                chip.is_filled[ram.unwrap_or(0)] = true;
            }
            Action::Read(read) => {
                self.can_listen(step, chip, read.opcode);
                chip.use_settings(|role| role == Some(Role::SensorSelect));
                self.may_use(chip, |role| matches!(role, None | Some(Role::WriteTemperature)));
            }
            Action::EachRow(_) | Action::Alternate(_) => {}
        }
    }
}

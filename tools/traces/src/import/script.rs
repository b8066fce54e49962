//! From a stretch of a trace to the steps that bring the chip to the same state.
//!
//! Vendors' drivers repeat themselves and clear the glass on the way. What has no effect on the
//! refresh in question is dropped, and the rest keeps its order and its delays.

use inkspec_codegen::model::{Command, Controller, Role};

use super::items::Item;

/// An item with the waits and delays that follow it, which go when it goes.
type Unit = Vec<Item>;

pub struct Editor<'a>(pub &'a Controller);

impl Editor<'_> {
    fn command(&self, item: &Item) -> Option<&Command> {
        if let Item::Send(opcode, _) = item { self.0.command(*opcode) } else { None }
    }

    pub fn role(&self, item: &Item) -> Option<Role> {
        self.command(item)?.role
    }

    /// Whether an activation has an option set.
    pub fn has(&self, item: &Item, option: &str) -> bool {
        let (Item::Activate(options), Some(command)) =
            (item, self.0.command_for(Role::UpdateOptions))
        else {
            return false;
        };
        command
            .code(option, options)
            .or(command.layout.field(option).and_then(|field| field.default))
            == Some(1)
    }

    pub fn refreshes(&self, item: &Item) -> bool {
        self.has(item, "display") || self.sends(item, Command::refreshes)
    }

    /// Whether an item is a known command that passes a test along with its data.
    fn sends(&self, item: &Item, test: impl Fn(&Command, &[u8]) -> bool) -> bool {
        matches!((item, self.command(item)), (Item::Send(_, data), Some(command)) if test(command, data))
    }

    pub fn asserts_busy(&self, item: &Item) -> bool {
        let is_busy = |command: &Command| command.busy && command.role != Some(Role::DeepSleep);
        matches!(item, Item::Activate(_))
            || self.sends(item, Command::refreshes_window)
            || self.command(item).is_some_and(is_busy)
    }

    pub fn sleeps(&self, item: &Item) -> bool {
        self.sends(item, |command, data| match command.role {
            Some(Role::DeepSleep) => command.code("mode", data) != Some(0),
            Some(Role::AutoSequence) => data == [0xA7],
            _ => false,
        })
    }

    fn resets_softly(&self, item: &Item) -> bool {
        self.sends(item, |command, data| command.code("rst_n", data) == Some(0))
            || self.role(item) == Some(Role::SoftReset)
    }

    /// The items before a refresh, and those from the picture up to and including that refresh.
    pub fn lead_up(&self, items: &[Item]) -> (Vec<Item>, Vec<Item>) {
        let mut units: Vec<Unit> = Vec::new();
        for item in items {
            match (item, units.last_mut()) {
                (Item::Delay(_) | Item::Wait | Item::WaitBusy | Item::Only(_), Some(unit)) => {
                    unit.push(item.clone())
                }
                _ => units.push(vec![item.clone()]),
            }
        }
        let Some(refresh) = units.pop() else { return Default::default() };
        self.start_at_last_reset(&mut units);
        self.keep_lasting_work(&mut units, &refresh[0]);
        self.drop_idle_settings(&mut units, &refresh[0]);

        let split = units.iter().rposition(|unit| unit[0] == Item::Pixels).unwrap_or(units.len());
        let mut after = units.split_off(split);
        // The pause after the last pixels may be there for the refresh's sake.
        if let Some(pixels) = after.first_mut() {
            pixels.retain(|item| matches!(item, Item::Delay(_)));
        }
        after.retain(|unit| !unit.is_empty());
        after.push(refresh);
        let flatten = |units: Vec<Unit>| {
            units.into_iter().filter(|unit| unit[0] != Item::Pixels).flatten().collect()
        };
        (flatten(units), flatten(after))
    }

    /// Keeps the last burst of reset pulses, the last software reset, and what comes after both.
    fn start_at_last_reset(&self, units: &mut Vec<Unit>) {
        // Only a pulse ends deep sleep, even where the recording cannot show it.
        if let Some(sleep) = units.iter().rposition(|unit| self.sleeps(&unit[0])) {
            units.drain(..=sleep);
        }
        let is_pulse = |unit: &Unit| matches!(unit[0], Item::Reset { .. });
        if let Some(last) = units.iter().rposition(is_pulse) {
            let first = units[..last]
                .iter()
                .rposition(|unit| !is_pulse(unit))
                .map_or(0, |before| before + 1);
            units.drain(..first);
        }
        if let Some(soft) = units.iter().rposition(|unit| self.resets_softly(&unit[0])) {
            let rest = units.split_off(soft);
            let has_waited = units.last().is_some_and(|unit| unit.contains(&Item::Wait));
            units.retain(|unit| is_pulse(unit) || matches!(unit[0], Item::Read(_)));
            if let Some(last) =
                units.last_mut().filter(|last| has_waited && !last.contains(&Item::Wait))
            {
                last.push(Item::Wait);
            }
            units.extend(rest);
        }
    }

    /// Drops earlier refreshes and power cycles, but not the load or the power that this one relies on.
    fn keep_lasting_work(&self, units: &mut Vec<Unit>, refresh: &Item) {
        let mut needs_load = !self.has(refresh, "load_waveform");
        let mut needs_temperature = !self.has(refresh, "load_temperature");
        let mut needs_power =
            !self.has(refresh, "analog_on") && self.role(refresh) != Some(Role::AutoSequence);
        let mut is_power_settled = false;
        for index in (0..units.len()).rev() {
            let item = &units[index][0];
            let keeps = match (item, self.role(item)) {
                (Item::Activate(_), _) => {
                    let loads = needs_load && self.has(item, "load_waveform")
                        || needs_temperature && self.has(item, "load_temperature");
                    let powers =
                        needs_power && self.has(item, "analog_on") && !self.has(item, "analog_off");
                    let is_plain = !self.refreshes(item)
                        && !units[index + 1..].iter().any(|later| later[0] == *item);
                    needs_load &= !self.has(item, "load_waveform");
                    needs_temperature &= !self.has(item, "load_temperature");
                    needs_power &= !powers;
                    loads || powers || is_plain && self.has(item, "load_waveform")
                }
                (_, Some(Role::PowerOn)) => !std::mem::replace(&mut is_power_settled, true),
                (_, Some(Role::PowerOff | Role::DeepSleep | Role::DataStop)) => false,
                _ => !self.refreshes(item),
            };
            if !keeps {
                units.remove(index);
            } else if let (Item::Activate(options), Some(command)) =
                (&mut units[index][0], self.0.command_for(Role::UpdateOptions))
            {
                if options.is_empty() {
                    *options = command.layout.reset_bytes();
                }
                command
                    .layout
                    .field("display")
                    .into_iter()
                    .for_each(|display| display.insert(0, options));
            }
        }
    }

    /// Drops a setting that repeats the one in force, or that something overwrites before it is used.
    fn drop_idle_settings(&self, units: &mut Vec<Unit>, refresh: &Item) {
        // Which chip a command goes to depends on the commands around it.
        let selects = |item: &Item| {
            matches!(item, Item::Only(_)) || self.role(item) == Some(Role::ChipSelect)
        };
        if units.iter().flatten().any(selects) {
            return;
        }
        let mut kept: Vec<Unit> = Vec::new();
        for unit in units.drain(..).chain([vec![refresh.clone()]]) {
            let item = &unit[0];
            if self.has(item, "load_waveform") {
                let is_loaded =
                    |command: &Command| command.otp_loads || command.role == Some(Role::Waveform);
                kept.retain(|earlier| !self.command(&earlier[0]).is_some_and(is_loaded));
            }
            if self.has(item, "load_temperature") {
                let unused = kept
                    .iter()
                    .rposition(|earlier| matches!(earlier[0], Item::Activate(_)))
                    .map_or(0, |last| last + 1);
                let rest = kept.split_off(unused);
                kept.extend(
                    rest.into_iter()
                        .filter(|earlier| self.role(&earlier[0]) != Some(Role::WriteTemperature)),
                );
            }
            if let Item::Send(opcode, data) = item
                && !self.asserts_busy(item)
                && let Some(index) = kept.iter().rposition(
                    |earlier| matches!(&earlier[0], Item::Send(same, _) if same == opcode),
                )
            {
                let was_used = kept[index..].iter().any(|later| self.asserts_busy(&later[0]));
                let may_be_stale = was_used && self.role(item) == Some(Role::WriteTemperature);
                if kept[index][0] == *item && !may_be_stale && (!data.is_empty() || unit.len() == 1)
                {
                    continue;
                }
                let is_register = self.command(item).is_some_and(|command| {
                    command.role.is_some() || !command.layout.rows.is_empty()
                });
                let covers =
                    matches!(&kept[index][0], Item::Send(_, old) if old.len() <= data.len());
                if is_register && covers && !was_used && !self.resets_softly(&kept[index][0]) {
                    kept.remove(index);
                }
            }
            kept.push(unit);
        }
        kept.pop();
        *units = kept;
    }

    /// What follows the last refresh, up to deep sleep.
    pub fn ending(&self, items: &[Item]) -> Vec<Item> {
        let mut ending: Vec<Item> = Vec::new();
        let mut follows_pixels = false;
        for item in items {
            follows_pixels = *item == Item::Pixels
                || follows_pixels && matches!(item, Item::Delay(_) | Item::Wait);
            if !follows_pixels {
                ending.push(item.clone());
            }
            if self.role(item) == Some(Role::DeepSleep) {
                break;
            }
        }
        // A recording may stop partway into the next update.
        if !ending.iter().any(|item| self.role(item) == Some(Role::DeepSleep))
            && let Some(pulse) = ending.iter().position(|item| matches!(item, Item::Reset { .. }))
            && ending[pulse..].iter().any(|item| matches!(item, Item::Send(..)))
        {
            ending.truncate(pulse);
        }
        while ending.pop_if(|item| matches!(item, Item::Delay(_))).is_some() {}
        ending
    }
}

//! From a stretch of a trace to the steps that bring the chip to the same state.
//!
//! Vendors' drivers repeat themselves and clear the glass on the way. What has no effect on the
//! refresh in question is dropped, and the rest keeps its order and its delays.

use std::collections::BTreeSet;

use inkspec_codegen::model::FieldRole::{
    self, DrivesGlass, LoadsOtp, ReadsSensor, StartsSupplies, StopsSupplies,
};
use inkspec_codegen::model::{Command, Panel, Registers, Role};

use super::items::Item;

/// An item with the waits and delays that follow it, which go when it goes.
type ItemWithWaits = Vec<Item>;

pub struct ScriptEditor<'a>(pub &'a Panel);

impl ScriptEditor<'_> {
    fn command(&self, item: &Item) -> Option<&Command> {
        if let Item::Send(opcode, _) = item { self.0.controller.command(*opcode) } else { None }
    }

    pub fn role(&self, item: &Item) -> Option<Role> {
        self.command(item)?.role
    }

    /// Whether an activation has an option set.
    pub fn has(&self, item: &Item, option: FieldRole) -> bool {
        let Item::Activate(options) = item else { return false };
        let field = self.0.controller.field_of_chip(option, 0);
        field.and_then(|(_, field)| field.extract(options).or(field.default)) == Some(1)
    }

    pub fn refreshes(&self, item: &Item) -> bool {
        self.has(item, DrivesGlass) || self.sends(item, Command::refreshes)
    }

    /// Whether an item is a known command that passes a test along with its data.
    fn sends(&self, item: &Item, test: impl Fn(&Command, &[u8]) -> bool) -> bool {
        item.sent(&self.0.controller).is_some_and(|(command, data)| test(command, data))
    }

    pub fn asserts_busy(&self, item: &Item) -> bool {
        let is_busy = |command: &Command| command.busy && command.role != Some(Role::DeepSleep);
        matches!(item, Item::Activate(_))
            || self.sends(item, Command::refreshes_window)
            || self.command(item).is_some_and(is_busy)
    }

    pub fn sleeps(&self, item: &Item) -> bool {
        self.sends(item, Command::sleeps)
    }

    pub fn stops_supplies(&self, item: &Item) -> bool {
        self.has(item, StopsSupplies)
            || matches!(self.role(item), Some(Role::PowerOff | Role::AutoSequence))
    }

    /// Whether what follows the last refresh turns the panel off, in the vendor's own way.
    pub fn turns_off(&self, ending: &[Item]) -> bool {
        ending.iter().any(|it| self.stops_supplies(it) || self.role(it) == Some(Role::DeepSleep))
    }

    /// The items before a refresh, and those from the picture up to and including that refresh.
    pub fn lead_up(&self, items: &[Item]) -> (Vec<Item>, Vec<Item>) {
        let mut units: Vec<ItemWithWaits> = Vec::new();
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
        let flatten = |units: Vec<ItemWithWaits>| {
            units.into_iter().filter(|unit| unit[0] != Item::Pixels).flatten().collect()
        };
        (flatten(units), flatten(after))
    }

    /// Keeps the last burst of reset pulses, the last software reset, and what comes after both.
    fn start_at_last_reset(&self, units: &mut Vec<ItemWithWaits>) {
        // Only a pulse ends deep sleep, even where the recording cannot show it.
        if let Some(sleep) = units.iter().rposition(|unit| self.sleeps(&unit[0])) {
            units.drain(..=sleep);
        }
        let is_pulse = |unit: &ItemWithWaits| matches!(unit[0], Item::Reset { .. });
        if let Some(last) = units.iter().rposition(is_pulse) {
            let first = units[..last]
                .iter()
                .rposition(|unit| !is_pulse(unit))
                .map_or(0, |before| before + 1);
            units.drain(..first);
        }
        if let Some(soft) = units.iter().rposition(|unit| self.sends(&unit[0], Command::resets)) {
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
    fn keep_lasting_work(&self, units: &mut Vec<ItemWithWaits>, refresh: &Item) {
        let mut needs_load = !self.has(refresh, LoadsOtp);
        let mut needs_temperature = !self.has(refresh, ReadsSensor);
        let mut needs_power =
            !self.has(refresh, StartsSupplies) && self.role(refresh) != Some(Role::AutoSequence);
        let mut is_power_settled = false;
        for index in (0..units.len()).rev() {
            let item = &units[index][0];
            let keeps = match (item, self.role(item)) {
                (Item::Activate(_), _) => {
                    let loads = needs_load && self.has(item, LoadsOtp)
                        || needs_temperature && self.has(item, ReadsSensor);
                    let powers = needs_power
                        && self.has(item, StartsSupplies)
                        && !self.has(item, StopsSupplies);
                    let is_plain = !self.refreshes(item)
                        && !units[index + 1..].iter().any(|later| later[0] == *item);
                    needs_load &= !self.has(item, LoadsOtp);
                    needs_temperature &= !self.has(item, ReadsSensor);
                    needs_power &= !powers;
                    loads || powers || is_plain && self.has(item, LoadsOtp)
                }
                (_, Some(Role::PowerOn)) => !std::mem::replace(&mut is_power_settled, true),
                (_, Some(Role::PowerOff | Role::DeepSleep | Role::DataStop)) => false,
                _ => !self.refreshes(item),
            };
            if !keeps {
                units.remove(index);
            } else if let (Item::Activate(options), Some((command, display))) =
                (&mut units[index][0], self.0.controller.field_of_chip(DrivesGlass, 0))
            {
                if options.is_empty() {
                    *options = command.layout.reset_bytes();
                }
                display.insert(0, options);
            }
        }
    }

    /// Drops a setting that repeats the one in force, or that something overwrites before it is used.
    fn drop_idle_settings(&self, units: &mut Vec<ItemWithWaits>, refresh: &Item) {
        // Which chip a command goes to depends on the commands around it.
        let selects = |item: &Item| {
            matches!(item, Item::Only(_)) || self.role(item) == Some(Role::ChipSelect)
        };
        if units.iter().flatten().any(selects) {
            return;
        }
        let items: Vec<&Item> = units.iter().map(|unit| &unit[0]).chain([refresh]).collect();
        let (mut registers, mut idle) = (Registers::new(self.0, 0), BTreeSet::new());
        // The units from this one on have not been used by any work of the chip's.
        let mut unused = 0;
        for (index, &item) in items.iter().enumerate() {
            let command = |earlier: &usize| self.command(items[*earlier]);
            if self.has(item, LoadsOtp) {
                registers.load_otp();
                idle.extend(
                    (0..index).filter(|it| command(it).is_some_and(Command::is_loaded_from_otp)),
                );
            }
            if self.has(item, ReadsSensor) {
                let forced = registers.read_sensor().into_values().map(|written| written.by);
                idle.extend(forced.filter(|earlier| *earlier >= unused));
            }
            if self.asserts_busy(item) {
                unused = index + 1;
            }
            let Item::Send(opcode, data) = item else { continue };
            if self.sends(item, Command::resets) {
                registers.reset();
                continue;
            }
            if let Some(earlier) = registers.at_opcode(*opcode).filter(|_| index >= unused) {
                let was_used = earlier.by < unused;
                let may_be_stale = was_used && self.role(item) == Some(Role::WriteTemperature);
                let is_waited_for =
                    data.is_empty() && units.get(index).is_some_and(|it| it.len() > 1);
                if earlier.sent() == data && !may_be_stale && !is_waited_for {
                    idle.insert(index);
                    continue;
                }
                if registers.is_register(*opcode) && earlier.sent().len() <= data.len() && !was_used
                {
                    idle.insert(earlier.by);
                }
            }
            registers.write(*opcode, data, index);
        }
        let kept = units.drain(..).enumerate().filter(|(index, _)| !idle.contains(index));
        *units = kept.map(|(_, unit)| unit).collect();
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

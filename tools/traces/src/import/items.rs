//! A trace as the things that a description has steps for.

use std::time::Duration;

use inkspec_codegen::model::{Command, Controller, Family, Panel, Registers, Role};
use inkspec_sim::{Event, Trace};

use crate::settings::{is_addressing, writes_pixels};

/// No driver holds reset high for longer before a pulse. More is the time between two updates.
const LONGEST_LEAD: Duration = Duration::from_millis(200);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Reset {
        high: Duration,
        low: Duration,
        settle: Duration,
    },
    Delay(Duration),
    Wait,
    WaitBusy,
    Read(u8),
    Send(u8, Vec<u8>),
    /// An SSD16xx activation, with the options in force, or none if those are as a reset left them.
    Activate(Vec<u8>),
    /// The command before it goes to only these of two chips.
    Only(u8),
    /// Where the picture is sent.
    Pixels,
}

impl Item {
    pub fn sent<'a>(&'a self, controller: &'a Controller) -> Option<Sent<'a>> {
        let Self::Send(opcode, data) = self else { return None };
        Some((controller.command(*opcode)?, data))
    }
}

/// A command that the controller has, with its data.
pub type Sent<'a> = (&'a Command, &'a [u8]);

pub fn command<'a>(controller: &'a Controller, event: &'a Event) -> Option<Sent<'a>> {
    let Event::Command { opcode, data } = event else { return None };
    Some((controller.command(*opcode)?, data))
}

pub fn sent<'a>(controller: &'a Controller, trace: &'a Trace) -> impl Iterator<Item = Sent<'a>> {
    trace.events().iter().filter_map(|event| command(controller, event))
}

/// The items of a whole trace, each with the position of the event that it starts at.
pub fn items(panel: &Panel, events: &[Event]) -> Vec<(usize, Item)> {
    let controller = &panel.controller;
    let mut registers = Registers::new(panel, 0);
    let mut items: Vec<(usize, Item)> = Vec::new();
    let (mut is_low, mut chips) = (false, 0b11);
    let polls = polling(controller, events);
    for (position, event) in events.iter().enumerate() {
        if polls[position] {
            continue;
        }
        if let Event::Command { opcode, data } = event {
            registers.take(*opcode, data, ());
        }
        let item = match (event, items.last_mut()) {
            (Event::Delay(time), Some((_, Item::Reset { low, settle, .. }))) => {
                let pause = if is_low { low } else { settle };
                *pause = pause.saturating_add(*time);
                continue;
            }
            (Event::Delay(time), Some((_, Item::Delay(before)))) => {
                *before = before.saturating_add(*time);
                continue;
            }
            (Event::Delay(time), _) => Item::Delay(*time),
            (Event::Reset(false), _) if !is_low => {
                let before = items.pop_if(|(_, item)| matches!(item, Item::Delay(_)));
                let high = match before {
                    Some((_, Item::Delay(time))) => time.min(LONGEST_LEAD),
                    _ => Duration::ZERO,
                };
                is_low = true;
                registers.reset();
                Item::Reset { high, low: Duration::ZERO, settle: Duration::ZERO }
            }
            (Event::Reset(high), _) => {
                is_low = !high;
                continue;
            }
            (Event::Select(selected), _) => {
                chips = *selected;
                continue;
            }
            (Event::Command { opcode, data }, _)
                if controller.command(*opcode).is_some_and(|it| is_captured_read(it, data)) =>
            {
                Item::Read(*opcode)
            }
            (Event::Wait, _) => Item::Wait,
            (Event::WaitBusy, _) => Item::WaitBusy,
            (Event::Read { opcode, .. }, _) => Item::Read(*opcode),
            (Event::Command { opcode, data }, _) => match controller.role(*opcode) {
                Some(Role::UpdateOptions) => continue,
                Some(Role::Activate) => {
                    let options = registers.written(Role::UpdateOptions);
                    Item::Activate(options.map_or(Vec::new(), |options| options.sent().into()))
                }
                role if writes_pixels(role) => Item::Pixels,
                // The driver fills RAM from the top left, as the chip does after a reset.
                Some(Role::EntryMode) if panel.chips.is_empty() => {
                    let at_reset = controller.command(*opcode).map(|it| it.layout.reset_bytes());
                    Item::Send(*opcode, at_reset.unwrap_or_default())
                }
                role if is_addressing(role) || controller.programs_otp(*opcode) => continue,
                role => {
                    if role == Some(Role::DeepSleep) {
                        registers.reset();
                    }
                    Item::Send(*opcode, data.clone())
                }
            },
            // Marks and the power line are no step of a description.
            _ => continue,
        };
        let is_for_one = chips != 0b11 && matches!(item, Item::Send(..) | Item::Activate(_));
        items.push((position, item));
        items.extend(is_for_one.then_some((position, Item::Only(chips))));
    }
    items
}

/// Whether the traced driver asks a UC81xx for its status while it waits.
pub fn polls_status(controller: &Controller, trace: &Trace) -> bool {
    trace.polls_status() || trace.events().iter().any(|event| is_poll(controller, event))
}

fn is_poll(controller: &Controller, event: &Event) -> bool {
    let is_status = |opcode: &u8| controller.role(*opcode) == Some(Role::Status);
    controller.family == Family::Uc81xx
        && matches!(event, Event::Command { opcode, .. } if is_status(opcode))
}

/// The panel has one data pin, so a capture shows a reply as if the host had sent it.
fn is_captured_read(command: &Command, data: &[u8]) -> bool {
    let only_replies = !command.reply.rows.is_empty() && command.max_length == Some(0);
    only_replies && !data.is_empty() && command.role != Some(Role::DataStop)
}

/// For each event, whether it is a status poll, or a delay that a log shows over and over before a wait.
fn polling(controller: &Controller, events: &[Event]) -> Vec<bool> {
    let mut polls: Vec<bool> = events.iter().map(|event| is_poll(controller, event)).collect();
    for wait in (0..events.len()).filter(|position| events[*position] == Event::Wait) {
        let mut before =
            (0..wait).rev().filter(|position| !is_poll(controller, &events[*position]));
        let Some(last) = before.next().filter(|last| matches!(events[*last], Event::Delay(_)))
        else {
            continue;
        };
        if let Some(first) = before.take_while(|position| events[*position] == events[last]).last()
        {
            polls[first..wait].fill(true);
        }
    }
    polls
}

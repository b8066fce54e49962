//! Runs steps on the chips, as far as they bear on the picture.

use std::collections::BTreeMap;

use super::area::{Area, number};
use super::chip::{Chip, Load, Misfit, Registers};
use super::glass::Glass;
use super::handover::Handover;
use super::ram::{Data, codes};
use super::response::{Luts, Response};
use crate::diagnostic::Span;
use crate::model::{Action, Command, FieldRole, Panel, Plane, Role, Step, Transfer};

/// As many bytes of data count as one more step towards the limit on work.
const BYTES_IN_A_STEP: usize = 256;

/// What `write` steps send: an area of a picture.
pub type Job = (usize, Area);

/// Which case each `read` step takes.
pub type Cases = BTreeMap<Span, usize>;

/// A refresh as one chip ran it.
pub struct Refresh<'a> {
    pub step: &'a Step,
    pub registers: Registers<'a>,
    pub response: Response<'a>,
}

/// Pixels that do not fit their window, whether or not a refresh then reads them.
pub struct Stray<'a> {
    pub step: &'a Step,
    pub registers: Registers<'a>,
    pub misfit: Misfit,
}

/// What all runs of a panel have in common.
pub struct Shared {
    pub luts: Luts,
    /// What is left of the limit on work.
    pub fuel: usize,
}

pub struct Machine<'a, 's> {
    pub panel: &'a Panel,
    pub chips: Vec<Chip<'a>>,
    pub glass: Glass<'a>,
    pub handover: Handover,

    pub cases: &'s Cases,
    /// Which list `alternate` steps take.
    pub is_odd: bool,
    pub shared: &'s mut Shared,
    pub bus: Bus,
    /// The last of each chip, or the one that drove noise.
    pub refreshes: [Option<Refresh<'a>>; 2],
    /// The first.
    pub stray: Option<Stray<'a>>,
    /// Another handover might have led to another picture.
    pub has_handed_over: bool,
}

/// What the chips have in common.
#[derive(Default)]
pub struct Bus {
    /// A bit for each chip that a command has told not to listen.
    deselected: u8,
    is_powered: bool,
    /// A data stop has started a refresh, and nothing has waited for it yet.
    has_started: bool,
}

impl<'a> Machine<'a, '_> {
    pub fn run(&mut self, steps: &'a [Step], job: Job) {
        for step in steps {
            if !self.spend(1) {
                return;
            }
            match &step.action {
                Action::Reset { .. } => {
                    self.bus = Bus::default();
                    self.chips.iter_mut().for_each(Chip::reset);
                    // No datasheet says that a UC81xx keeps its RAM.
                    self.chips.iter_mut().filter(|chip| !chip.is_ssd()).for_each(Chip::lose_ram);
                }
                Action::Delay(_) => {}
                Action::Wait(_) => self.bus.has_started = false,
                Action::Send(transfer) => self.send(step, transfer, job.1),
                Action::Write(plane) => self.write(step, plane, job),
                Action::EachRow(steps) => {
                    for row in job.1.top..=job.1.bottom {
                        self.run(steps, (job.0, Area { top: row, bottom: row, ..job.1 }));
                    }
                }
                Action::Alternate(lists) => self.run(&lists[usize::from(self.is_odd)], job),
                Action::Read(read) => {
                    if let Some(case) = read.cases.get(*self.cases.get(&step.span).unwrap_or(&0)) {
                        self.run(&case.steps, job);
                    }
                }
            }
        }
    }

    fn spend(&mut self, work: usize) -> bool {
        self.shared.fuel = self.shared.fuel.saturating_sub(work);
        self.shared.fuel > 0
    }

    /// The chips that take a command. Where the second has its own version, each takes only that.
    fn listeners(&self, step: &Step, command: Option<&Command>) -> Vec<usize> {
        let takes = |chip: &Chip| {
            let is_selected = self.bus.deselected >> chip.registers.chip & 1 == 0;
            let second = self.chips.get(1).zip(command.and_then(|command| command.role));
            let twin = second.and_then(|(second, role)| second.registers.command(role));
            match command {
                Some(command) if command.chip == 1 || twin.is_some_and(|twin| twin.chip == 1) => {
                    command.chip == chip.registers.chip
                }
                _ => is_selected,
            }
        };
        let is_on_the_bus = |index: &usize| step.chips >> index & 1 == 1;
        (0..self.chips.len()).filter(is_on_the_bus).filter(|at| takes(&self.chips[*at])).collect()
    }

    fn write(&mut self, step: &'a Step, plane: &'a Plane, (picture, mut area): Job) {
        if let Some(columns) = &plane.columns {
            let (left, right) = ((*columns.start()).into(), (*columns.end()).into());
            area = area.within(Area { left, right, ..area });
        }
        let command = self.panel.controller.command(plane.opcode);
        let ram = command.and_then(|command| command.role?.ram()).unwrap_or(0);
        let header = plane.header.as_ref().map(|header| header.data_for(area.window(self.panel)));
        let window = command.zip(header).map(|(command, data)| own_window(command, &data));
        let data = Data::Plane { plane, codes: codes(plane), picture, area };
        for index in self.listeners(step, command) {
            self.take(step, index, ram, data, window);
        }
    }

    fn take(
        &mut self,
        step: &'a Step,
        index: usize,
        ram: usize,
        data: Data<'a>,
        own: Option<Area>,
    ) {
        let chip = &mut self.chips[index];
        if let Some(misfit) = chip.take(ram, data, own).filter(|_| self.stray.is_none()) {
            self.stray = Some(Stray { step, registers: chip.registers.clone(), misfit });
        }
    }

    fn send(&mut self, step: &'a Step, transfer: &'a Transfer, area: Area) {
        let command = self.panel.controller.command(transfer.opcode);
        let data = transfer.data_for(area.window(self.panel));
        self.spend(data.len() / BYTES_IN_A_STEP);
        let listeners = self.listeners(step, command);
        let role = command.and_then(|command| command.role);
        // An activation comes below, since what it loads depends on what it overwrites.
        for index in listeners.iter().filter(|_| role != Some(Role::Activate)) {
            self.chips[*index].registers.take(transfer.opcode, &data, step);
        }
        let Some((command, role)) = command.zip(role) else { return };
        let code = |field| command.code(field, &data);
        let starts_refresh = match role {
            Role::ChipSelect => {
                self.bus.deselected =
                    code(FieldRole::Listeners).filter(|it| *it > 0).map_or(0, |it| !it as u8);
                false
            }
            Role::PowerOn | Role::PowerOff => {
                self.bus.is_powered = role == Role::PowerOn;
                false
            }
            Role::DataStop => {
                let have_frames = listeners.iter().all(|index| self.chips[*index].has_frame());
                self.bus.has_started = self.bus.is_powered && have_frames;
                self.bus.has_started
            }
            _ => command.refreshes(&data) && !self.bus.has_started,
        };
        let own_window = || own_window(command, &data);

        for index in listeners {
            let chip = &mut self.chips[index];
            let ram = role.ram().unwrap_or(0);
            match role {
                _ if command.resets(&data) => chip.reset(),
                Role::DeepSleep if code(FieldRole::SleepDepth).is_none_or(|mode| mode > 1) => {
                    chip.lose_ram()
                }
                Role::XCounter | Role::YCounter => chip.set_counter(role),
                Role::FillRam1 | Role::FillRam2 => chip.fill(ram, command, &data),
                Role::Ram1 | Role::Ram2 => {
                    self.take(step, index, ram, Data::Bytes(&transfer.data), None)
                }
                Role::PartialRam1 | Role::PartialRam2 => {
                    let pixels = transfer.data.get(command.layout.rows.len()..).unwrap_or_default();
                    self.take(step, index, ram, Data::Bytes(pixels), Some(own_window()));
                }
                Role::Activate => self.activate(step, index),
                Role::PartialRefresh if starts_refresh => {
                    self.refresh(
                        step,
                        index,
                        Some(own_window()),
                        code(FieldRole::SparesUnchanged) == Some(1),
                    );
                }
                _ if starts_refresh => self.refresh(step, index, None, false),
                _ => {}
            }
        }
    }

    fn activate(&mut self, step: &'a Step, index: usize) {
        let Chip { registers, load, .. } = &mut self.chips[index];
        if registers.activation_has(FieldRole::ReadsSensor) {
            registers.read_sensor();
        }
        if registers.activation_has(FieldRole::LoadsOtp) {
            *load = Some(Load { entry: registers.otp_entry(), in_mode2: registers.is_in_mode2() });
            registers.load_otp();
        }
        if registers.activation_has(FieldRole::DrivesGlass) {
            self.refresh(step, index, None, false);
        }
    }

    fn refresh(&mut self, step: &'a Step, index: usize, window: Option<Area>, only_changes: bool) {
        let depth: usize = self.chips[index].rams.iter().map(|ram| ram.depth()).sum();
        if !self.spend(self.glass.probes.len() + depth) {
            return;
        }
        let chip = &mut self.chips[index];
        let area = window.unwrap_or_else(|| chip.active_area()).within(chip.frame());
        let mut response = Response::new(chip, &mut self.shared.luts);
        if only_changes && chip.registers.is_black_and_white() {
            response.spare_unchanged();
        }
        let was_noisy = self.glass.noise.is_some_and(|(chip, _)| usize::from(chip) == index);
        self.glass.refresh(chip, area, &response);

        self.has_handed_over |= self.handover.apply(chip, &response, area);
        (chip.is_complete, chip.is_odd) = ([false; 2], !chip.is_odd);
        if !was_noisy {
            self.refreshes[index] =
                Some(Refresh { step, registers: chip.registers.clone(), response });
        }
    }
}

fn own_window(command: &Command, data: &[u8]) -> Area {
    let [x, y, width, height] =
        FieldRole::OWN_WINDOW.map(|field| command.code(field, data).map_or(0, number));
    Area::sized((x, y), width, height)
}

//! The values in force in a chip's registers, as commands reach it.
//!
//! Everything that follows a sequence or a trace does so with this. Only the simulator has a model
//! of its own, so that each can catch the other.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Command, Field, FieldRole, Meaning, OtpWaveform, Panel, Role};

/// A register that the host has written since the last reset.
#[derive(Debug, PartialEq)]
pub struct Written<By> {
    /// A short write leaves the rest of the register alone, so this may be more than was sent.
    pub data: Vec<u8>,
    /// What sent it, such as a step.
    pub by: By,
    sent_length: usize,
    /// The longer write whose last bytes are still in force.
    earlier: Option<Rc<Self>>,
}

impl<By> Written<By> {
    /// The bytes of this write alone.
    pub fn sent(&self) -> &[u8] {
        &self.data[..self.sent_length]
    }

    /// The write that gave a field its value, or this one if none reached the field.
    pub fn of_field(&self, field: &Field) -> &Self {
        let reaches = |it: &&Self| field.pieces.iter().any(|piece| piece.byte < it.sent_length);
        std::iter::successors(Some(self), |it| it.earlier.as_deref()).find(reaches).unwrap_or(self)
    }
}

/// The registers that something has overwritten, by opcode.
pub type Lost<By> = BTreeMap<u8, Rc<Written<By>>>;

/// The registers of one chip. Each remembers what it was last written `By`.
#[derive(Clone)]
pub struct Registers<'a, By = ()> {
    pub panel: &'a Panel,
    /// 1 for the second of two controllers.
    pub chip: u8,
    written: BTreeMap<u8, Rc<Written<By>>>,
    /// A waveform has come from OTP, and with it values that are not known.
    has_loaded: bool,
    /// What put a UC81xx's partial window in use.
    pub partial_in: Option<By>,
    held: Vec<(FieldRole, u64)>,
}

impl<By: PartialEq> PartialEq for Registers<'_, By> {
    fn eq(&self, other: &Self) -> bool {
        (self.has_loaded, &self.partial_in, &self.written)
            == (other.has_loaded, &other.partial_in, &other.written)
    }
}

impl<'a, By> Registers<'a, By> {
    /// As a reset leaves them.
    pub fn new(panel: &'a Panel, chip: u8) -> Self {
        let (written, held) = Default::default();
        Self { panel, chip, written, has_loaded: false, partial_in: None, held }
    }

    /// Does all that a command does to the registers: a reset, the loads of an activation, or a
    /// write. Pixels go to no register.
    pub fn take(&mut self, opcode: u8, data: &[u8], by: By) {
        let command = self.panel.controller.command(opcode);
        match command.and_then(|command| command.role) {
            _ if command.is_some_and(|command| command.resets(data)) => _ = self.reset(),
            Some(Role::Activate) => {
                if self.activation_has(FieldRole::ReadsSensor) {
                    self.read_sensor();
                }
                if self.activation_has(FieldRole::LoadsOtp) {
                    self.load_otp();
                }
            }
            Some(Role::PartialIn) => self.partial_in = Some(by),
            Some(Role::PartialOut) => self.partial_in = None,
            Some(Role::Ram1 | Role::Ram2 | Role::PartialRam1 | Role::PartialRam2) => {}
            _ if data.is_empty() => {}
            _ => self.write(opcode, data, by),
        }
    }

    /// Stores a command's data, and does nothing else.
    pub fn write(&mut self, opcode: u8, data: &[u8], by: By) {
        let mut earlier = self.written.remove(&opcode).filter(|_| self.is_register(opcode));
        while let Some(covered) = earlier.take_if(|it| it.sent_length <= data.len()) {
            earlier = covered.earlier.clone();
        }
        let rest = earlier.as_ref().map_or(&[][..], |earlier| &earlier.data[data.len()..]);
        let written = Written { data: [data, rest].concat(), by, sent_length: data.len(), earlier };
        self.written.insert(opcode, Rc::new(written));
    }

    /// An opcode with no role and no layout may be the door to many registers.
    pub fn is_register(&self, opcode: u8) -> bool {
        let command = self.panel.controller.command(opcode);
        command.is_some_and(|command| command.role.is_some() || !command.layout.rows.is_empty())
    }

    pub fn reset(&mut self) -> Lost<By> {
        (self.has_loaded, self.partial_in) = (false, None);
        std::mem::take(&mut self.written)
    }

    /// A reading of the sensor replaces the host's temperature.
    pub fn read_sensor(&mut self) -> Lost<By> {
        self.forget(|command| command.role == Some(Role::WriteTemperature))
    }

    /// A waveform from OTP replaces the host's, and the voltages that go with it.
    pub fn load_otp(&mut self) -> Lost<By> {
        self.has_loaded = true;
        self.forget(Command::is_loaded_from_otp)
    }

    pub fn forget(&mut self, is_lost: impl Fn(&Command) -> bool) -> Lost<By> {
        let is_lost = |it: &(u8, _)| self.panel.controller.command(it.0).is_some_and(&is_lost);
        let (lost, kept) = std::mem::take(&mut self.written).into_iter().partition(is_lost);
        self.written = kept;
        lost
    }

    /// Holds a field at a code whatever is sent, to see what that would change.
    pub fn hold(&mut self, field: FieldRole, code: u64) {
        self.held.push((field, code));
    }

    pub fn command(&self, role: Role) -> Option<&'a Command> {
        self.panel.controller.command_of_chip(role, self.chip)
    }

    pub fn field(&self, role: FieldRole) -> Option<(&'a Command, &'a Field)> {
        self.panel.controller.field_of_chip(role, self.chip)
    }

    /// Every register that the host has written, by opcode.
    pub fn all(&self) -> impl Iterator<Item = (u8, &Written<By>)> {
        self.written.iter().map(|(opcode, written)| (*opcode, &**written))
    }

    /// The registers of the LUT that the host has sent.
    pub fn lut(&self) -> impl Iterator<Item = (&'a Command, &Written<By>)> {
        let controller = &self.panel.controller;
        let known = self.all().filter_map(|(opcode, it)| Some((controller.command(opcode)?, it)));
        known.filter(|(command, _)| command.role == Some(Role::Waveform))
    }

    pub fn at_opcode(&self, opcode: u8) -> Option<&Written<By>> {
        self.written.get(&opcode).map(Rc::as_ref)
    }

    pub fn written(&self, role: Role) -> Option<&Written<By>> {
        self.at_opcode(self.command(role)?.opcode)
    }

    /// What the controller's file calls a field.
    pub fn name_of(&self, role: FieldRole) -> &'a str {
        self.field(role).map_or(role.usual_name(), |(_, field)| &field.name)
    }

    /// What set a field, or else what last wrote its register.
    pub fn setter(&self, role: FieldRole) -> Option<&By> {
        let (command, field) = self.field(role)?;
        Some(&self.at_opcode(command.opcode)?.of_field(field).by)
    }

    /// A field's code as the host sent it.
    pub fn sent(&self, role: FieldRole) -> Option<u64> {
        let (command, field) = self.field(role)?;
        field.extract(&self.at_opcode(command.opcode)?.data)
    }

    /// The same, or else as the description says that the panel's OTP sets it.
    pub fn given(&self, role: FieldRole) -> Option<u64> {
        let (command, field) = self.field(role)?;
        self.given_field(command, field)
    }

    /// The same, or else as a reset leaves it.
    pub fn code(&self, role: FieldRole) -> Option<u64> {
        self.given(role).or_else(|| self.field(role)?.1.default)
    }

    /// The same, unless OTP may have replaced the reset value with one that is not known.
    pub fn known(&self, role: FieldRole) -> Option<u64> {
        let (command, field) = self.field(role)?;
        self.known_field(command, field)
    }

    /// [`Self::known`], for a field that may have no role.
    pub fn known_field(&self, command: &Command, field: &Field) -> Option<u64> {
        let is_from_otp = self.has_loaded && command.otp_loads
            || self.panel.glass.otp_supplies.contains(&command.opcode);
        self.given_field(command, field).or(field.default.filter(|_| !is_from_otp))
    }

    fn given_field(&self, command: &Command, field: &Field) -> Option<u64> {
        let held = self.held.iter().find(|held| Some(held.0) == field.role).map(|held| held.1);
        held.or_else(|| field.extract(&self.at_opcode(command.opcode)?.data))
            .or_else(|| field.extract(self.panel.glass.default_of(command.opcode)?))
    }

    /// What [`Self::code`] stands for.
    pub fn meaning(&self, role: FieldRole) -> Option<Meaning<'a>> {
        Some(self.field(role)?.1.meaning(self.code(role)?))
    }

    pub fn is_set(&self, role: FieldRole) -> bool {
        self.code(role) == Some(1)
    }

    pub fn is_clear(&self, role: FieldRole) -> bool {
        self.code(role) == Some(0)
    }

    /// Whether an SSD16xx's next activation has this option. Its reset value has them all.
    pub fn activation_has(&self, option: FieldRole) -> bool {
        !self.is_clear(option)
    }

    /// Whether a command starts a refresh: by itself, or as an activation with that option.
    pub fn drives_glass(&self, opcode: u8, data: &[u8]) -> bool {
        self.panel.controller.command(opcode).is_some_and(|command| {
            command.refreshes(data)
                || command.role == Some(Role::Activate)
                    && self.activation_has(FieldRole::DrivesGlass)
        })
    }

    /// The options' reset value has that bit too, yet drivers that leave it get a full refresh.
    pub fn is_in_mode2(&self) -> bool {
        self.given(FieldRole::SecondMode) == Some(1)
    }

    /// The entry of the glass's `otp` that they select.
    pub fn otp_entry(&self) -> Option<&'a OtpWaveform> {
        let is_in_force = |(opcode, data): &(u8, Vec<u8>)| {
            self.at_opcode(*opcode).is_some_and(|written| written.data.starts_with(data))
        };
        self.panel.glass.otp.iter().find(|entry| entry.when.iter().all(is_in_force))
    }

    /// Whether a UC81xx's partial window is in use.
    pub fn is_in_window(&self) -> bool {
        self.given(FieldRole::WindowOn).map_or(self.partial_in.is_some(), |on| on == 1)
    }

    /// The width and height of that window.
    pub fn window_size(&self) -> Option<(u64, u64)> {
        let [left, right, top, bottom] = FieldRole::PARTIAL_WINDOW.map(|edge| self.sent(edge));
        Some((right?.abs_diff(left?) + 1, bottom?.abs_diff(top?) + 1))
    }

    /// Whether a UC81xx takes its RAMs as the old and the new picture. Left alone, it suits the glass.
    pub fn is_black_and_white(&self) -> bool {
        self.given(FieldRole::TwoInks)
            .map_or_else(|| self.panel.colour_ink().is_none(), |bit| bit == 1)
    }

    /// Whether the RAMs that have been filled make a frame, so that a data stop starts a refresh.
    pub fn is_whole_frame(&self, [first, second]: [bool; 2]) -> bool {
        match self.command(Role::Ram2) {
            Some(_) => second && (first || self.is_black_and_white()),
            None => first,
        }
    }
}

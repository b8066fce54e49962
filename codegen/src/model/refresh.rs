//! The place in a refresh where settings take effect: after any OTP load, before the drive.

use std::time::Duration;

use super::FieldRole::{
    DrivesGlass, LoadsOtp, ReadsSensor, StartsClock, StartsSupplies, StopsSupplies,
};
use super::{Action, BusyState, FieldRole, Mode, Panel, Registers, Role, Step, Transfer, Wait};

/// The deadline of a load that is split off from its refresh. No datasheet rates one.
const LOAD_TIMEOUT: Duration = Duration::from_secs(1);

impl Panel {
    /// A mode's `refresh` steps before and after that place.
    ///
    /// An SSD16xx update that loads and displays at once becomes two, as F7 becomes B1 and C7.
    pub fn split_refresh(&self, mode: &Mode) -> (Vec<Step>, Vec<Step>) {
        let mut registers = Registers::new(self, 0);
        for step in [&mode.init, &mode.setup, &mode.write]
            .into_iter()
            .flat_map(|stage| Step::flatten(stage))
        {
            registers.starts_refresh(step);
        }
        let holds_start = |step: &Step| {
            Step::flatten(std::slice::from_ref(step))
                .into_iter()
                .any(|step| registers.starts_refresh(step))
        };
        let start = mode.refresh.iter().position(holds_start).unwrap_or(0);
        let (mut before, mut after) =
            (mode.refresh[..start].to_vec(), mode.refresh[start..].to_vec());

        let activation =
            after.first().filter(|step| self.role_of(step) == Some(Role::Activate)).cloned();
        if let Some((activation, command)) = activation.zip(registers.command(Role::UpdateOptions))
            && let options = registers.at_opcode(command.opcode)
            && let options = options.map_or(command.layout.reset_bytes(), |it| it.data.clone())
            && command.code(LoadsOtp, &options) == Some(1)
        {
            let options_with = |changes: &[(FieldRole, u64)]| {
                let mut data = options.clone();
                for (role, code) in changes {
                    command.layout.field_for(*role).inspect(|it| it.insert(*code, &mut data));
                }
                Action::Send(Transfer { opcode: command.opcode, data, ..Transfer::default() })
            };
            let plain = |action: Action| Step {
                action,
                chips: activation.chips,
                note: String::new(),
                waivers: Vec::new(),
                span: activation.span,
            };
            // The load may stop the clock, so the drive starts it again.
            let drive = options_with(&[(StartsClock, 1), (ReadsSensor, 0), (LoadsOtp, 0)]);
            let written = before.pop_if(|step| self.role_of(step) == Some(Role::UpdateOptions));
            after.insert(0, Step { action: drive.clone(), ..written.unwrap_or(plain(drive)) });

            let load = options_with(&[
                (StartsClock, 1),
                (StartsSupplies, 0),
                (DrivesGlass, 0),
                (StopsSupplies, 0),
            ]);
            let wait = Wait {
                timeout: LOAD_TIMEOUT,
                until: BusyState::Idle,
                poll: None,
                pause: LOAD_TIMEOUT,
            };
            before.extend([load, activation.action.clone(), Action::Wait(wait)].map(plain));
        }
        (before, after)
    }

    /// The role of the command that a step sends.
    pub fn role_of(&self, step: &Step) -> Option<Role> {
        self.controller.role(step.sent()?.opcode)
    }
}

impl Registers<'_> {
    /// Takes the next step of a sequence, and tells whether it starts to drive the glass.
    pub fn starts_refresh(&mut self, step: &Step) -> bool {
        match &step.action {
            Action::Reset { .. } => _ = self.reset(),
            Action::Send(sent) => {
                self.take(sent.opcode, &sent.data, ());
                return self.drives_glass(sent.opcode, &sent.data);
            }
            _ => {}
        }
        false
    }
}

//! The place in a refresh where settings take effect: after any OTP load, before the drive.

use std::time::Duration;

use super::{Action, BusyState, Command, Mode, Panel, Role, Step, Transfer, Wait};

/// The deadline of a load that is split off from its refresh. No datasheet rates one.
const LOAD_TIMEOUT: Duration = Duration::from_secs(1);

impl Panel {
    /// A mode's `refresh` steps before and after that place.
    ///
    /// An SSD16xx update that loads and displays at once becomes two, as F7 becomes B1 and C7.
    pub fn split_refresh(&self, mode: &Mode) -> (Vec<Step>, Vec<Step>) {
        let mut tracker = RefreshTracker::new(self);
        for step in [&mode.init, &mode.setup, &mode.write]
            .into_iter()
            .flat_map(|stage| Step::flatten(stage))
        {
            tracker.starts_refresh(step);
        }
        let holds_start = |step: &Step| {
            Step::flatten(std::slice::from_ref(step))
                .into_iter()
                .any(|step| tracker.starts_refresh(step))
        };
        let start = mode.refresh.iter().position(holds_start).unwrap_or(0);
        let (mut before, mut after) =
            (mode.refresh[..start].to_vec(), mode.refresh[start..].to_vec());

        let activation =
            after.first().filter(|step| self.role_of(step) == Some(Role::Activate)).cloned();
        if let (Some(activation), Some(options)) = (activation, tracker.options)
            && options.has("load_waveform")
        {
            let plain = |action: Action| Step {
                action,
                chips: activation.chips,
                note: String::new(),
                waivers: Vec::new(),
                span: activation.span,
            };
            // The load may stop the clock, so the drive starts it again.
            let drive =
                options.with(&[("clock_on", 1), ("load_temperature", 0), ("load_waveform", 0)]);
            let written = before.pop_if(|step| self.role_of(step) == Some(Role::UpdateOptions));
            after.insert(0, Step { action: drive.clone(), ..written.unwrap_or(plain(drive)) });

            let load = options.with(&[
                ("clock_on", 1),
                ("analog_on", 0),
                ("display", 0),
                ("analog_off", 0),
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

    fn role_of(&self, step: &Step) -> Option<Role> {
        let Action::Send(transfer) = &step.action else { return None };
        self.controller.role(transfer.opcode)
    }
}

/// Follows a sequence, to tell which of its steps start to drive the glass.
#[derive(Clone)]
pub struct RefreshTracker<'a> {
    panel: &'a Panel,
    options: Option<Options<'a>>,
}

impl<'a> RefreshTracker<'a> {
    pub fn new(panel: &'a Panel) -> Self {
        Self { panel, options: Options::at_reset(panel) }
    }

    /// Takes the next step.
    pub fn starts_refresh(&mut self, step: &Step) -> bool {
        if let Action::Send(sent) = &step.action
            && let Some(command) = self.panel.controller.command(sent.opcode)
            && command.refreshes(&sent.data)
        {
            return true;
        }
        match (self.panel.role_of(step), &step.action, &mut self.options) {
            (Some(Role::Activate), _, options) => {
                return options.as_ref().is_none_or(|options| options.has("display"));
            }
            (Some(Role::UpdateOptions), Action::Send(sent), Some(options)) => {
                options.data.clone_from(&sent.data)
            }
            (Some(Role::SoftReset), ..) | (_, Action::Reset { .. }, _) => {
                *self = Self::new(self.panel)
            }
            _ => {}
        }
        false
    }
}

/// What the next activation of an SSD16xx does.
#[derive(Clone)]
struct Options<'a> {
    command: &'a Command,
    data: Vec<u8>,
}

impl<'a> Options<'a> {
    fn at_reset(panel: &'a Panel) -> Option<Self> {
        let command = panel.controller.command_for(Role::UpdateOptions)?;
        Some(Self { command, data: command.layout.reset_bytes() })
    }

    fn has(&self, field: &str) -> bool {
        self.command.code(field, &self.data) == Some(1)
    }

    fn with(&self, changes: &[(&str, u64)]) -> Action {
        let mut data = self.data.clone();
        for (name, code) in changes {
            if let Some(field) = self.command.layout.field(name) {
                field.insert(*code, &mut data);
            }
        }
        Action::Send(Transfer { opcode: self.command.opcode, data, ..Transfer::default() })
    }
}

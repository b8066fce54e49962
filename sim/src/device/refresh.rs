//! A refresh: the same in both families once each chip has said how it drives the glass.

use std::time::Duration;

use inkspec_codegen::model::{FieldRole, Panel, Role};

use super::commands::{BRIEF, addressed};
use super::{Chip, Device, Job};
use crate::MisuseKind;
use crate::glass::{Drive, Handover, Wiring};
use crate::history::{ChipState, MOST_REFRESHES, Refresh};
use crate::misuse::MisuseLog;

/// The times of a panel that rates none. They are short, so that no honest deadline is missed.
const UNRATED_FULL: Duration = Duration::from_secs(1);
const UNRATED_PARTIAL: Duration = Duration::from_millis(300);

/// A frame of a host waveform, at the usual 50 Hz.
const FRAME: Duration = Duration::from_millis(20);

impl Device {
    /// Starts to drive the glass from the RAM of each chip in `targets`.
    pub(super) fn refresh(
        &mut self,
        targets: u8,
        job: Job,
        plan: impl Fn(&Chip, Option<Handover>, &mut MisuseLog) -> Drive,
    ) {
        self.end_job_early();
        let stopped = addressed(&mut self.chips, targets).find_map(|chip| chip.stopped_supply());
        if let Some(cause) =
            stopped.or((!self.supplies_on).then_some("the high-voltage supplies off"))
        {
            let message = format!("a refresh starts with {cause}, and shows nothing");
            self.log.report(MisuseKind::RefreshWithoutPower, message);
            return self.start(BRIEF, job);
        }
        let mut picture = self.picture.clone();
        let mut time = BRIEF;
        let history = self.history.as_mut().filter(|kept| kept.len() < MOST_REFRESHES);
        let mut states = Vec::new();
        for chip in addressed(&mut self.chips, targets) {
            let mut drive = plan(chip, self.settings.handover, &mut self.log);
            drive.area = drive.area.within(&chip.extent());
            time = time.max(duration(&self.panel, &drive));
            if history.is_some() {
                states.push(chip.state(&drive));
            }
            let wiring = Wiring::new(&self.panel, chip.index, &drive);
            chip.check_ram(&drive, &wiring, &mut self.log);
            // Working drivers start with a differential update of RAM that they never wrote.
            let old = 1 - drive.new_ram;
            if chip.rams[old].is_untouched() {
                drive.response = drive.response.regardless_of(old);
            }
            wiring.paint(&chip.rams, &drive.response, &mut picture, &mut self.log);
            chip.hand_over(&drive);
        }
        if let Some(history) = history {
            let (position, line) = (self.log.place.position, self.log.place.line);
            history.push(Refresh { position, line, chips: states, picture: picture.clone() });
        }
        self.refreshes += 1;
        let name = "a refresh".into();
        self.start(time, Job { name, picture: Some(picture), deaf: true, ..job });
    }
}

impl Chip {
    /// A setting that keeps a supply from starting. No panel's cable brings one in from outside.
    fn stopped_supply(&self) -> Option<&'static str> {
        let switches = [
            (FieldRole::BoosterOn, "the booster off"),
            (FieldRole::OwnSourceSupply, "the chip's own source supplies off"),
            (FieldRole::OwnGateSupply, "the chip's own gate supplies off"),
        ];
        let is_off = |field| self.registers.number_unless_otp(field) == Some(0);
        switches.into_iter().find(|switch| is_off(switch.0)).map(|switch| switch.1)
    }

    fn state(&self, drive: &Drive) -> ChipState {
        ChipState {
            registers: self.registers.all(),
            otp_load: self.otp_load.clone(),
            host_waveform: drive.response.is_from_host,
            inks: drive.response.inks.clone(),
            differential: drive.response.is_differential(),
            uses_ram: [0, 1].map(|ram| drive.response.depends_on(ram)),
            rams: self.rams.clone(),
            area: drive.area.clone(),
        }
    }

    fn check_ram(&self, drive: &Drive, wiring: &Wiring, log: &mut MisuseLog) {
        for (ram, role) in [Role::Ram1, Role::Ram2].into_iter().enumerate() {
            if drive.response.depends_on(ram) && !self.rams[ram].is_known(&wiring.shown) {
                let name = match self.registers.command(role) {
                    Some(command) => format!("RAM {:02X}", command.opcode),
                    None => "the old image".into(),
                };
                let message = format!("a refresh reads {name} where it is unwritten or lost");
                log.report(MisuseKind::UnwrittenRam, message);
            }
        }
    }

    fn hand_over(&mut self, drive: &Drive) {
        let [first, second] = &mut self.rams;
        match drive.handover {
            // A chip that packs its pixels has no old image.
            _ if first.bits() > 1 => {}
            Handover::Swap => std::mem::swap(first, second),
            Handover::Copy if drive.new_ram == 0 => second.copy_from(first, &drive.area),
            Handover::Copy => first.copy_from(second, &drive.area),
            Handover::Neither => {}
        }
        self.has_whole_frame = [false; 2];
        self.odd_refresh ^= true;
    }
}

/// The panel's rating for this kind of refresh, or less if a host waveform is shorter.
fn duration(panel: &Panel, drive: &Drive) -> Duration {
    let rated = |name| {
        let rating = panel.rating(name)?;
        rating.typical.or(rating.min).or(rating.max)?.duration()
    };
    let full = rated("full_refresh");
    let unrated = |time: Duration| full.map_or(time, |full| full.min(time));
    let time = match &drive.response {
        response if response.is_differential() => {
            rated("partial_refresh").unwrap_or(unrated(UNRATED_PARTIAL))
        }
        response if response.has_greys() => rated("gray4_refresh").unwrap_or(unrated(UNRATED_FULL)),
        _ if drive.forces_temperature => rated("fast_refresh").unwrap_or(unrated(UNRATED_FULL)),
        _ => full.unwrap_or(UNRATED_FULL),
    };
    drive.response.frames.map_or(time, |frames| time.min(FRAME.saturating_mul(frames)))
}

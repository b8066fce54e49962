//! What a file of format 1 may count on, though the catalogue has changed since the first release.

use std::time::Duration;

use super::sequence::Expander;
use crate::model::{Family, Quantity, Role};
use crate::syntax::{File, Int};

/// Sequences that the catalogue's panels run, and that the first release did not have. A file of
/// format 1 may have one of these names for a purpose of its own, or lack it.
pub const NEWER_SEQUENCES: [&str; 7] = [
    "after_pick",
    "enter_bw_window",
    "partial_settings",
    "redraw_old",
    "refresh_unwindowed",
    "slow_wake",
    "window_own_gates",
];

/// How long reset was low, by the id of each file that now has a shorter pulse.
const RELEASED_PULSES: [(&str, Duration); 6] = [
    ("gdem0397f81", Duration::from_millis(10)),
    ("gdew0583z83", Duration::from_millis(2)),
    ("gdey0579t93", Duration::from_millis(2)),
    ("gdey0579z93", Duration::from_millis(2)),
    ("ssd1682", Duration::from_millis(10)),
    ("waveshare-1in54c", Duration::from_millis(2)),
];

/// The pause after a UC81xx's reset.
const RELEASED_SETTLE: Duration = Duration::from_millis(20);

/// The newer sequences of a family's base file, to lie under an older controller with its own base.
pub fn newer_sequences(base: &File) -> File {
    let mut sequences = base.sequences.clone();
    sequences.retain(|name, _| NEWER_SEQUENCES.contains(&name.as_str()));
    File { format: Some(Int(2)), sequences, ..File::default() }
}

impl Expander<'_> {
    /// Whether a panel of format 1 inherits the current step from a newer file.
    pub fn inherits_newer_step(&self) -> bool {
        self.panel.format < 2 && self.newer_home().is_some()
    }

    /// The times of a reset pulse. Each is the released one where only that meets the panel's rating.
    pub fn pulse_to_rating(&self, low: Duration, settle: Duration) -> (Duration, Duration) {
        let Some(home) = self.newer_home().filter(|_| self.panel.format < 2) else {
            return (low, settle);
        };
        let to_rating = |given: Duration, released: Option<Duration>, rating: &str| {
            let least = self.panel.rating(rating).and_then(|rating| rating.least());
            let is_needed = |released: &Duration| {
                least.is_some_and(|least| {
                    Quantity::from(given) < least && least <= Quantity::from(*released)
                })
            };
            released.filter(is_needed).unwrap_or(given)
        };
        let pulse = RELEASED_PULSES.iter().find(|(id, _)| *id == home.id).map(|(_, low)| *low);
        let pause = (self.panel.controller.family == Family::Uc81xx).then_some(RELEASED_SETTLE);
        (to_rating(low, pulse, "reset_low"), to_rating(settle, pause, "reset_settle"))
    }

    /// Whether a newer sequence sets a field that the older panel's chip lacks. The list that it
    /// replaces is then the released one.
    pub fn is_too_new(&self, sequence: &str) -> bool {
        let window = self.panel.controller.command_for(Role::PartialWindow);
        sequence == "window_own_gates"
            && self.inherits_newer_step()
            && window.is_none_or(|command| command.layout.field("scan_all").is_none())
    }
}

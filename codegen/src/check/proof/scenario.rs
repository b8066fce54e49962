//! The runs of updates that a driver can make of a mode.

use std::rc::Rc;

use super::area::{Area, place_of};
use super::chip::{Chip, Trial};
use super::glass::Glass;
use super::handover::Handover;
use super::machine::{Bus, Cases, Machine, Refresh, Shared, Stray};
use super::verdict::{Verdict, verdict};
use crate::diagnostic::Span;
use crate::model::{Action, Mode, ModeKind, Panel, Plane, Step};

/// Past this many ways to combine the cases of `read` steps, each case is taken only once.
const MOST_COMBINATIONS: usize = 32;

#[derive(Clone)]
pub struct Scenario<'a> {
    pub panel: &'a Panel,
    pub mode: &'a Mode,
    /// The mode that left RAM ready, so that `restore` is skipped.
    pub earlier: Option<&'a Mode>,
    pub handover: Handover,
    cases: Rc<Cases>,
    is_odd: bool,
}

/// A wrong picture, and the refresh that left it.
pub struct Fault<'a> {
    /// How many updates before it came out right.
    pub update: usize,
    pub verdict: Verdict,
    pub refresh: Option<Refresh<'a>>,
}

pub struct Outcome<'a> {
    pub fault: Option<Fault<'a>>,
    pub stray: Option<Stray<'a>>,
    pub has_handed_over: bool,
}

impl<'a> Scenario<'a> {
    /// Every scenario of a mode, with the first handover.
    pub fn all(panel: &'a Panel, mode: &'a Mode) -> Vec<Self> {
        let steps = mode.all_steps();
        let alternates = mode.alternates();
        let ready = panel.modes.iter().filter(|earlier| leaves_ready(panel, earlier, mode));
        let combinations: Vec<Rc<Cases>> = combinations(&steps).into_iter().map(Rc::new).collect();
        let mut all = Vec::new();
        for earlier in [None].into_iter().chain(ready.map(Some)) {
            for cases in &combinations {
                for is_odd in [false, true].into_iter().take(1 + usize::from(alternates)) {
                    let (handover, cases) = (Handover::Neither, Rc::clone(cases));
                    all.push(Self { panel, mode, earlier, handover, cases, is_odd });
                }
            }
        }
        all
    }

    pub fn play(&self, trials: &[Trial], shared: &mut Shared) -> Outcome<'a> {
        let (panel, areas) = (self.panel, self.areas());
        let chips = 0..panel.chips.len().max(1) as u8;
        let mut machine = Machine {
            panel,
            chips: chips.map(|index| Chip::new(panel, index, trials)).collect(),
            glass: Glass::new(panel, self.mode, &areas),
            handover: self.handover,
            cases: &self.cases,
            is_odd: self.is_odd,
            shared,
            bus: Bus::default(),
            refreshes: [None, None],
            stray: None,
            has_handed_over: false,
        };
        let fault = self.updates(&mut machine, &areas).filter(|_| machine.shared.fuel > 0);
        Outcome { fault, stray: machine.stray, has_handed_over: machine.has_handed_over }
    }

    /// What the updates change. A partial mode comes back to its first window, where a RAM that
    /// has fallen behind then shows. With two chips, one window spans both.
    fn areas(&self) -> Vec<Area> {
        let whole = Area::whole(self.panel);
        let near = Area::sized((8.min(whole.right & !7), 3.min(whole.bottom)), 16, 5).within(whole);
        let far = Area { left: whole.right & !7, top: (whole.bottom - 1).max(0), ..whole };
        let seam = self.panel.chips.first().map(|chip| i32::from(*chip.columns.end()));
        let across = seam.map(|x| {
            let left = (place_of(self.panel, (x, 0)).0 & !7) - 16;
            Area { left, right: left + 39, ..near }.within(whole)
        });
        match (self.mode.kind, self.mode.windowed) {
            (ModeKind::Partial, true) => {
                let windows = [near, far].into_iter().chain(across);
                windows.clone().chain(windows).collect()
            }
            (ModeKind::Partial, false) => vec![whole; 3],
            _ => vec![whole],
        }
    }

    fn updates(&self, machine: &mut Machine<'a, '_>, areas: &[Area]) -> Option<Fault<'a>> {
        let (mode, whole) = (self.mode, Area::whole(self.panel));
        if let Some(earlier) = self.earlier {
            let is_partial = earlier.kind == ModeKind::Partial;
            let update = if is_partial {
                [&earlier.restore[..], &[]]
            } else {
                [&earlier.write[..], &earlier.refresh]
            };
            for steps in [&earlier.init[..], &earlier.setup, update[0], update[1], &earlier.sleep] {
                machine.run(steps, (0, whole));
            }
            machine.glass.restart();
        }

        // The updates make a burst. Where RAM outlasts sleep, the last comes after a sleep.
        for (index, area) in areas.iter().copied().enumerate() {
            machine.glass.draw(area);
            let picture = index + 1;
            let sleeps = index > 0 && picture == areas.len() && self.panel.keeps_ram_in_sleep;
            if sleeps {
                machine.run(&mode.sleep, (index, whole));
            }
            if index == 0 || sleeps {
                machine.run(&mode.init, (picture, whole));
                machine.run(&mode.setup, (picture, whole));
            }
            if index == 0 && self.earlier.is_none() {
                machine.run(&mode.restore, (0, whole));
            }
            machine.run(&mode.write, (picture, area));
            machine.run(&mode.refresh, (picture, area));
            if let Some(verdict) = verdict(self.panel, &machine.glass) {
                let refresh = machine.refreshes[usize::from(verdict.chip)].take();
                return Some(Fault { update: index, verdict, refresh });
            }
            machine.run(&mode.sync, (picture, area));
            machine.is_odd ^= true;
            // After another mode, only the first update differs from those of a burst.
            if self.earlier.is_some() {
                break;
            }
        }
        None
    }
}

/// Whether the driver takes RAM to be as `restore` would leave it, once `earlier` has run.
fn leaves_ready(panel: &Panel, earlier: &Mode, mode: &Mode) -> bool {
    let left = match earlier.kind {
        ModeKind::Partial => Step::planes(&earlier.restore),
        _ if earlier.inks.len() == panel.inks.len() && mode.inks.len() == panel.inks.len() => {
            earlier.planes()
        }
        _ => return false,
    };
    let is_left = |needed: &&Plane| {
        let place = |it: &Plane| (panel.controller.ram_opcode(it.opcode), it.columns.clone());
        let last = left.iter().rfind(|it| place(it) == place(needed));
        last.is_some_and(|last| panel.inks.iter().all(|ink| last.code(*ink) == needed.code(*ink)))
    };
    panel.keeps_ram_in_sleep
        && mode.kind == ModeKind::Partial
        && Step::planes(&mode.restore).iter().all(is_left)
}

/// The ways to choose a case for each `read` step.
fn combinations(steps: &[&Step]) -> Vec<Cases> {
    let count = |step: &&Step| match &step.action {
        Action::Read(read) if !read.cases.is_empty() => Some((step.span, read.cases.len())),
        _ => None,
    };
    let counts: Cases = steps.iter().filter_map(count).collect();
    let product = counts.values().try_fold(1, |product: usize, count| product.checked_mul(*count));
    let all = product.filter(|product| *product <= MOST_COMBINATIONS);
    let combination = |mut number: usize| {
        let case = |(span, count): (&Span, &usize)| {
            let case = number % count;
            number /= if all.is_some() { *count } else { 1 };
            (*span, case)
        };
        counts.iter().map(case).collect()
    };
    let most_cases = counts.values().copied().max().unwrap_or(1);
    (0..all.unwrap_or(most_cases)).map(combination).collect()
}

//! Saying what is wrong with a picture, where that comes from, and both ways to mend it.

use super::blame::Charge;
use super::chip::Trial;
use super::glass::BadRam;
use super::handover::Handover;
use super::machine::Refresh;
use super::scenario::Scenario;
use super::stray::addressing;
use super::verdict::Verdict;
use crate::check::findings::{Findings, Place};
use crate::diagnostic::{Rule, Span};
use crate::model::{Action, FieldRole, Meaning, ModeKind, Role, Step};
use crate::picture::{Flaw, Flaws};

/// The cause of some flaws, which reads on from a colon, and the fix.
struct Account<'a> {
    cause: String,
    help: String,
    places: Vec<Place<'a>>,
}

/// `blamed` holds the fields of steps that other modes have been charged for already.
pub fn report(
    scenario: &Scenario,
    charge: Charge,
    blamed: &mut Vec<(Option<Span>, FieldRole)>,
    findings: &mut Findings,
) {
    let (mode, Charge { fault, remedy }) = (scenario.mode, charge);
    let flaws = Flaws(fault.verdict.flaws.clone());
    let Some(refresh) = &fault.refresh else {
        let message = format!("{flaws}: mode `{}` never refreshes a chip", mode.name);
        let error = Rule::WrongPicture.at(mode.span, message).strict();
        return findings.add(error.help("send the refresh command to both chips"));
    };
    if let Some(Trial { field, .. }) = remedy {
        let culprit = (refresh.registers.setter(field).map(|step| step.span), field);
        if blamed.contains(&culprit) {
            return;
        }
        blamed.push(culprit);
    }
    let by_field = remedy.and_then(|remedy| of_field(scenario, refresh, remedy));
    let mut account =
        by_field.unwrap_or_else(|| of_steps(scenario, refresh, &flaws.0, &fault.verdict));
    if is_differential_in_vain(scenario, refresh, &flaws.0) {
        let (name, kind) = (&mode.name, mode.kind);
        account.cause = format!(
            "mode `{name}` is a {kind} refresh that is differential, since {}",
            account.cause
        );
    }
    let label = format!("mode `{}` refreshes here", mode.name);
    account.places.push(Place::new(refresh.step, label));
    let error = Rule::WrongPicture.at(mode.span, format!("{flaws}: {}", account.cause));
    findings.among(account.places, error.strict().help(account.help));
}

fn is_differential_in_vain(scenario: &Scenario, refresh: &Refresh, flaws: &[Flaw]) -> bool {
    let is_whole = scenario.mode.kind != ModeKind::Partial;
    is_whole && refresh.response.is_differential() && flaws.contains(&Flaw::Stale)
}

fn of_field<'a>(
    scenario: &Scenario<'a>,
    refresh: &Refresh<'a>,
    remedy: Trial,
) -> Option<Account<'a>> {
    let (registers, Trial { field: role, code, .. }) = (&refresh.registers, remedy);
    let (command, field) = registers.field(role)?;
    let (name, present) = (&field.name, registers.code(role)?);
    let spelt = |code| match field.meaning(code) {
        Meaning::Named(name) => format!("\"{name}\""),
        other => other.to_string(),
    };

    let mut cause = format!("`{}.{name}` is {}", command.name, spelt(present));
    let mut places = Place::of_setting(registers, role);
    let change = if places.is_empty() {
        cause += ", as a reset leaves it";
        format!("send `{}` with `{name} = {}`", command.name, spelt(code))
    } else {
        format!("set `{name} = {}`", spelt(code))
    };
    let glass = &scenario.panel.glass;
    let wired = |key: &str, value: String| {
        format!(
            "if the glass is wired for this setting, describe it with `{key} = {value}` in `[glass]`"
        )
    };
    let description = match role {
        FieldRole::GatesBackward | FieldRole::GatesForward => wired("reverse_gates", (!glass.reverse_gates).to_string()),
        FieldRole::SourcesForward => wired("reverse_sources", (!glass.reverse_sources).to_string()),
        FieldRole::InterlacedGates => wired("interlaced_gates", (present == 1).to_string()),
        FieldRole::SwappedGates => wired("swapped_gates", (present == 1).to_string()),
        FieldRole::FirstGate => wired("first_gate", present.to_string()),
        FieldRole::FirstSource => wired("first_source", present.to_string()),
        FieldRole::SkipsSources => "describe where the glass starts with `x_offset` and `x_offset_without_shift` in `[panel]`".into(),
        FieldRole::TwoDataLines => "remove the step: the driver and the connector have one data line".into(),
        FieldRole::SecondMode if refresh.response.lut.is_none() => "if the panel's OTP holds another waveform for mode 2, describe it with `otp` in `[glass]`".into(),
        _ => {
            places.extend(sources_of_ink(scenario, refresh));
            let lut = if refresh.response.lut.is_some() { ", and check the order of the LUT's rows" } else { "" };
            format!("describe the panel with `codes` that suit this setting in {}{lut}", planes(scenario))
        }
    };
    Some(Account { cause, help: format!("{change}; or {description}"), places })
}

/// For flaws that no one field mends.
fn of_steps<'a>(
    scenario: &Scenario<'a>,
    refresh: &Refresh<'a>,
    flaws: &[Flaw],
    verdict: &Verdict,
) -> Account<'a> {
    let (mode, registers) = (scenario.mode, &refresh.registers);
    let account = |cause: &str, help: &str, places| Account {
        cause: cause.into(),
        help: help.into(),
        places,
    };
    let is_partial = mode.kind == ModeKind::Partial;
    let last_of = |steps: &'a [Step], label: &str| {
        Vec::from_iter(steps.last().map(|it| Place::new(it, label)))
    };
    let is_of_place = |flaw: &Flaw| {
        !matches!(
            flaw,
            Flaw::Negative
                | Flaw::Exchanged(..)
                | Flaw::Recoloured(_)
                | Flaw::Blank(_)
                | Flaw::Stale
        )
    };
    match verdict.bad_ram {
        Some(BadRam::Unwritten(ram)) => {
            let name = registers
                .command([Role::Ram1, Role::Ram2][ram])
                .map(|it| format!("the RAM of `{}`", it.name));
            let name = name.unwrap_or("the old picture".into());
            let stage = if is_partial { "restore" } else { "write" };
            Account {
                cause: format!("the refresh reads {name} where that is unwritten or lost"),
                help: format!(
                    "write all of it in `{stage}`, after the last reset; or choose a waveform that does not read it"
                ),
                places: last_of(
                    if is_partial { &mode.restore } else { &mode.write },
                    "this leaves some of it out",
                ),
            }
        }
        Some(BadRam::Outdated) if flaws == [Flaw::Stale] => {
            let cause = match scenario.handover {
                Handover::Neither => "RAM still holds an earlier picture at the next update",
                Handover::Swap => {
                    "on a chip that swaps its RAMs, one holds an earlier picture at the next update"
                }
                Handover::Copy => {
                    "on a chip that copies its RAM, one holds an earlier picture at the next update"
                }
            };
            account(
                cause,
                "write the window to both RAMs in `sync`",
                last_of(&mode.sync, "`sync` ends here"),
            )
        }
        // Stored files waive this at a step that addresses RAM, so those stay among its places.
        None | Some(BadRam::Outdated) if verdict.has_noise && flaws.iter().any(is_of_place) => {
            account(
                "a refresh before the update reads RAM that is unwritten or lost",
                "give that refresh a waveform that does not read the old picture, or write all of RAM first",
                addressing(registers),
            )
        }
        _ if flaws.iter().any(is_of_place) => account(
            "the window and the counters do not fit the pixels that are sent",
            "set them from `x_start`, `x_end`, `y_start` and `y_end` before each plane; or correct the size and offsets in `[panel]`, and the planes' `bits`",
            addressing(registers),
        ),
        _ => {
            let origin =
                if refresh.response.lut.is_some() { "the LUT" } else { "the waveform in OTP" };
            let (cause, change) = match (flaws.contains(&Flaw::Stale), is_partial) {
                (true, false) => {
                    ("leaves some pixels undriven", "use a waveform that drives every pixel")
                }
                (true, true) => (
                    "does not drive the pixels that change, and only those",
                    "keep the old picture in its RAM until `sync`, and check the waveform",
                ),
                (false, _) => {
                    ("does not take the planes' codes to their inks", "change the waveform")
                }
            };
            Account {
                cause: format!("{origin} {cause}"),
                help: format!(
                    "{change}; or describe the panel with other `codes` in {}, or with `otp` in `[glass]`",
                    planes(scenario)
                ),
                places: sources_of_ink(scenario, refresh),
            }
        }
    }
}

/// The waveform and the planes.
fn sources_of_ink<'a>(scenario: &Scenario<'a>, refresh: &Refresh<'a>) -> Vec<Place<'a>> {
    let mut places =
        refresh.response.lut.map(|step| Place::of_lut(scenario.panel, step)).unwrap_or_default();
    let selectors = refresh.registers.otp_entry().into_iter().flat_map(|entry| &entry.when);
    let sent = selectors.filter_map(|(opcode, _)| refresh.registers.at_opcode(*opcode));
    places.extend(sent.map(|sent| Place::new(sent.by, "this selects the waveform in OTP")));
    for step in Step::flatten(&scenario.mode.write) {
        if let Action::Write(plane) = &step.action {
            places.push(Place { span: plane.span, ..Place::new(step, "the plane's codes") });
        }
    }
    places
}

/// As in "plane `old` or `new`".
fn planes(scenario: &Scenario) -> String {
    let mut names: Vec<&str> = scenario.mode.planes().iter().map(|it| it.name.as_str()).collect();
    names.dedup();
    format!("plane `{}`", names.join("` or `"))
}

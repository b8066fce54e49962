//! Asking the chip which panel is fitted. The manual's page drives each MagTag from one binary.

use inkspec::lines::PowerEnable;
use inkspec::{ProbeError, Rotation};
use inkspec_sim::{Event, Simulator, block_on};

use crate::support::Glass;
use crate::winstar;

inkspec::board!(mod product = "tests/driver/panels/two-reads.toml");
use product::{PROBE, Revision};

fn answering(to_2f: [u8; 4], to_70: [u8; 4]) -> Simulator {
    let sim = winstar::Color::simulator();
    sim.set_reply(0x2F, &to_2f);
    sim.set_reply(0x70, &to_70);
    sim
}

/// The revision or the unknown bytes, and the trace. Blocking and async must agree on both.
fn identify(sim: &Simulator) -> (Result<Revision, Vec<u8>>, String) {
    let (mut bus, mut reset, mut delay) = (sim.read_bus(), sim.reset(), sim.delay());
    let found = PROBE.identify(&mut bus, &mut reset, &mut delay);
    let trace = sim.take_trace();
    assert_eq!(block_on(PROBE.identify_async(&mut bus, &mut reset, &mut delay)), found);
    let from_pulse = |trace: &inkspec_sim::Trace| {
        let text = trace.to_string();
        text[text.find("rst 0").unwrap()..].to_owned()
    };
    assert_eq!(from_pulse(&sim.take_trace()), from_pulse(&trace));
    let found = found.map_err(|error| match error {
        ProbeError::Unknown(answer) => answer.bytes().to_vec(),
        other => panic!("{other}"),
    });
    (found, from_pulse(&trace))
}

#[test]
fn a_chip_in_deep_sleep_is_woken_and_asked_no_more_than_is_needed() {
    let sim = answering([1, 0, 1, 0], [0, 0, 0xF0, 0]);
    let mut display =
        winstar::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());
    display.show(&winstar::Frame::new()).unwrap();
    sim.take_trace();
    let wire = "rst 0\ndelay 2000\nrst 1\ndelay 10000\nread 2F 4 = 01 00 01 00\n";
    assert_eq!(identify(&sim), (Ok(Revision::D67), wire.into()));
    assert_eq!(sim.finish(), []);
}

#[test]
fn a_later_read_decides_whatever_its_free_byte_is() {
    for lot in [0x00, 0x16] {
        let (found, wire) = identify(&answering([0xFF; 4], [0, lot, 0xF0, 0]));
        assert_eq!(found, Ok(Revision::M09));
        assert!(wire.contains("delay 100000"), "{wire}");
    }
}

#[test]
fn an_unknown_answer_is_an_error_with_every_byte_read() {
    let sim = answering([1, 0, 1, 7], [0, 0, 0xF0, 0xAB]);
    assert_eq!(identify(&sim).0, Err(vec![1, 0, 1, 7, 0, 0, 0xF0, 0xAB]));
    let error =
        PROBE.identify(&mut sim.read_bus(), &mut sim.reset(), &mut sim.delay()).unwrap_err();
    assert!(error.to_string().contains("answered 01 00 01 07 00 00 F0 AB,"), "{error}");
}

#[test]
fn a_switched_supply_is_on_only_while_asking_and_no_failure_is_lost() {
    for is_async in [false, true] {
        for operations in 0.. {
            let sim = answering([1, 0, 1, 0], [0; 4]);
            let (mut bus, mut delay) = (sim.read_bus(), sim.delay());
            let mut reset = PowerEnable::new(sim.reset(), sim.power(), 10_000);
            sim.fail_after(operations);
            let found = match is_async {
                true => block_on(PROBE.identify_async(&mut bus, &mut reset, &mut delay)),
                false => PROBE.identify(&mut bus, &mut reset, &mut delay),
            };
            let is_left_on = sim.trace().events().iter().rev().find_map(|event| match event {
                Event::Power(on) => Some(*on),
                _ => None,
            });
            let failed = sim.failed();
            assert!(is_left_on != Some(true) || failed == Some(inkspec_sim::Line::Power));
            assert_eq!(found.ok(), failed.is_none().then_some(Revision::D67));
            if failed.is_none() {
                break;
            }
        }
    }
}

#[test]
fn a_revision_knows_how_its_panel_is_mounted() {
    let mounting = |revision: Revision| (revision.rotation(), revision.is_mirrored());
    assert_eq!(mounting(Revision::D67), (Rotation::Deg180, true));
    assert_eq!(mounting(Revision::M09), (Rotation::Deg0, false));
}

//! Typed commands. The expected codes are the datasheets'.

use inkspec::checked;
use inkspec::units::{millivolts, volts};
use inkspec_sim::{Event, MisuseKind, block_on};

use crate::support::{bench, sent};
use crate::winstar::commands::{Border, DriverOutput, ProgramVcom, SourceVoltage, SwReset, Vcom};
use crate::winstar::values::Vsh;
use crate::{branching, epa, microtips, winstar};

#[test]
fn constants_encode_to_the_datasheets_codes() {
    let source = checked!(SourceVoltage {
        vsh1: Vsh::At(volts(15)),
        vsh2: Vsh::At(volts(5)),
        vsl: volts(-15)
    });
    assert_eq!(source.data(), [0x41, 0xA8, 0x32]);
    assert_eq!(
        checked!(SourceVoltage { vsh2: Vsh::Off, ..SourceVoltage::RESET }).data(),
        [0x41, 0x00, 0x32]
    );
    assert_eq!(
        checked!(DriverOutput { mux: 295, ..DriverOutput::RESET }).data(),
        [0x27, 0x01, 0x00]
    );
    assert_eq!(checked!(microtips::commands::Vcom { level: millivolts(-4050) }).data(), [0x4F]);
    assert_eq!(checked!(microtips::commands::DeepSleep).data(), [0xA5]);
}

#[test]
fn a_value_known_only_at_run_time_gets_a_result() {
    let vcom = |level: i32| Vcom { level: millivolts(std::hint::black_box(level)) }.check();
    assert_eq!(vcom(-2000).unwrap().data(), [0x50]);
    assert!(vcom(-2001).is_err());
    assert!(vcom(-5000).unwrap_err().to_string().contains("`vcom.level` needs"));
    // The chip could, but the EPA128296A101A is rated from -2.5 V.
    assert!(vcom(-3000).is_ok() && epa::commands::Vcom { level: volts(-3) }.check().is_err());

    let inverted =
        SourceVoltage { vsh1: Vsh::At(volts(9)), vsh2: Vsh::At(volts(12)), vsl: volts(-9) };
    assert_eq!(inverted.check().unwrap_err().to_string(), "`source_voltage` needs `vsh1 >= vsh2`");
    assert!(DriverOutput { mux: 512, ..DriverOutput::RESET }.check().is_err());
    assert!(microtips::commands::Resolution { hres: 650, vres: 480 }.check().is_err());
}

#[test]
fn awkward_names_become_identifiers_and_optional_bytes_may_be_left_out() {
    use branching::commands::Self2;
    use branching::values::SelfType;

    let short = Self2 {
        r#type: SelfType::N1_5x,
        _3wire: true,
        self_2: false,
        crate_2: 5,
        len: true,
        option: None,
    };
    assert_eq!(short.check().unwrap().data(), [0b0110_1011]);
    assert_eq!(Self2 { option: Some(7), ..short }.check().unwrap().data(), [0b0110_1011, 7]);
}

#[test]
fn settings_are_sent_on_every_wake_after_the_otp_load() {
    let (sim, display, mut sheet) = bench!(winstar);
    let mut display = display
        .with_settings((checked!(Vcom { level: volts(-2) }), checked!(Border { ..Border::RESET })));
    for (seed, options) in [(1, [0xB1, 0xC7]), (2, [0xB9, 0xCF])] {
        let area = sheet.touch(seed);
        display.update(winstar::modes::PARTIAL.area(&sheet.frame, area)).unwrap();
        sheet.assert_on(&sim);
        let commands = sim
            .take_trace()
            .events()
            .iter()
            .filter_map(|event| match event {
                Event::Command { opcode: opcode @ (0x22 | 0x2C), data } => Some((*opcode, data[0])),
                _ => None,
            })
            .collect::<Vec<_>>();
        assert_eq!(commands, [(0x22, options[0]), (0x2C, 0x50), (0x22, options[1])]);
    }
    display.settings_mut().0 = checked!(Vcom { level: volts(-1) });
    display.show(&sheet.frame).unwrap();
    assert_eq!(sent(&sim, 0x2C), [[0x28]]);
}

#[test]
fn firmware_can_send_and_read_and_the_chip_ends_asleep() {
    let (sim, _, _) = bench!(winstar);
    sim.set_reply(0x1B, &[0xF6, 0x80]);
    let mut display =
        winstar::Display::with_bus(sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
    let mut chip = display.wake().unwrap();
    chip.send(&checked!(SwReset)).unwrap();
    chip.send(&checked!(Vcom { level: volts(-2) })).unwrap();
    let temperature: winstar::replies::ReadTemperature = chip.read().unwrap();
    assert_eq!((temperature.degrees(), temperature.sixteenths()), (-10, 8));
    assert_eq!(chip.read::<winstar::replies::Status>().unwrap().chip_id(), 1);
    drop(chip);
    assert!(sim.is_asleep() && sim.finish().is_empty());
    let blocking = sim.take_trace();

    let mut display =
        winstar::AsyncDisplay::with_bus(sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
    block_on(async {
        let mut chip = display.wake().await.unwrap();
        chip.send(&checked!(SwReset)).await.unwrap();
        chip.send(&checked!(Vcom { level: volts(-2) })).await.unwrap();
        assert_eq!(chip.read::<winstar::replies::ReadTemperature>().await.unwrap().degrees(), -10);
        chip.read::<winstar::replies::Status>().await.unwrap();
        chip.finish().await.unwrap();
    });
    let bytes = |events: &[Event]| {
        events
            .iter()
            .filter(|event| matches!(event, Event::Command { .. } | Event::Read { .. }))
            .cloned()
            .collect::<Vec<_>>()
    };
    assert_eq!(bytes(sim.trace().events()), bytes(blocking.events()));
}

#[test]
fn otp_programming_goes_through_its_own_method() {
    let (sim, mut display, _) = bench!(winstar);
    display.wake().unwrap().program_otp_irreversibly(&checked!(ProgramVcom)).unwrap();
    assert!(sim.misuse().iter().any(|misuse| misuse.kind == MisuseKind::ProgramsOtp));
}

/// `compile_fail` runs `cargo check`, so these fail there too. `TRYBUILD=overwrite` accepts changes.
#[test]
#[ignore = "runs cargo"]
fn wrong_programs_do_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/driver/fail/*.rs");
}

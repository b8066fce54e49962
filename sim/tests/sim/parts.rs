//! The parts, driven call by call.

use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};
use embedded_hal::spi::SpiDevice;
use embedded_hal_async::delay::DelayNs as AsyncDelay;
use embedded_hal_async::digital::Wait;
use inkspec_sim::{Event, Ink, Line, MisuseKind, Simulator, block_on};

use crate::bench::*;

const TWO_SECONDS: &str = "[ratings]\nfull_refresh = \"2 s\"";

fn send(simulator: &Simulator, opcode: u8, data: &[u8]) {
    simulator.dc().set_low().unwrap();
    simulator.spi().write(&[opcode]).unwrap();
    simulator.dc().set_high().unwrap();
    data.iter().for_each(|byte| simulator.spi().write(&[*byte]).unwrap());
}

fn read<const N: usize>(simulator: &Simulator, opcode: u8) -> [u8; N] {
    send(simulator, opcode, &[]);
    let mut reply = [0; N];
    simulator.spi().read(&mut reply).unwrap();
    reply
}

/// An SSD1680 that has just been told to turn black, which takes it two seconds.
fn refreshing(lag: Duration) -> Simulator {
    let simulator = small("ssd1680", BLACK_WHITE, TWO_SECONDS);
    play(&simulator, &[SSD_WINDOW, "cmd 24 00*64; cmd 22 F7"]);
    simulator.set_busy_lag(lag);
    simulator.take_trace();
    send(&simulator, 0x20, &[]);
    simulator
}

/// Whether the first future completes before the second.
fn wins(first: impl Future, second: impl Future) -> bool {
    let (mut first, mut second) = (pin!(first), pin!(second));
    block_on(poll_fn(|context| match first.as_mut().poll(context) {
        Poll::Ready(_) => Poll::Ready(true),
        Poll::Pending => second.as_mut().poll(context).map(|_| false),
    }))
}

#[test]
fn the_picture_changes_when_the_rated_time_is_up() {
    let simulator = refreshing(Duration::ZERO);
    DelayNs::delay_ms(&mut simulator.delay(), 1999);
    assert!(simulator.busy().is_high().unwrap() && simulator.supplies_on());
    assert_eq!(first_inks(&simulator), [Ink::White]);
    simulator.advance(Duration::from_millis(1));
    assert!(simulator.busy().is_low().unwrap() && !simulator.supplies_on());
    assert_eq!(first_inks(&simulator), [Ink::Black]);
}

#[test]
fn a_loop_with_no_delay_ends_and_is_traced_as_one_wait() {
    let simulator = refreshing(Duration::ZERO);
    while simulator.busy().is_high().unwrap() {}
    assert!(simulator.totals().operations < 3000);
    assert!(simulator.trace().to_string().ends_with("\ncmd 20\nwait\n"));
}

#[test]
fn status_polls_and_their_delays_fold_into_the_wait() {
    let simulator = small("uc8179c", WITH_RED, "");
    send(&simulator, 0x04, &[]);
    loop {
        send(&simulator, 0x71, &[]);
        if simulator.busy().is_high().unwrap() {
            break;
        }
        DelayNs::delay_ms(&mut simulator.delay(), 1);
    }
    DelayNs::delay_ms(&mut simulator.delay(), 20);
    assert!(simulator.trace().to_string().ends_with("\ncmd 04\nwait\ndelay 20000\n"));
    assert_eq!(simulator.misuse(), []);
}

#[test]
fn a_driver_that_misses_a_late_busy_is_caught_live_and_in_its_trace() {
    let simulator = refreshing(Duration::from_micros(200));
    assert!(simulator.busy().is_low().unwrap() && simulator.is_busy());
    send(&simulator, 0x10, &[0x01]);
    let found = simulator.misuse();
    assert_eq!((found[0].kind, found[0].position), (MisuseKind::WhileBusy, 1));
    assert!(simulator.trace().to_string().ends_with("\ncmd 20\ncmd 10 01\n"));

    DelayNs::delay_us(&mut simulator.delay(), 200);
    assert!(simulator.busy().is_high().unwrap());
}

#[test]
fn a_held_busy_line_hides_the_chip() {
    for level in [PinState::Low, PinState::High] {
        let simulator = refreshing(Duration::ZERO);
        simulator.hold_busy(Some(level));
        for _ in 0..2 {
            assert_eq!(simulator.busy().is_high().unwrap(), level == PinState::High);
            simulator.advance(Duration::from_secs(3));
        }
        assert_eq!(first_inks(&simulator), [Ink::Black]);
    }
}

#[test]
fn an_ssd_shows_busy_in_deep_sleep_until_a_reset() {
    let simulator = small("ssd1680", BLACK_WHITE, "");
    send(&simulator, 0x10, &[0x01]);
    assert!(simulator.is_asleep() && simulator.busy().is_high().unwrap());
    simulator.reset().set_low().unwrap();
    simulator.reset().set_high().unwrap();
    assert!(!simulator.is_asleep() && simulator.busy().is_low().unwrap());
}

#[test]
fn the_chosen_operation_fails_once_and_has_no_effect() {
    let simulator = small("ssd1680", BLACK_WHITE, "");
    simulator.fail_after(1);
    simulator.dc().set_low().unwrap();
    assert_eq!(simulator.failed(), None);
    assert_eq!(simulator.spi().write(&[0x12]).unwrap_err().line(), Line::Spi);
    assert_eq!((simulator.failed(), simulator.is_busy()), (Some(Line::Spi), false));
    simulator.spi().write(&[0x12]).unwrap();
    assert!(simulator.is_busy());
}

#[test]
fn a_panel_with_a_power_line_is_dead_until_it_rises() {
    let simulator = small("ssd1680", BLACK_WHITE, "");
    let mut power = simulator.power();
    send(&simulator, 0x12, &[]);
    assert_eq!((simulator.is_busy(), kinds(&simulator)), (false, vec![MisuseKind::WhileAsleep]));
    power.set_high().unwrap();
    send(&simulator, 0x12, &[]);
    assert!(simulator.is_busy());
}

#[test]
fn three_wire_words_carry_their_own_dc_bit() {
    let expected = [
        Event::Command { opcode: 0x44, data: vec![0x01, 0x02] },
        Event::Command { opcode: 0x12, data: vec![] },
    ];
    let packed = small("ssd1680", BLACK_WHITE, "");
    // 0 01000100, 1 00000001, 1 00000010, 0 00010010, and four bits of padding.
    packed.spi_3wire().write(&[0x22, 0x40, 0x60, 0x41, 0x20]).unwrap();
    assert_eq!(packed.trace().events(), expected);

    let words = small("ssd1680", BLACK_WHITE, "");
    words.spi_9bit().write(&[0x044, 0x101, 0x102, 0x012]).unwrap();
    assert_eq!(words.trace().events(), expected);
}

#[test]
fn reads_give_the_temperature_the_status_and_any_set_reply() {
    let ssd = small("ssd1680", BLACK_WHITE, "");
    ssd.set_temperature(-5);
    assert_eq!(read(&ssd, 0x1B), [0xFB, 0x00]);
    send(&ssd, 0x1A, &[0x64, 0x00]);
    assert_eq!(read(&ssd, 0x1B), [0x64, 0x00]);
    assert_eq!(read(&ssd, 0x2F), [0x01]);
    ssd.set_reply(0x2F, &[0x02]);
    assert_eq!(read(&ssd, 0x2F), [0x02]);
    assert!(ssd.trace().to_string().ends_with("\nread 2F 1 = 02\n"));

    let uc = small("uc8179c", WITH_RED, "");
    assert_eq!(read::<1>(&uc, 0x71)[0] & 1, 1);
    send(&uc, 0x04, &[]);
    assert_eq!(read::<1>(&uc, 0x71)[0] & 1, 0);
    assert_eq!((ssd.misuse(), uc.misuse()), (vec![], vec![]));
}

#[test]
fn ram_reads_back_after_a_dummy_byte() {
    let simulator = small("ssd1680", BLACK_WHITE, "");
    play(&simulator, &[SSD_WINDOW, "cmd 24 12 34 00*62; cmd 26 56 78 00*62"]);
    assert_eq!(read::<3>(&simulator, 0x27)[1..], [0x12, 0x34]);
    send(&simulator, 0x41, &[0x01]);
    assert_eq!(read::<3>(&simulator, 0x27)[1..], [0x56, 0x78]);
}

#[test]
fn totals_count_bytes_transactions_and_time_awake() {
    let simulator = small("ssd1680", BLACK_WHITE, "");
    DelayNs::delay_ms(&mut simulator.delay(), 30);
    send(&simulator, 0x24, &[]);
    simulator.spi().write(&[0; 8]).unwrap();
    send(&simulator, 0x10, &[0x01]);
    simulator.advance(Duration::from_secs(60));
    let totals = simulator.totals();
    assert_eq!((totals.bytes, totals.transactions, totals.largest_transfer), (11, 4, 8));
    assert_eq!((totals.awake.as_millis(), totals.elapsed.as_secs()), (30, 60));
}

#[test]
fn a_race_of_busy_against_a_delay_is_exact_in_either_order() {
    for (timeout, is_in_time) in [(1999, false), (2001, true)] {
        let simulator = refreshing(Duration::ZERO);
        let (mut busy, mut delay) = (simulator.busy(), simulator.delay());
        assert_eq!(
            wins(busy.wait_for_low(), AsyncDelay::delay_ms(&mut delay, timeout)),
            is_in_time
        );
        assert_eq!(simulator.totals().elapsed.as_millis(), timeout.min(2000).into());

        let simulator = refreshing(Duration::ZERO);
        let (mut busy, mut delay) = (simulator.busy(), simulator.delay());
        assert_ne!(
            wins(AsyncDelay::delay_ms(&mut delay, timeout), busy.wait_for_low()),
            is_in_time
        );
    }
}

#[test]
fn an_async_edge_waits_for_a_late_busy() {
    let simulator = refreshing(Duration::from_micros(200));
    block_on(simulator.busy().wait_for_falling_edge()).unwrap();
    assert_eq!(first_inks(&simulator), [Ink::Black]);
    assert!(simulator.trace().to_string().ends_with("\ncmd 20\nwait\n"));
}

#[test]
fn a_dropped_transfer_sends_nothing() {
    let simulator = small("ssd1680", BLACK_WHITE, "");
    let mut spi = simulator.spi();
    assert!(!wins(embedded_hal_async::spi::SpiDevice::write(&mut spi, &[0x12]), async {}));
    assert_eq!(simulator.trace().events(), []);
    block_on(embedded_hal_async::spi::SpiDevice::write(&mut spi, &[0x12])).unwrap();
    assert!(simulator.is_busy());
}

#[test]
fn a_wait_that_cannot_end_is_an_error_and_no_hang() {
    let simulator = small("ssd1680", BLACK_WHITE, "");
    assert_eq!(block_on(simulator.busy().wait_for_high()).unwrap_err().line(), Line::Busy);
    assert_eq!(kinds(&simulator), [MisuseKind::EndlessWait]);
}

#[test]
fn an_unknown_panel_is_an_error_that_names_it() {
    assert!(Simulator::new("no-such-panel").unwrap_err().to_string().contains("no-such-panel"));
}

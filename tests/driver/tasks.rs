//! A driver in another thread's task, or in a struct of the firmware's.

use std::time::Duration;

use embedded_graphics::prelude::*;
use inkspec::bus::FourWire;
use inkspec::{Refreshing, checked, updates};
use inkspec_sim::{Delay, Input, Output, Spi, block_on};

use crate::archive::committed;
use crate::support::bench;
use crate::winstar::{self, Color, Frame, Page, commands, modes};

/// Asks of a future what `tokio::spawn` does.
fn spawn<T: Send + 'static>(task: impl Future<Output = T> + Send + 'static) -> T {
    std::thread::spawn(|| block_on(task)).join().unwrap()
}

#[test]
fn every_future_is_send() {
    let (sim, mut display, mut sheet) = bench!(winstar, AsyncDisplay);
    let area = sheet.touch(1);
    let frame = sheet.frame.clone();
    let task = async move {
        let (white, mut rows) = (Frame::new(), [0; winstar::ROW_BYTES]);
        let mut chip = display.wake().await?;
        chip.send(&checked!(commands::Border { ..commands::Border::RESET })).await?;
        chip.finish().await?;
        let draw = |page: &mut Page| _ = page.fill_solid(&area, Color::Black);
        display.update(modes::FULL.paged(&mut rows, draw)).await?;
        display.show(&winstar::Image::from_bytes(&[0; winstar::FRAME_BYTES])).await?;
        display.update(modes::FAST.frame(&white)).await?;
        display.update(modes::PARTIAL.area(&frame, area)).await?;
        let mut burst = display.burst(modes::PARTIAL);
        burst.update(modes::PARTIAL.changes(&frame, &white)).await?;
        burst.update(modes::PARTIAL.changes(&white, &frame)).await?;
        burst.finish().await
    };
    spawn(task).unwrap();
    sheet.assert_on(&sim);
}

#[test]
fn so_is_a_committed_drivers() {
    let sim = inkspec_sim::Simulator::new(crate::archive::DESCRIPTION).unwrap();
    let mut display =
        committed::AsyncDisplay::with_bus(sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
    spawn(async move { display.show(&committed::Frame::new()).await }).unwrap();
    assert_eq!((sim.totals().refreshes, sim.finish()), (1, vec![]));
}

struct MainLoop<'a> {
    #[expect(clippy::type_complexity, reason = "that it can be spelt out is the point")]
    refresh: Refreshing<
        'a,
        'static,
        winstar::Panel,
        FourWire<Spi, Output>,
        Output,
        Input,
        Delay,
        (),
        updates::Area<'a, modes::Partial, Frame>,
    >,
}

#[test]
fn a_refresh_under_way_can_be_a_field() {
    let (sim, mut display, mut sheet) = bench!(winstar);
    let area = sheet.touch(1);
    let mut main =
        MainLoop { refresh: display.start(modes::PARTIAL.area(&sheet.frame, area)).unwrap() };
    let tick = Duration::from_millis(50);
    while !main.refresh.poll(tick).unwrap() {
        sim.advance(tick);
    }
    sheet.assert_on(&sim);
}

#![no_std]
#![no_main]

use embedded_graphics::pixelcolor::BinaryColor;
use epdsi::prelude::*;
use firmware::*;

workload!(|| {
    let mut bytes = [0xFF; 4000];
    let mut frame = PageBuffer::new(&mut bytes, 122, 250, 0);
    frame.set_rotation(DisplayRotation::Rotate90);
    let bus = SpiBusWrapper::new(Spi, Pin, Pin, Pin);
    let mut epd = EpdBuilder::<_, GDEM0213B74>::new(Ssd1680Controller::new(122, 250)).build(bus);
    block_on(async {
        // The second plane is the old picture, which a partial refresh compares with.
        epd.init(&mut Delay).await.ok()?;
        epd.write_frame(ColorChannel::BlackWhite, frame.as_slice()).await.ok()?;
        epd.write_frame(ColorChannel::RedYellow, frame.as_slice()).await.ok()?;
        epd.refresh(&mut Delay).await.ok()?;
        epd.sleep(&mut Delay).await.ok()?;
        epd.controller_mut().set_refresh_mode(Ssd1680RefreshMode::Partial);
        for _ in minutes() {
            counters::restart();
            draw_time(&mut frame, BinaryColor::On, BinaryColor::Off);
            epd.init(&mut Delay).await.ok()?;
            epd.write_frame(ColorChannel::BlackWhite, frame.as_slice()).await.ok()?;
            epd.refresh(&mut Delay).await.ok()?;
            epd.write_frame(ColorChannel::RedYellow, frame.as_slice()).await.ok()?;
            epd.sleep(&mut Delay).await.ok()?;
        }
        Some(())
    })
    .is_some()
});

#![no_std]
#![no_main]

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_hal_async::spi::SpiDevice;
use firmware::*;

workload!(|| {
    let bytes = place!([u8; 4000] = [0; 4000]);
    block_on(async {
        for _ in minutes() {
            draw_time(&mut Nowhere, BinaryColor::On, BinaryColor::Off);
            Spi.write(bytes).await.ok()?;
        }
        Some(())
    })
    .is_some()
});

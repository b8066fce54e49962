#![no_std]
#![no_main]

use display_interface_spi::SPIInterface;
use firmware::*;
use weact_studio_epd::WeActStudio213BlackWhiteDriver as Driver;

workload!(|| {
    let frame = place!([u8; 4000] = [0; 4000]);
    let mut epd = Driver::new(SPIInterface::new(Spi, Pin), Pin, Pin, Delay);
    block_on(async {
        epd.init().await.is_ok()
            && epd.full_update_from_buffer(frame).await.is_ok()
            && epd.sleep().await.is_ok()
    })
});

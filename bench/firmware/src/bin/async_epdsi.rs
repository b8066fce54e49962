#![no_std]
#![no_main]

use epdsi::prelude::*;
use firmware::*;

workload!(|| {
    let frame = place!([u8; 4000] = [0; 4000]);
    let bus = SpiBusWrapper::new(Spi, Pin, Pin, Pin);
    let mut epd = EpdBuilder::<_, GDEM0213B74>::new(Ssd1680Controller::new(122, 250)).build(bus);
    block_on(async {
        epd.init(&mut Delay).await.is_ok()
            && epd.write_frame(ColorChannel::BlackWhite, frame).await.is_ok()
            && epd.refresh(&mut Delay).await.is_ok()
            && epd.sleep(&mut Delay).await.is_ok()
    })
});

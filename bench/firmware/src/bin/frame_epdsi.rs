#![no_std]
#![no_main]

use core::hint::black_box;

use epdsi::prelude::*;
use firmware::*;

workload!(|| {
    let mut bytes = [0; 4000];
    let mut frame = PageBuffer::new(&mut bytes, 122, 250, 0);
    frame.clear_byte(0xFF);
    let bus = SpiBusWrapper::new(Spi, Pin, Pin, Pin);
    let mut epd = EpdBuilder::<_, GDEM0213B74>::new(Ssd1680Controller::new(122, 250)).build(bus);
    epd.init(&mut Delay).is_ok()
        && epd.write_frame(ColorChannel::BlackWhite, black_box(&frame).as_slice()).is_ok()
        && epd.refresh(&mut Delay).is_ok()
        && epd.sleep(&mut Delay).is_ok()
});

#![no_std]
#![no_main]

use embedded_hal_async::spi::SpiDevice;
use firmware::*;

workload!(|| block_on(Spi.write(place!([u8; 4000] = [0; 4000]))).is_ok());

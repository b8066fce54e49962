//! The EEPROM in which a Pimoroni Inky says what it is.

use std::io;
use std::path::Path;

use linux_embedded_hal::i2cdev::core::I2CDevice;
use linux_embedded_hal::i2cdev::linux::LinuxI2CDevice;

use super::device::Device;
use crate::failure::{Failure, Result};

const I2C_BUS: Device = Device {
    name: "an I2C bus",
    group: "i2c",
    if_missing: "turn I2C on (`sudo raspi-config nonint do_i2c 0` on a Raspberry Pi)",
};
const ADDRESS: u16 = 0x50;
const RECORD_BYTES: u8 = 29;

/// The record, by the same two SMBus transfers as `read_eeprom` in Pimoroni's inky library.
pub fn read_inky_eeprom(bus: &Path) -> Result<Vec<u8>> {
    let mut eeprom = LinuxI2CDevice::new(bus, ADDRESS)
        .map_err(|cause| I2C_BUS.failure(bus, &io::Error::from(cause)))?;
    // The first sets the two bytes of its address pointer, and stores nothing.
    let record = eeprom
        .smbus_write_i2c_block_data(0, &[0])
        .and_then(|()| eeprom.smbus_read_i2c_block_data(0, RECORD_BYTES));
    record.map_err(|cause| {
        let advice = format!("{cause}; check that the HAT is seated. The oldest Inkys have none");
        Failure::file(&format!("read an EEPROM at {ADDRESS:#04X} on"), bus, advice)
    })
}

#![no_std]

device_driver::compile!(
    unstable_ddsl: "
        device Controller {
            default-byte-order: LE,
            register-address-type: u8,
            default-access: RW,

            register Vcom {
                address: 44,
                fields: fieldset VcomFields {
                    size-bytes: 1,
                    field level 7:0 -> uint,
                }
            },
        }
    "
);

//! Each device's own watchdog, which is all that stops the machine if the bridge is killed or a cable is pulled.

use super::diagnosis::setup_fault;
use super::master::Master;
use super::transport::Trouble;
use crate::protocol::{Cause, Fault};

const DIVIDER: u16 = 0x0400;
const PROCESS_DATA_TICKS: u16 = 0x0420;
/// In units of 40 ns, less two.
const DIVIDER_FOR_TICK: u16 = 2498;
const TICK_SECONDS: f64 = 100e-6;

const SYNC_MANAGERS: u16 = 0x0800;
const MAX_SYNC_MANAGERS: u16 = 8;
const CONTROL: usize = 4;
const ACTIVATION: usize = 6;
/// The low bits of the control byte: buffered, and written by the master.
const OUTPUT_KIND: u8 = 0x04;
const TRIGGERS_WATCHDOG: u8 = 0x40;

pub fn set_up(master: &Master, device: usize, seconds: f64) -> Result<(), Fault> {
    let fault = match has_taken(master, device, (seconds / TICK_SECONDS).round() as u16) {
        Ok(true) => return Ok(()),
        Ok(false) => Fault::new(Cause::Setup).with_detail("setting its watchdog: it did not keep the setting"),
        Err(trouble) => setup_fault("setting its watchdog", &trouble),
    };
    Err(fault.of_device(device))
}

fn has_taken(master: &Master, device: usize, ticks: u16) -> Result<bool, Trouble> {
    for (register, value) in [(DIVIDER, DIVIDER_FOR_TICK), (PROCESS_DATA_TICKS, ticks)] {
        master.write_register(device, register, value)?;
        if master.read_register::<u16>(device, register)? != value {
            return Ok(false);
        }
    }
    for address in (0..MAX_SYNC_MANAGERS).map(|index| SYNC_MANAGERS + 8 * index) {
        let mut settings: [u8; 8] = master.read_register(device, address)?;
        if settings[ACTIVATION] & 1 == 0 || settings[CONTROL] & 0x0F != OUTPUT_KIND {
            continue;
        }
        if settings[CONTROL] & TRIGGERS_WATCHDOG == 0 {
            // The device's EEPROM leaves it off. A sync manager takes a change only while it is inactive.
            settings[CONTROL] |= TRIGGERS_WATCHDOG;
            master.write_register(device, address + ACTIVATION as u16, 0u8)?;
            master.write_register(device, address, settings)?;
            settings = master.read_register(device, address)?;
        }
        return Ok(settings[CONTROL] & TRIGGERS_WATCHDOG != 0);
    }
    Ok(false)
}

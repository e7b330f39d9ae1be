//! From INIT to SAFE-OP: identities, PDOs, start-up writes, watchdogs and distributed clocks.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use ethercrab::error::Error;
use ethercrab::subdevice_group::DcConfiguration;
use ethercrab::{DcSync, SubDevice, SubDeviceRef};

use super::beat::Beat;
use super::diagnosis::{refusal, setup_fault};
use super::master::{FoundGroup, Master};
use super::transport::Trouble;
use super::{Bus, Image, watchdog};
use crate::protocol::{Cause, Configuration, Fault, ServoConfiguration, StartupWrite};
use crate::servo::CYCLIC_POSITION_MODE;
use crate::servo::mapping::{MODE, Mapping};
use crate::system::clock::{self, MILLISECOND};

const OUTPUT_ASSIGNMENT: u16 = 0x1C12;
const INPUT_ASSIGNMENT: u16 = 0x1C13;
const OUTPUT_PDO: u16 = 0x1600;
const INPUT_PDO: u16 = 0x1A00;
const INTERPOLATION_PERIOD: u16 = 0x60C2;
const FOLLOWING_ERROR_WINDOW: u16 = 0x6065;
const SYSTEM_TIME: u16 = 0x0910;
/// Every device must have been told of the first pulse before it is due.
pub const FIRST_PULSE_DELAY: Duration = Duration::from_millis(100);
const MAX_EMERGENCIES: u32 = 4;
/// For the answer that an emergency message has held back.
const ANSWER_NANOSECONDS: i64 = 100 * MILLISECOND;

/// Leaves every device in PRE-OP.
pub fn find_devices(master: &Master) -> Result<FoundGroup, Fault> {
    match master.read_register::<u8>(0, 0) {
        Ok(_) => {}
        Err(Trouble::Unsent(error)) if error.kind() == std::io::ErrorKind::NetworkDown => {
            return Err(Fault::new(Cause::NoDevices).with_detail("the interface is down"));
        }
        Err(_) => return Err(Fault::new(Cause::NoDevices)),
    }
    // The bus's time need not be the calendar's.
    let found = master.run(master.device.init_single_group(|| 0));
    found.map_err(|trouble| refusal(master, "starting the bus", &trouble))
}

pub fn set_up<'a>(master: &'a Master, mut group: FoundGroup, configuration: &Configuration) -> Result<Bus<'a>, Fault> {
    check_identities(master, &group, configuration)?;
    for (index, device) in group.iter(&master.device).enumerate() {
        let own = configuration.servo_on(index).map(|servo| servo_writes(servo, configuration)).transpose();
        let own = own.map_err(|fault| fault.of_device(index))?.unwrap_or_default();
        for write in own.iter().chain(&configuration.devices[index].startup) {
            write_object(master, &device, write).map_err(|fault| fault.of_device(index))?;
        }
    }
    for (index, mut device) in group.iter_mut(&master.device).enumerate() {
        if configuration.servo_on(index).is_some() {
            require(device.dc_support().any(), index, "it has no distributed clock")?;
            device.set_dc_sync(DcSync::Sync0);
        }
    }
    let reference = group.iter(&master.device).position(|device| device.dc_support().any()).unwrap_or_default();
    let failing = |doing| move |trouble| refusal(master, doing, &trouble);

    let group = master.run(group.into_pre_op_pdi(&master.device)).map_err(failing("mapping the process data"))?;
    let sizes = group.iter(&master.device).map(|device| (device.inputs_raw().len(), device.outputs_raw().len()));
    let images: Vec<_> = sizes.map(|(inputs, outputs)| Image::sized(inputs, outputs)).collect();
    for servo in &configuration.servos {
        let (mapping, image) = (Mapping::of(servo, configuration), &images[servo.device]);
        let is_ours = (mapping.inputs.bytes(), mapping.outputs.bytes()) == (image.inputs.len(), image.outputs.len());
        require(is_ours, servo.device, "its PDOs are not as Fairpath mapped them, so check its start-up writes")?;
    }
    for device in (0..images.len()).filter(|&device| !images[device].outputs.is_empty()) {
        watchdog::set_up(master, device, configuration.watchdog)?;
    }

    let period = configuration.period_nanoseconds();
    let sync0_period = Duration::from_nanos(period as u64);
    let clocks = DcConfiguration { start_delay: FIRST_PULSE_DELAY, sync0_period, sync0_shift: Duration::ZERO };
    let bus_time = master.read_register(reference, SYSTEM_TIME).map_err(failing("reading the clock"))?;
    let group = master.run(group.configure_dc_sync(&master.device, clocks)).map_err(failing("starting the clocks"))?;
    let group = master.run(group.into_safe_op(&master.device)).map_err(failing("going to SAFE-OP"))?;
    Ok(Bus::new(master, group, images, Beat::new(period, bus_time)))
}

fn require(holds: bool, device: usize, complaint: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::new(Cause::Setup).of_device(device).with_detail(complaint)) }
}

fn check_identities(master: &Master, group: &FoundGroup, configuration: &Configuration) -> Result<(), Fault> {
    let found = master.describe(group);
    if found.len() != configuration.devices.len() {
        return Err(Fault::new(Cause::DeviceCount));
    }
    let mut pairs = found.iter().zip(&configuration.devices);
    match pairs.position(|(found, wanted)| (found.vendor, found.product) != (wanted.vendor, wanted.product)) {
        Some(device) => Err(Fault::new(Cause::Identity).of_device(device)),
        None => Ok(()),
    }
}

fn servo_writes(servo: &ServoConfiguration, configuration: &Configuration) -> Result<Vec<StartupWrite>, Fault> {
    let mapping = Mapping::of(servo, configuration);
    let mut writes = Vec::new();
    let mut write = |index, subindex, bytes, value| writes.push(StartupWrite { index, subindex, bytes, value });
    // A list can be changed only while its count, in subindex 0, is zero.
    for (assignment, index, pdo) in
        [(OUTPUT_ASSIGNMENT, OUTPUT_PDO, mapping.outputs), (INPUT_ASSIGNMENT, INPUT_PDO, mapping.inputs)]
    {
        write(assignment, 0, 1, 0);
        write(index, 0, 1, 0);
        for (subindex, object) in (1..).zip(pdo.objects()) {
            write(index, subindex, 4, object.entry().into());
        }
        write(index, 0, 1, pdo.objects().len() as i64);
        write(assignment, 1, 2, index.into());
        write(assignment, 0, 1, 1);
    }
    write(MODE.index, 0, 1, CYCLIC_POSITION_MODE.into());
    if !servo.without.contains(&INTERPOLATION_PERIOD) {
        let (digits, exponent) = in_decimal(configuration.period_nanoseconds())
            .ok_or(Fault::new(Cause::Setup).with_detail("0x60C2 cannot hold this period, so choose a rounder one"))?;
        write(INTERPOLATION_PERIOD, 1, 1, digits.into());
        write(INTERPOLATION_PERIOD, 2, 1, exponent.into());
    }
    if !servo.without.contains(&FOLLOWING_ERROR_WINDOW) {
        // The largest value would switch the drive's check off.
        let counts = (servo.max_following_error * servo.counts_per_unit.abs()).ceil().min(f64::from(i32::MAX));
        write(FOLLOWING_ERROR_WINDOW, 0, 4, counts as i64);
    }
    Ok(writes)
}

/// A byte and a power of ten that give the period in seconds; in milliseconds if it can be, which every drive takes.
fn in_decimal(nanoseconds: i64) -> Option<(u8, i8)> {
    let zeros = (0..=6).rev().find(|&zeros| nanoseconds % 10i64.pow(zeros) == 0)?;
    Some((u8::try_from(nanoseconds / 10i64.pow(zeros)).ok()?, zeros as i8 - 9))
}

fn write_object(master: &Master, device: &SubDeviceRef<&SubDevice>, write: &StartupWrite) -> Result<(), Fault> {
    let StartupWrite { index, subindex, bytes, value } = *write;
    let outcome =
        past_emergencies(master, || master.run(device.sdo_write(index, subindex, &value.to_le_bytes()[..bytes])));
    outcome.map_err(|trouble| {
        let is_entry = [OUTPUT_PDO, INPUT_PDO].contains(&index) && subindex > 0;
        let doing = match is_entry {
            true => format!("mapping {:#06X} into {index:#06X}", value >> 16),
            false => format!("writing {value} to {index:#06X}:{subindex}"),
        };
        setup_fault(&doing, &trouble)
    })
}

/// A drive sends an emergency message whenever it has a fault. ethercrab takes that for its answer, and panics or fails.
fn past_emergencies(master: &Master, request: impl Fn() -> Result<(), Trouble>) -> Result<(), Trouble> {
    for _ in 0..MAX_EMERGENCIES {
        match catch_unwind(AssertUnwindSafe(&request)) {
            Err(_) | Ok(Err(Trouble::Bus(Error::Wire(_)))) => {}
            Ok(outcome) => return outcome,
        }
        // The next request clears the mailbox of what is there by then. Only frames make time pass in lock-step.
        let end = clock::now() + ANSWER_NANOSECONDS;
        while clock::now() < end {
            master.read_register::<u8>(0, 0)?;
        }
    }
    request()
}

#[test]
fn a_period_is_written_exactly_or_not_at_all() {
    let periods = [125_000, 250_000, 1_000_000, 10_000_000, 333_000].map(in_decimal);
    assert_eq!(periods, [Some((125, -6)), Some((25, -5)), Some((1, -3)), Some((10, -3)), None]);
}

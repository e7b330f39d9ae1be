//! The EtherCAT bus, through ethercrab.

mod beat;
mod diagnosis;
mod master;
mod setup;
mod transport;
mod watchdog;

pub use master::Master;
pub use setup::{find_devices, set_up};

use ethercrab::subdevice_group::{HasDc, SafeOp};
use ethercrab::{Command, DefaultLock, Reads, SubDeviceGroup, SubDeviceState};

use crate::protocol::{Cause, Fault, MAX_DEVICES};
use crate::system::clock::{self, MILLISECOND, SECOND};
use beat::Beat;
use master::MAX_PROCESS_BYTES;
use transport::Trouble;

const AL_CONTROL: u16 = 0x0120;
/// Of frames before OP is asked for. Drives want to see frames and SYNC0 pulses in step first.
const SAFE_OP_NANOSECONDS: i64 = setup::FIRST_PULSE_DELAY.as_nanos() as i64 + 100 * MILLISECOND;
const OP_PATIENCE_NANOSECONDS: i64 = 10 * SECOND;
/// For a reply while nothing is enabled yet.
const STARTING_PATIENCE_NANOSECONDS: i64 = 200 * MILLISECOND;

/// The group keeps this type in OP, which is asked of all devices in one frame so that no cycle is left out.
type Group = SubDeviceGroup<MAX_DEVICES, MAX_PROCESS_BYTES, DefaultLock, SafeOp, HasDc>;

/// One device's process data.
pub struct Image {
    pub inputs: Box<[u8]>,
    pub outputs: Box<[u8]>,
}

impl Image {
    pub fn sized(input_bytes: usize, output_bytes: usize) -> Self {
        Self { inputs: vec![0; input_bytes].into(), outputs: vec![0; output_bytes].into() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reply {
    Sound,
    Lost,
    Stale,
    /// The device did not answer for its state.
    Silent(usize),
    OutOfOp(usize),
    WrongCounter,
}

pub struct Bus<'a> {
    master: &'a Master,
    group: Group,
    pub images: Vec<Image>,
    pub beat: Beat,
    expected_counter: u16,
}

impl<'a> Bus<'a> {
    fn new(master: &'a Master, group: Group, images: Vec<Image>, beat: Beat) -> Self {
        let count = |image: &Image| u16::from(!image.inputs.is_empty()) + 2 * u16::from(!image.outputs.is_empty());
        Self { master, group, expected_counter: images.iter().map(count).sum(), images, beat }
    }

    /// One frame: sends the images' outputs, and takes their inputs unless the reply is lost or stale.
    pub fn exchange(&mut self, patience_nanoseconds: i64) -> Reply {
        for (device, image) in self.group.iter(&self.master.device).zip(&self.images) {
            device.outputs_raw_mut().copy_from_slice(&image.outputs);
        }
        let sent = clock::now();
        let response = match self.master.run_within(self.group.tx_rx_dc(&self.master.device), patience_nanoseconds) {
            Ok(response) => response,
            Err(Trouble::Stale) => return Reply::Stale,
            Err(_) => return Reply::Lost,
        };
        let states = &response.subdevice_states;
        let silent = states.iter().position(|&state| state == SubDeviceState::None);
        // If the device with the reference clock is the silent one, the clock's reading is no sign of age.
        if !self.beat.take(response.extra.dc_system_time, sent, clock::now()) && silent.is_none() {
            return Reply::Stale;
        }
        for (device, image) in self.group.iter(&self.master.device).zip(&mut self.images) {
            image.inputs.copy_from_slice(&device.inputs_raw());
        }
        let out_of_op = states.iter().position(|&state| state != SubDeviceState::Op);
        let by_counter =
            if response.working_counter == self.expected_counter { Reply::Sound } else { Reply::WrongCounter };
        silent.map(Reply::Silent).or(out_of_op.map(Reply::OutOfOp)).unwrap_or(by_counter)
    }

    /// Cycles with every output at zero until all devices are in OP.
    pub fn reach_op(&mut self) -> Result<(), Fault> {
        let cycles_in = |nanoseconds: i64| nanoseconds / self.beat.period;
        let (before_asking, most) = (cycles_in(SAFE_OP_NANOSECONDS), cycles_in(OP_PATIENCE_NANOSECONDS));
        let mut reply = Reply::Lost;
        for cycle in 0..most {
            if let Some(due) = self.beat.due(self.beat.slot() + 1) {
                clock::sleep_until(due);
            }
            reply = self.exchange(STARTING_PATIENCE_NANOSECONDS);
            match reply {
                Reply::Sound => return Ok(()),
                Reply::OutOfOp(_) if cycle == before_asking => self.request(SubDeviceState::Op)?,
                Reply::OutOfOp(device) if cycle % before_asking == 0 && self.al_status_code(device) > Some(0) => {
                    if let Some((device, code)) = diagnosis::refusing_device(self.master) {
                        return Err(diagnosis::refused("going to OP", device, code));
                    }
                }
                // A device may show OP a frame before it takes its outputs.
                Reply::OutOfOp(_) | Reply::WrongCounter => {}
                Reply::Lost | Reply::Stale | Reply::Silent(_) => break,
            }
        }
        Err(match reply {
            Reply::OutOfOp(device) => Fault::new(Cause::Setup).of_device(device).with_detail("it did not go to OP"),
            _ => self.fault_for(reply),
        })
    }

    pub fn request(&self, state: SubDeviceState) -> Result<(), Fault> {
        let write = Command::bwr(AL_CONTROL).ignore_wkc().send(&self.master.device, u16::from(u8::from(state)));
        self.master.run(write).map_err(|trouble| diagnosis::setup_fault("changing the devices' state", &trouble))
    }

    /// It may ask the devices, which takes a few frames.
    pub fn fault_for(&self, reply: Reply) -> Fault {
        match reply {
            Reply::Sound | Reply::Lost => Fault::new(Cause::FramesLost).with_code(1u32),
            Reply::Stale => Fault::new(Cause::StaleReply),
            Reply::Silent(device) => Fault::new(Cause::WorkingCounter).of_device(device),
            Reply::WrongCounter => Fault { device: self.uncounted_device(), ..Fault::new(Cause::WorkingCounter) },
            Reply::OutOfOp(device) => Fault {
                code: self.al_status_code(device).map(u32::from),
                ..Fault::new(Cause::LeftOp).of_device(device)
            },
        }
    }

    fn al_status_code(&self, device: usize) -> Option<u16> {
        self.master.read_register(device, diagnosis::AL_STATUS_CODE).ok()
    }

    /// Tries each device's data alone. ethercrab lays out all inputs from address 0, and then all outputs.
    fn uncounted_device(&self) -> Option<usize> {
        let (master, main) = (self.master, &self.master.device);
        let (mut read_at, mut write_at) = (0, self.images.iter().map(|image| image.inputs.len() as u32).sum());
        self.images.iter().position(|Image { inputs, outputs }| {
            let read = Reads::Lrd { address: read_at }.wrap().receive_slice(main, inputs.len() as u16);
            let write = Command::lwr(write_at).send_receive_slice(main, &outputs[..]);
            (read_at, write_at) = (read_at + inputs.len() as u32, write_at + outputs.len() as u32);
            (!inputs.is_empty() && master.run(read).is_err()) || (!outputs.is_empty() && master.run(write).is_err())
        })
    }
}

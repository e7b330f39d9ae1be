//! ethercrab's master on an interface, and single requests to devices by their place on the bus.

use std::cell::RefCell;
use std::time::Duration;

use ethercrab::error::Error;
use ethercrab::{
    Command, EtherCrabWireReadSized, EtherCrabWireWrite, MainDevice, MainDeviceConfig, PduStorage, SubDeviceGroup,
    Timeouts,
};

use super::transport::{Transport, Trouble};
use crate::protocol::{Fault, FoundDevice, MAX_DEVICES};
use crate::system::clock::{self, MILLISECOND};
use crate::system::socket::Socket;

/// With the clock and every device's state, this much still fits one frame, so all devices get theirs in the same pass.
pub const MAX_PROCESS_BYTES: usize = 1000;
const FRAME_BYTES: usize = PduStorage::element_size(1486);
/// For a reply outside the cycles.
const PATIENCE_NANOSECONDS: i64 = 500 * MILLISECOND;
/// That the devices' clocks need to learn their drift. An emulator's have none to speak of.
const CLOCK_FRAMES: u32 = 10_000;
const LOCK_STEP_CLOCK_FRAMES: u32 = 10;

const TIMEOUTS: Timeouts = Timeouts {
    state_transition: Duration::from_secs(10),
    // The transport has its own deadline, and gives up first.
    pdu: Duration::from_secs(3600),
    eeprom: Duration::from_secs(1),
    wait_loop_delay: Duration::from_millis(1),
    mailbox_echo: Duration::from_secs(1),
    mailbox_response: Duration::from_secs(3),
};

static FRAMES: PduStorage<4, FRAME_BYTES> = PduStorage::new();

pub type FoundGroup = SubDeviceGroup<MAX_DEVICES, MAX_PROCESS_BYTES>;

pub struct Master {
    pub device: MainDevice<'static>,
    transport: RefCell<Transport>,
}

impl Master {
    pub fn open(interface: &str) -> Result<Self, Fault> {
        let socket = Socket::open(interface)?;
        let (sender, receiver, pdu_loop) = FRAMES.try_split().expect("a bridge has one master");
        let dc_static_sync_iterations = if clock::is_lock_step() { LOCK_STEP_CLOCK_FRAMES } else { CLOCK_FRAMES };
        let configuration = MainDeviceConfig { dc_static_sync_iterations, ..MainDeviceConfig::default() };
        let device = MainDevice::new(pdu_loop, TIMEOUTS, configuration);
        Ok(Self { device, transport: RefCell::new(Transport::new(socket, sender, receiver)) })
    }

    pub fn run<T>(&self, work: impl Future<Output = Result<T, Error>>) -> Result<T, Trouble> {
        self.run_within(work, PATIENCE_NANOSECONDS)
    }

    pub fn run_within<T>(&self, work: impl Future<Output = Result<T, Error>>, nanoseconds: i64) -> Result<T, Trouble> {
        self.transport.borrow_mut().run(work, nanoseconds)
    }

    pub fn read_register<T: EtherCrabWireReadSized>(&self, device: usize, register: u16) -> Result<T, Trouble> {
        self.run(Command::aprd(device as u16, register).receive(&self.device))
    }

    pub fn write_register(&self, device: usize, register: u16, value: impl EtherCrabWireWrite) -> Result<(), Trouble> {
        self.run(Command::apwr(device as u16, register).send(&self.device, value))
    }

    pub fn describe(&self, group: &FoundGroup) -> Vec<FoundDevice> {
        let describe = |device: &ethercrab::SubDevice| {
            let ethercrab::SubDeviceIdentity { vendor_id, product_id, revision, .. } = device.identity();
            FoundDevice { name: device.name().into(), vendor: vendor_id, product: product_id, revision }
        };
        group.iter(&self.device).map(|device| describe(&device)).collect()
    }
}

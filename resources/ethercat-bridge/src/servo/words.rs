//! CiA 402's controlword, statusword and modes.

use crate::protocol::ServoState;

pub const DISABLE_VOLTAGE: u16 = 0x00;
pub const QUICK_STOP: u16 = 0x02;
pub const SHUTDOWN: u16 = 0x06;
pub const SWITCH_ON: u16 = 0x07;
pub const ENABLE: u16 = 0x0F;
pub const START_HOMING: u16 = 0x1F;
pub const FAULT_RESET: u16 = 0x80;
pub const HALT: u16 = 0x10F;

pub const HOMING_MODE: u8 = 6;
pub const CYCLIC_POSITION_MODE: u8 = 8;

#[derive(Clone, Copy, Default)]
pub struct Statusword(pub u16);

impl Statusword {
    pub fn state(self) -> ServoState {
        match (self.0 & 0x4F, self.0 & 0x6F) {
            (0x40, _) => ServoState::SwitchOnDisabled,
            (0x0F, _) => ServoState::FaultReaction,
            (0x08, _) => ServoState::Fault,
            (_, 0x21) => ServoState::Ready,
            (_, 0x23) => ServoState::SwitchedOn,
            (_, 0x27) => ServoState::Enabled,
            (_, 0x07) => ServoState::QuickStop,
            _ => ServoState::NotReady,
        }
    }

    pub fn has_fault(self) -> bool {
        matches!(self.state(), ServoState::Fault | ServoState::FaultReaction)
    }

    pub fn has_reached_target(self) -> bool {
        self.0 & 1 << 10 != 0
    }

    /// In cyclic position mode it follows the target; in homing mode it has found home.
    pub fn is_confirming(self) -> bool {
        self.0 & 1 << 12 != 0
    }

    /// In cyclic position mode a following error; in homing mode a homing error.
    pub fn has_mode_error(self) -> bool {
        self.0 & 1 << 13 != 0
    }
}

/// The next step towards Operation enabled, for a drive without a fault.
pub fn towards_enabled(state: ServoState) -> u16 {
    match state {
        ServoState::SwitchOnDisabled => SHUTDOWN,
        ServoState::Ready => SWITCH_ON,
        ServoState::SwitchedOn | ServoState::Enabled => ENABLE,
        _ => DISABLE_VOLTAGE,
    }
}

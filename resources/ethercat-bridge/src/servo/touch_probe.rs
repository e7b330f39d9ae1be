//! A drive's touch probe 1, which stores its position at an input's edge, between two cycles.

use super::mapping::{PROBE_FALLING_POSITION, PROBE_RISING_POSITION, PROBE_STATUS, Pdo};

const ONCE_ON_RISING: u16 = 0x11;
const ONCE_ON_FALLING: u16 = 0x21;
const IS_ENABLED: u32 = 0b001;
const HAS_RISING: u32 = 0b010;
const HAS_FALLING: u32 = 0b100;
/// For a function word to reach the drive, and its status to come back.
const CLEARING_CYCLES: u32 = 3;

#[derive(Clone, Copy, Default)]
pub enum TouchProbe {
    #[default]
    Off,
    /// What it stored before must be gone before anything that it stores can be believed.
    Clearing {
        is_rising: bool,
        cycles: u32,
    },
    Armed {
        is_rising: bool,
    },
    /// The drive's own number for the position.
    Stored(u32),
}

impl TouchProbe {
    pub fn armed_for(is_rising: bool) -> Self {
        Self::Clearing { is_rising, cycles: 0 }
    }

    pub fn function(self) -> u16 {
        match self {
            Self::Armed { is_rising: true } => ONCE_ON_RISING,
            Self::Armed { is_rising: false } => ONCE_ON_FALLING,
            _ => 0,
        }
    }

    pub fn after_reading(self, pdo: &Pdo, image: &[u8]) -> Self {
        let Some(status) = pdo.read(image, PROBE_STATUS) else { return self };
        let stored = |object| pdo.read(image, object).map_or(self, Self::Stored);
        match self {
            Self::Clearing { is_rising, cycles } if cycles < CLEARING_CYCLES => {
                Self::Clearing { is_rising, cycles: cycles + 1 }
            }
            Self::Clearing { is_rising, .. } if status & (IS_ENABLED | HAS_RISING | HAS_FALLING) == 0 => {
                Self::Armed { is_rising }
            }
            Self::Armed { is_rising: true } if status & HAS_RISING != 0 => stored(PROBE_RISING_POSITION),
            Self::Armed { is_rising: false } if status & HAS_FALLING != 0 => stored(PROBE_FALLING_POSITION),
            _ => self,
        }
    }
}

//! Which CiA 402 objects travel in a servo's two PDOs, and where.

use crate::protocol::{Configuration, ServoConfiguration};

/// Many drives take no more in one PDO.
const MAX_OBJECTS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub struct Object {
    pub index: u16,
    pub subindex: u8,
    pub bytes: usize,
}

const fn object(index: u16, bytes: usize) -> Object {
    Object { index, subindex: 0, bytes }
}

pub const CONTROLWORD: Object = object(0x6040, 2);
pub const TARGET: Object = object(0x607A, 4);
pub const VELOCITY_OFFSET: Object = object(0x60B1, 4);
pub const DIGITAL_OUTPUTS: Object = Object { index: 0x60FE, subindex: 1, bytes: 4 };
pub const PROBE_FUNCTION: Object = object(0x60B8, 2);
pub const MODE: Object = object(0x6060, 1);

pub const STATUSWORD: Object = object(0x6041, 2);
pub const POSITION: Object = object(0x6064, 4);
pub const FAULT_CODE: Object = object(0x603F, 2);
pub const FOLLOWING_ERROR: Object = object(0x60F4, 4);
pub const DIGITAL_INPUTS: Object = object(0x60FD, 4);
pub const PROBE_STATUS: Object = object(0x60B9, 2);
pub const PROBE_RISING_POSITION: Object = object(0x60BA, 4);
pub const PROBE_FALLING_POSITION: Object = object(0x60BB, 4);
pub const MODE_DISPLAY: Object = object(0x6061, 1);

impl Object {
    /// As a PDO's list holds it.
    pub fn entry(self) -> u32 {
        u32::from(self.index) << 16 | u32::from(self.subindex) << 8 | (8 * self.bytes as u32)
    }
}

pub struct Pdo(Vec<Object>);

impl Pdo {
    fn of(candidates: &[(Object, bool)]) -> Self {
        let mut objects: Vec<_> =
            candidates.iter().filter_map(|&(object, is_mapped)| is_mapped.then_some(object)).collect();
        // It is only shown, and the bridge's own figure can stand in.
        if objects.len() > MAX_OBJECTS {
            objects.retain(|&object| object != FOLLOWING_ERROR);
        }
        Self(objects)
    }

    pub fn objects(&self) -> &[Object] {
        &self.0
    }

    pub fn bytes(&self) -> usize {
        self.0.iter().map(|object| object.bytes).sum()
    }

    pub fn offset_of(&self, wanted: Object) -> Option<usize> {
        let place = self.0.iter().position(|&object| object == wanted)?;
        Some(self.0[..place].iter().map(|object| object.bytes).sum())
    }

    /// Without its sign. None if the object is not mapped.
    pub fn read(&self, image: &[u8], object: Object) -> Option<u32> {
        let mut bytes = [0; 4];
        bytes[..object.bytes].copy_from_slice(&image[self.offset_of(object)?..][..object.bytes]);
        Some(u32::from_le_bytes(bytes))
    }

    /// Writes the value's low bytes, if the object is mapped.
    pub fn write(&self, image: &mut [u8], object: Object, value: i64) {
        if let Some(offset) = self.offset_of(object) {
            image[offset..][..object.bytes].copy_from_slice(&value.to_le_bytes()[..object.bytes]);
        }
    }
}

/// The one-byte modes come last, since some drives want every wider object at an even address.
pub struct Mapping {
    pub outputs: Pdo,
    pub inputs: Pdo,
}

impl Mapping {
    pub fn of(servo: &ServoConfiguration, configuration: &Configuration) -> Self {
        let has = |object: Object| !servo.without.contains(&object.index);
        Self {
            outputs: Pdo::of(&[
                (CONTROLWORD, true),
                (TARGET, true),
                (VELOCITY_OFFSET, servo.has_velocity_feedforward),
                (DIGITAL_OUTPUTS, configuration.outputs.iter().any(|output| output.device == servo.device)),
                (PROBE_FUNCTION, servo.has_touch_probe),
                (MODE, true),
            ]),
            inputs: Pdo::of(&[
                (STATUSWORD, true),
                (POSITION, true),
                (FAULT_CODE, has(FAULT_CODE)),
                (FOLLOWING_ERROR, has(FOLLOWING_ERROR)),
                (DIGITAL_INPUTS, configuration.inputs.iter().any(|input| input.device == servo.device)),
                (PROBE_STATUS, servo.has_touch_probe),
                (PROBE_RISING_POSITION, servo.has_touch_probe),
                (PROBE_FALLING_POSITION, servo.has_touch_probe),
                (MODE_DISPLAY, true),
            ]),
        }
    }
}

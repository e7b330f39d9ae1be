//! The inputs and outputs: bits and words in the devices' process data.

use std::collections::VecDeque;

use crate::bus::Image;
use crate::protocol::{Cause, Configuration, Fault, MAX_LEVELS, Pose};
use crate::servo::mapping::{DIGITAL_INPUTS, DIGITAL_OUTPUTS, Mapping};

const ANALOGUE_BITS: usize = 16;

struct Output {
    /// Counted through its device's process outputs.
    first_bit: usize,
    bits: usize,
    /// The time and value of each change to come, in order.
    levels: VecDeque<(f64, i16)>,
}

pub struct Signals<'a> {
    configuration: &'a Configuration,
    /// Each counted through its device's process inputs.
    input_bits: Vec<usize>,
    outputs: Vec<Output>,
    /// Bit n is set while input n is active.
    pub active_inputs: u64,
    pub values: Vec<i16>,
}

fn require_room(device: usize, end_bit: usize, data: &[u8], kind: &str) -> Result<(), Fault> {
    let bits = 8 * data.len();
    if end_bit <= bits {
        return Ok(());
    }
    let detail = format!("the profile uses its {kind} bit {}, but it has {bits} {kind} bits", end_bit - 1);
    Err(Fault::new(Cause::Setup).of_device(device).with_detail(detail))
}

impl<'a> Signals<'a> {
    pub fn new(configuration: &'a Configuration, images: &[Image]) -> Result<Self, Fault> {
        let mapping = |device| configuration.servo_on(device).map(|servo| Mapping::of(servo, configuration));
        let (mut input_bits, mut outputs) = (Vec::new(), Vec::new());
        for input in &configuration.inputs {
            let offset = mapping(input.device).and_then(|mapping| mapping.inputs.offset_of(DIGITAL_INPUTS));
            let bit = 8 * offset.unwrap_or(0) + input.bit;
            require_room(input.device, bit + 1, &images[input.device].inputs, "input")?;
            input_bits.push(bit);
        }
        for output in &configuration.outputs {
            let offset = mapping(output.device).and_then(|mapping| mapping.outputs.offset_of(DIGITAL_OUTPUTS));
            let (first_bit, bits) =
                (8 * offset.unwrap_or(0) + output.bit, if output.is_analogue { ANALOGUE_BITS } else { 1 });
            require_room(output.device, first_bit + bits, &images[output.device].outputs, "output")?;
            outputs.push(Output { first_bit, bits, levels: VecDeque::with_capacity(MAX_LEVELS) });
        }
        Ok(Self { configuration, input_bits, values: vec![0; outputs.len()], outputs, active_inputs: 0 })
    }

    pub fn read(&mut self, images: &[Image]) {
        self.active_inputs = 0;
        for (index, (input, &bit)) in self.configuration.inputs.iter().zip(&self.input_bits).enumerate() {
            let is_high = images[input.device].inputs[bit / 8] >> (bit % 8) & 1 == 1;
            self.active_inputs |= u64::from(is_high != input.is_inverted) << index;
        }
    }

    pub fn is_active(&self, input: usize) -> bool {
        self.active_inputs >> input & 1 == 1
    }

    /// Fails for an emergency stop, and for a limit switch that the joints move further into.
    pub fn check(&self, direction: Pose) -> Result<(), Fault> {
        for (index, input) in self.configuration.inputs.iter().enumerate().filter(|(index, _)| self.is_active(*index)) {
            if input.is_emergency_stop {
                return Err(Fault::new(Cause::EmergencyStop).of_input(index));
            }
            if input.forbidden_way.is_some_and(|way| way.iter().zip(direction).map(|(a, b)| a * b).sum::<f64>() > 0.0) {
                return Err(Fault::new(Cause::LimitSwitch).of_input(index));
            }
        }
        Ok(())
    }

    /// Replaces the output's levels from `time` on.
    pub fn schedule(&mut self, output: usize, time: f64, value: i16) -> Result<(), Fault> {
        let Some(output) = self.outputs.get_mut(output).filter(|output| output.bits > 1 || (0..=1).contains(&value))
        else {
            return Err(Fault::new(Cause::BadOrder).with_detail("a level names no output, or does not fit it"));
        };
        output.levels.truncate(output.levels.partition_point(|&(earlier, _)| earlier < time));
        if output.levels.len() == MAX_LEVELS {
            return Err(Fault::new(Cause::Overflow));
        }
        output.levels.push_back((time, value));
        Ok(())
    }

    pub fn is_any_on_or_due(&self) -> bool {
        self.values.iter().any(|&value| value != 0) || self.outputs.iter().any(|output| !output.levels.is_empty())
    }

    /// Drops every change to come, and switches the beams off. A spindle turns on until the tool has stopped.
    pub fn freeze(&mut self) {
        for (index, output) in self.outputs.iter_mut().enumerate() {
            output.levels.clear();
            if self.configuration.outputs[index].is_beam {
                self.values[index] = 0;
            }
        }
    }

    pub fn switch_off(&mut self) {
        self.freeze();
        self.values.fill(0);
    }

    pub fn write(&mut self, images: &mut [Image], time: f64) {
        for (index, output) in self.outputs.iter_mut().enumerate() {
            while let Some(&(_, value)) = output.levels.front().filter(|&&(due, _)| due <= time) {
                self.values[index] = value;
                output.levels.pop_front();
            }
            let data = &mut images[self.configuration.outputs[index].device].outputs;
            for place in 0..output.bits {
                let (bit, level) = (output.first_bit + place, (self.values[index] >> place & 1) as u8);
                data[bit / 8] = data[bit / 8] & !(1 << (bit % 8)) | level << (bit % 8);
            }
        }
    }
}

//! Mirrors `core/drives/ethercat/protocol.ts`, which says what each field means.

mod configuration;
mod notices;
mod orders;

pub use configuration::*;
pub use notices::*;
pub use orders::*;

pub const VERSION: u32 = 1;
pub const SILENCE_SECONDS: f64 = 0.3;
pub const MAX_SPANS: usize = 8192;
pub const MAX_LEVELS: usize = 4096;
pub const MAX_DEVICES: usize = 32;
pub const MAX_SERVOS: usize = 8;
pub const MAX_SIGNALS: usize = 48;
pub const JOINTS: usize = 4;

pub type Pose = [f64; JOINTS];

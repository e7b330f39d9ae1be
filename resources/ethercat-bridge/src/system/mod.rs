//! What the bridge needs of Linux. All of its `unsafe` is here.

pub mod allocations;
pub mod clock;
pub mod descriptors;
pub mod real_time;
pub mod signals;
pub mod socket;

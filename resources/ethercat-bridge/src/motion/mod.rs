//! The joints' motion as cubics in time: what the service has sent, and the bridge's own stop.

mod plan;
mod span;
mod stop;

pub use plan::Plan;
pub use span::{JointState, Span};

use crate::protocol::{JOINTS, JointLimits};

type Limits = [JointLimits; JOINTS];
pub type State = [JointState; JOINTS];

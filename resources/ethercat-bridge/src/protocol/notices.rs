use std::borrow::Cow;

use serde::Serialize;

use super::Pose;

#[derive(Serialize, Clone, Copy, PartialEq, Debug)]
#[serde(rename_all = "camelCase")]
pub enum Cause {
    Version,
    BadMessage,
    NoInterface,
    NoPermission,
    InterfaceBusy,
    NoDevices,
    DeviceCount,
    Identity,
    Setup,
    FramesLost,
    LateCycles,
    StaleReply,
    WorkingCounter,
    LeftOp,

    EmergencyStop,
    LimitSwitch,
    DriveFault,
    DriveDisabled,
    CannotEnable,
    FollowingError,
    HomingFailed,
    ProbeNotLatched,

    Silence,
    Underrun,
    LateSpan,
    SpanJump,
    SpanLimit,
    Overflow,
    BadOrder,
}

#[derive(Serialize, Debug)]
#[serde(rename_all = "camelCase")]
pub struct Fault {
    pub cause: Cause,
    pub is_fatal: bool,
    pub turn: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub device: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub joint: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<Cow<'static, str>>,
}

impl Fault {
    pub fn new(cause: Cause) -> Self {
        // The fatal causes are listed first.
        let is_fatal = cause as u8 <= Cause::LeftOp as u8;
        Self { cause, is_fatal, turn: 0, device: None, joint: None, input: None, code: None, detail: None }
    }

    pub fn of_device(self, device: usize) -> Self {
        Self { device: Some(device), ..self }
    }

    pub fn of_joint(self, joint: usize) -> Self {
        Self { joint: Some(joint), ..self }
    }

    pub fn of_input(self, input: usize) -> Self {
        Self { input: Some(input), ..self }
    }

    pub fn with_code(self, code: impl Into<u32>) -> Self {
        Self { code: Some(code.into()), ..self }
    }

    pub fn with_detail(self, detail: impl Into<Cow<'static, str>>) -> Self {
        Self { detail: Some(detail.into()), ..self }
    }
}

#[derive(Serialize, Clone, Copy, PartialEq, Debug, Default)]
#[serde(rename_all = "camelCase")]
pub enum ServoState {
    #[default]
    NotReady,
    SwitchOnDisabled,
    Ready,
    SwitchedOn,
    Enabled,
    QuickStop,
    FaultReaction,
    Fault,
}

#[derive(Serialize, Clone, Copy, Default)]
#[serde(rename_all = "camelCase")]
pub struct ServoReport {
    pub state: ServoState,
    pub following_error: f64,
    pub fault_code: u16,
}

#[derive(Serialize)]
pub struct FoundDevice {
    pub name: String,
    pub vendor: u32,
    pub product: u32,
    pub revision: u32,
}

#[derive(Serialize, Default)]
#[serde(rename_all = "camelCase")]
pub struct RealTime {
    pub has_priority: bool,
    pub has_locked_memory: bool,
    pub has_real_time_kernel: bool,
    pub is_lock_step: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Notice<'a> {
    Hello {
        version: u32,
        bridge: &'a str,
    },
    Found(&'a [FoundDevice]),
    RealTime(RealTime),
    Ready {
        turn: u64,
        time: f64,
        position: Pose,
    },
    Fault(&'a Fault),
    Latched {
        input: usize,
        ticket: u64,
        position: Pose,
    },
    Homed {
        joint: usize,
        position: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        home: Option<f64>,
        #[serde(skip_serializing_if = "Option::is_none")]
        skew: Option<f64>,
    },
    Report {
        time: f64,
        commanded: Pose,
        actual: Pose,
        inputs: u64,
        outputs: &'a [i16],
        servos: &'a [ServoReport],
    },
    Statistics {
        cycles: u64,
        missed_cycles: u64,
        lateness: &'a [u64],
        worst_lateness: f64,
        allocations: u64,
    },
}

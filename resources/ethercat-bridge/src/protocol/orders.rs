use serde::Deserialize;
use serde_json::Value;

use super::{Cause, Configuration, Fault, JOINTS, VERSION};

/// The first message.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Opening {
    Scan { interface: String },
    Configure(Configuration),
}

#[derive(Deserialize, Clone, Copy)]
#[serde(rename_all = "camelCase")]
pub struct Arming {
    pub input: usize,
    pub is_active: bool,
    pub by_drives: bool,
    pub ticket: u64,
}

/// Every later message. None owns memory, so reading one allocates nothing.
#[derive(Deserialize, Clone, Copy)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Order {
    Alive,
    Span { start: f64, duration: f64, joints: [f64; 4 * JOINTS] },
    Level { output: usize, time: f64, value: i16 },
    Arm(Arming),
    Disarm,
    Hold { servo: usize, is_held: bool },
    Home { joint: usize },
    EndHoming,
    Cut,
    Reset { turn: u64 },
}

fn unreadable(why: impl ToString) -> Fault {
    Fault::new(Cause::BadMessage).with_detail(why.to_string())
}

impl Opening {
    pub fn read(line: &[u8]) -> Result<Self, Fault> {
        let message: Value = serde_json::from_slice(line).map_err(unreadable)?;
        // The version comes first, since another version's fields may differ.
        let body = message.get("scan").or(message.get("configure"));
        if body.is_some_and(|body| body["version"] != VERSION) {
            return Err(Fault::new(Cause::Version));
        }
        let opening = Self::deserialize(message).map_err(unreadable)?;
        if let Self::Configure(configuration) = &opening {
            configuration.check().map_err(unreadable)?;
        }
        Ok(opening)
    }

    pub fn interface(&self) -> &str {
        match self {
            Self::Scan { interface } => interface,
            Self::Configure(configuration) => &configuration.interface,
        }
    }
}

impl Order {
    pub fn read(line: &[u8]) -> Result<Self, Fault> {
        serde_json::from_slice(line).map_err(unreadable)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(line: &str) -> Fault {
        Opening::read(line.as_bytes()).err().expect("the line should be refused")
    }

    #[test]
    fn another_version_is_named_before_its_fields_are_read() {
        assert_eq!(refusal(r#"{"configure":{"version":2,"ports":[]}}"#).cause, Cause::Version);
        assert_eq!(refusal(r#"{"scan":{"interface":"eth0"}}"#).cause, Cause::Version);
    }

    #[test]
    fn a_missing_field_is_named() {
        let fault = refusal(r#"{"scan":{"version":1}}"#);
        assert_eq!(fault.cause, Cause::BadMessage);
        assert!(fault.detail.unwrap().contains("interface"));
    }

    #[test]
    fn a_span_needs_sixteen_finite_numbers() {
        let span =
            |last: &str| format!(r#"{{"span":{{"start":1,"duration":1,"joints":[{}{last}]}}}}"#, "0,".repeat(15));
        assert!(Order::read(span("1e-7").as_bytes()).is_ok());
        for last in ["null", "1e999", "0,0"] {
            assert!(Order::read(span(last).as_bytes()).is_err(), "{last}");
        }
    }
}

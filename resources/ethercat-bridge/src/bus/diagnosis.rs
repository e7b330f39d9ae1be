//! Finds the device behind a failure, and words for it.

use ethercrab::error::{CoeAbortCode, Error, Item, MailboxError, TimeoutError};

use super::master::Master;
use super::transport::Trouble;
use crate::protocol::{Cause, Fault, MAX_DEVICES};

const AL_STATUS: u16 = 0x0130;
pub const AL_STATUS_CODE: u16 = 0x0134;
const AL_ERROR_FLAG: u16 = 0x10;

fn words_for(trouble: &Trouble) -> String {
    let error = match trouble {
        Trouble::Lost => return "a frame did not come back, so check the cables".into(),
        Trouble::Stale => return "a reply came out of turn, so check that no other program uses the port".into(),
        Trouble::Unsent(error) => return format!("the network port would not send ({error})"),
        Trouble::Bus(error) => error,
    };
    match error {
        Error::Mailbox(MailboxError::Aborted { code: CoeAbortCode::NotFound, .. }) => "it has no such object".into(),
        Error::Mailbox(MailboxError::Aborted { code, .. }) => format!("it refused ({code})"),
        Error::Mailbox(MailboxError::NoReadMailbox | MailboxError::NoWriteMailbox) => "it has no mailbox".into(),
        Error::Wire(_) => "it sent an emergency message or an answer that could not be read".into(),
        Error::WorkingCounter { .. } => "a device did not answer".into(),
        Error::Timeout(TimeoutError::StateTransition) | Error::StateTransition => {
            "a device did not change state".into()
        }
        Error::Timeout(_) => "a device did not answer in time".into(),
        Error::Capacity(Item::SubDevice) => format!("there are more than {MAX_DEVICES} devices"),
        Error::PdiTooLong { max_length, desired_length } => {
            format!("the devices have {desired_length} bytes of process data, and only {max_length} fit a frame")
        }
        other => other.to_string(),
    }
}

pub fn setup_fault(doing: &str, trouble: &Trouble) -> Fault {
    Fault::new(Cause::Setup).with_detail(format!("{doing}: {}", words_for(trouble)))
}

/// The first device that shows an error, with its AL status code. A terminal with no processor has no code, and raises the
/// flag merely because errors were acknowledged.
pub fn refusing_device(master: &Master) -> Option<(usize, u16)> {
    let statuses = (0..MAX_DEVICES).map_while(|device| master.read_register::<u16>(device, AL_STATUS).ok());
    let flagged = statuses.enumerate().filter(|(_, status)| status & AL_ERROR_FLAG != 0);
    let mut codes =
        flagged.filter_map(|(device, _)| Some((device, master.read_register(device, AL_STATUS_CODE).ok()?)));
    codes.find(|&(_, code)| code != 0)
}

/// For a step that ethercrab takes with all devices at once, whose error names none.
pub fn refusal(master: &Master, doing: &str, trouble: &Trouble) -> Fault {
    match refusing_device(master) {
        Some((device, code)) => refused(doing, device, code),
        None => setup_fault(doing, trouble),
    }
}

pub fn refused(doing: &str, device: usize, code: u16) -> Fault {
    Fault::new(Cause::Setup).of_device(device).with_code(code).with_detail(format!("{doing}: it refused"))
}

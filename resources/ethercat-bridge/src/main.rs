//! Keeps the beat of an EtherCAT bus for Fairpath's service, and stops the machine safely without it.

mod bus;
mod cycle;
mod lateness;
mod machine;
mod motion;
mod pipes;
mod protocol;
mod servo;
mod system;

use std::process::ExitCode;

use bus::Master;
use pipes::{Inbox, Outbox};
use protocol::{Cause, Fault, Notice, Opening, VERSION};

const USAGE: &str = "Usage: fairpath-ethercat-bridge [--lock-step]
Fairpath starts this program itself, and speaks to it on stdin and stdout.
  --lock-step  Waits for each reply without a deadline. Only for emulated drives.";

fn main() -> ExitCode {
    match std::env::args_os().skip(1).collect::<Vec<_>>().as_slice() {
        [] => {}
        [flag] if flag == "--lock-step" => system::clock::enter_lock_step(),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    }
    let (mut inbox, mut outbox) = (Inbox::on_stdin(), Outbox::on_stdout());
    outbox.tell(&Notice::Hello { version: VERSION, bridge: env!("CARGO_PKG_VERSION") });
    outbox.flush();
    let outcome = serve(&mut inbox, &mut outbox);
    if let Err(fault) = &outcome {
        outbox.tell(&Notice::Fault(fault));
    }
    outbox.flush_before_ending();
    outcome.unwrap_or(ExitCode::FAILURE)
}

fn serve(inbox: &mut Inbox, outbox: &mut Outbox) -> Result<ExitCode, Fault> {
    let Some(line) = inbox.wait_for_line()? else { return Ok(ExitCode::SUCCESS) };
    let opening = Opening::read(line)?;
    let master = Master::open(opening.interface())?;
    let group = unless_it_panics(|| bus::find_devices(&master))?;
    outbox.tell(&Notice::Found(&master.describe(&group)));
    outbox.flush();
    let Opening::Configure(configuration) = opening else { return Ok(ExitCode::SUCCESS) };
    let bus = unless_it_panics(|| bus::set_up(&master, group, &configuration))?;
    cycle::run(bus, &configuration, inbox, outbox)
}

/// ethercrab panics on a mailbox message that it does not expect, such as a drive's emergency message.
fn unless_it_panics<T>(work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let detail = "a device sent an emergency message or an answer that could not be read";
        Err(Fault::new(Cause::Setup).with_detail(detail))
    })
}

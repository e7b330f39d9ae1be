//! Raw EtherCAT frames on one network interface.

use std::ffi::CString;
use std::io::{Error, ErrorKind};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixDatagram};
use std::time::Duration;

use crate::protocol::{Cause, Fault};

const ETHERTYPE: u16 = 0x88A4;
/// A bridge that is ending may need this long to let go.
const CLAIM_TRIES: u32 = 20;
const CLAIM_PAUSE: Duration = Duration::from_millis(50);

pub struct Socket {
    packets: OwnedFd,
    _claim: UnixDatagram,
}

fn refusal(error: Error) -> Fault {
    let cause = if error.kind() == ErrorKind::PermissionDenied { Cause::NoPermission } else { Cause::NoInterface };
    Fault::new(cause).with_detail(error.to_string())
}

/// An abstract socket's name has one owner in a network namespace, and is free again however that owner ends.
fn claim(interface_index: u32) -> Result<UnixDatagram, Fault> {
    let name = SocketAddr::from_abstract_name(format!("fairpath-ethercat-{interface_index}")).map_err(refusal)?;
    for _ in 0..CLAIM_TRIES {
        match UnixDatagram::bind_addr(&name) {
            Err(error) if error.kind() == ErrorKind::AddrInUse => std::thread::sleep(CLAIM_PAUSE),
            outcome => return outcome.map_err(refusal),
        }
    }
    Err(Fault::new(Cause::InterfaceBusy))
}

impl Socket {
    pub fn open(interface: &str) -> Result<Self, Fault> {
        // SAFETY: the name outlives the call.
        let index = CString::new(interface).map_or(0, |name| unsafe { libc::if_nametoindex(name.as_ptr()) });
        if index == 0 {
            return Err(Fault::new(Cause::NoInterface));
        }
        // Protocol 0 takes no frames, so none of another interface's can slip in before the socket is bound.
        // SAFETY: this takes no pointers.
        let descriptor = unsafe { libc::socket(libc::AF_PACKET, libc::SOCK_RAW | libc::SOCK_NONBLOCK, 0) };
        if descriptor < 0 {
            return Err(refusal(Error::last_os_error()));
        }
        // SAFETY: the descriptor is new, and nothing else owns it.
        let packets = unsafe { OwnedFd::from_raw_fd(descriptor) };
        let claim = claim(index)?;
        let address = libc::sockaddr_ll {
            sll_family: libc::AF_PACKET as u16,
            sll_protocol: ETHERTYPE.to_be(),
            sll_ifindex: index as i32,
            sll_hatype: 0,
            sll_pkttype: 0,
            sll_halen: 0,
            sll_addr: [0; 8],
        };
        // SAFETY: the pointer and the length are `address`'s.
        if unsafe { libc::bind(descriptor, (&raw const address).cast(), size_of_val(&address) as u32) } < 0 {
            return Err(refusal(Error::last_os_error()));
        }
        Ok(Self { packets, _claim: claim })
    }

    pub fn descriptor(&self) -> RawFd {
        self.packets.as_raw_fd()
    }
}

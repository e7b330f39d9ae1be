//! The beat: one frame in each slot, with the setpoint that belongs to that slot.
//!
//! Invariant: a slot that has passed is never made up for. In motion, more missed slots than the profile allows end in a
//! quick stop, before any target that would jump is sent.

use std::process::ExitCode;

use ethercrab::SubDeviceState;

use crate::bus::{Bus, Reply};
use crate::lateness::Lateness;
use crate::machine::Machine;
use crate::pipes::{Arrival, Inbox, Outbox};
use crate::protocol::{Cause, Configuration, Fault, Notice, Order};
use crate::system::clock::{self, MICROSECOND, MILLISECOND, SECOND};
use crate::system::{real_time, signals};

const REPORT_NANOSECONDS: i64 = 2 * MILLISECOND;
const STATISTICS_NANOSECONDS: i64 = 500 * MILLISECOND;
/// One order is read for each of these in a period, so a flood of them cannot make the bridge late.
const ORDER_NANOSECONDS: i64 = 8 * MICROSECOND;
/// So long a quick stop is sent to a bus that does not answer. After that the devices' watchdogs take over.
const UNANSWERED_NANOSECONDS: i64 = 50 * MILLISECOND;
const LEAVING_CYCLES: u32 = 8;

struct Cycles<'a> {
    bus: Bus<'a>,
    machine: Machine<'a>,
    inbox: &'a mut Inbox,
    outbox: &'a mut Outbox,
    lateness: Lateness,
    most_missed: i64,
    /// After so many slots without a frame, the devices have switched their outputs off.
    watchdog_slots: i64,
    /// The slot of time 0.
    first_slot: i64,
    /// Of the latest frame.
    slot: i64,
    lost_in_a_row: i64,
    next_report_slot: i64,
    next_statistics_slot: i64,
    /// Set once the bridge is on its way out.
    ending: Option<ExitCode>,
}

pub fn run(
    mut bus: Bus,
    configuration: &Configuration,
    inbox: &mut Inbox,
    outbox: &mut Outbox,
) -> Result<ExitCode, Fault> {
    let machine = Machine::new(configuration, &bus.images)?;
    outbox.tell(&Notice::RealTime(real_time::request()));
    outbox.flush();
    bus.reach_op()?;
    signals::catch_endings();
    let slot = bus.beat.slot();
    let mut cycles = Cycles {
        bus,
        machine,
        inbox,
        outbox,
        lateness: Lateness::from_now(),
        most_missed: configuration.max_missed_cycles.into(),
        watchdog_slots: (configuration.watchdog / configuration.period).round() as i64,
        first_slot: slot,
        slot,
        lost_in_a_row: 0,
        next_report_slot: slot,
        next_statistics_slot: slot,
        ending: None,
    };
    Ok(cycles.until_ended())
}

impl Cycles<'_> {
    fn until_ended(&mut self) -> ExitCode {
        loop {
            let was_off = self.machine.is_off();
            if let Err(failure) = self.cycle() {
                self.stop_for(failure);
                return ExitCode::FAILURE;
            }
            // The frame of the cycle after the drives have stopped takes their power.
            if let Some(code) = self.ending.filter(|_| was_off && self.machine.is_off()) {
                self.leave_bus();
                return code;
            }
        }
    }

    fn cycle(&mut self) -> Result<(), Failure> {
        let (answered_slot, lost) = (self.bus.beat.slot(), self.lost_in_a_row);
        self.wait_for_slot();
        self.check_missed(answered_slot, lost)?;
        let reply = self.exchange();
        // A stall comes first, since it is the cause if a device has left OP meanwhile.
        if !matches!(reply, Reply::Lost | Reply::Stale) {
            self.check_missed(answered_slot, lost)?;
        }
        match reply {
            Reply::Sound => {
                self.lateness.missed_cycles += (self.bus.beat.slot() - answered_slot - 1).max(0) as u64;
                self.machine.read(&self.bus.images, self.outbox);
            }
            Reply::Lost if self.lost_in_a_row <= self.most_missed => {}
            Reply::Lost => return Err(Failure::InARow(Cause::FramesLost, self.lost_in_a_row)),
            _ => return Err(Failure::Reply(reply)),
        }
        self.take_orders();
        self.report();
        Ok(())
    }

    fn wait_for_slot(&mut self) {
        self.slot += 1;
        if clock::is_lock_step() {
            return self.lateness.record(0);
        }
        let due = self.bus.beat.due(self.slot).unwrap_or_else(clock::now);
        clock::sleep_until(due);
        let now = clock::now();
        self.lateness.record(now - due);
        self.slot = self.slot.max(self.bus.beat.slot_at(now).unwrap_or_default());
    }

    /// At rest a missed slot is only counted, until the next frame would switch on again what a watchdog has switched off.
    fn check_missed(&self, answered_slot: i64, lost: i64) -> Result<(), Failure> {
        let missed = self.slot - answered_slot - 1;
        if missed <= self.most_missed || (missed < self.watchdog_slots && !self.machine.moves_before(self.time())) {
            return Ok(());
        }
        // The wait for a frame that is lost takes slots too, which are no fault of the computer's.
        Err(if lost > 0 {
            Failure::InARow(Cause::FramesLost, lost)
        } else {
            Failure::InARow(Cause::LateCycles, missed)
        })
    }

    fn exchange(&mut self) -> Reply {
        let (time, period) = (self.time(), self.bus.beat.period);
        self.machine.write(&mut self.bus.images, time, self.outbox);
        // A reply that takes longer is as good as lost. One slot of the allowance is kept for a second try.
        let reply = self.bus.exchange((period * 3 / 4).max(period * (self.most_missed - 1)));
        self.slot = self.slot.max(self.bus.beat.slot());
        self.lost_in_a_row = if matches!(reply, Reply::Lost | Reply::Stale) { self.lost_in_a_row + 1 } else { 0 };
        reply
    }

    fn time(&self) -> f64 {
        ((self.slot - self.first_slot) * self.bus.beat.period) as f64 / SECOND as f64
    }

    fn take_orders(&mut self) {
        if signals::is_asked_to_end() {
            self.end(ExitCode::SUCCESS);
        }
        let most_orders = if clock::is_lock_step() { i64::MAX } else { self.bus.beat.period / ORDER_NANOSECONDS };
        for _ in 0..most_orders {
            let order = match self.inbox.take() {
                Ok(Arrival::Line(line)) => Order::read(line),
                Ok(Arrival::Nothing) => break,
                Ok(Arrival::End) => return self.end(ExitCode::SUCCESS),
                Err(fault) => Err(fault),
            };
            match order {
                Ok(order) if self.ending.is_none() || matches!(order, Order::Cut) => {
                    self.machine.obey(order, self.outbox)
                }
                Ok(_) => {}
                Err(fault) => {
                    if self.ending.is_none() {
                        self.machine.tell(fault, self.outbox);
                    }
                    return self.end(ExitCode::FAILURE);
                }
            }
        }
        self.machine.mind_silence(self.outbox);
    }

    fn end(&mut self, code: ExitCode) {
        self.ending.get_or_insert(code);
        self.machine.brake();
    }

    fn report(&mut self) {
        // What could not wait goes first. If the pipe will not take even that, news that repeats is left out.
        self.outbox.flush();
        if self.outbox.is_behind() {
            return;
        }
        let slots_in = |nanoseconds: i64| (nanoseconds / self.bus.beat.period).max(1);
        if self.slot >= self.next_report_slot {
            self.machine.report(self.outbox);
            self.next_report_slot = self.slot + slots_in(REPORT_NANOSECONDS);
        }
        if self.slot >= self.next_statistics_slot {
            self.outbox.tell(&self.lateness.notice());
            self.next_statistics_slot = self.slot + slots_in(STATISTICS_NANOSECONDS);
        }
        self.outbox.flush();
    }

    /// The bus can no longer carry a planned stop, so the drives make their own.
    fn stop_for(&mut self, failure: Failure) {
        self.machine.cut();
        // The quick stop goes out before any time is spent on finding the cause.
        self.wait_for_slot();
        self.exchange();
        let fault = match failure {
            Failure::InARow(cause, count) => Fault::new(cause).with_code(u32::try_from(count).unwrap_or(u32::MAX)),
            Failure::Reply(reply) => self.bus.fault_for(reply),
        };
        self.machine.tell(fault, self.outbox);
        self.outbox.flush();
        while (self.slot - self.bus.beat.slot()) * self.bus.beat.period < UNANSWERED_NANOSECONDS {
            let was_off = self.machine.is_off();
            self.wait_for_slot();
            if !matches!(self.exchange(), Reply::Lost | Reply::Stale) {
                self.machine.read(&self.bus.images, self.outbox);
            }
            if was_off {
                return self.leave_bus();
            }
            self.report();
        }
    }

    /// In INIT no device misses its frames. If this one is lost, their watchdogs do as much.
    fn leave_bus(&mut self) {
        self.machine.report(self.outbox);
        self.outbox.tell(&self.lateness.notice());
        self.outbox.flush();
        // A drive acts on a frame only at the next SYNC0, and faults if it leaves OP with its power still on.
        for _ in 0..LEAVING_CYCLES {
            self.wait_for_slot();
            self.exchange();
        }
        let _ = self.bus.request(SubDeviceState::Init);
    }
}

enum Failure {
    InARow(Cause, i64),
    Reply(Reply),
}

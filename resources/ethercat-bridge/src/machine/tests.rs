//! Against one ideal drive. The tests in `test/drives/ethercat-bridge` run the whole bridge against emulated ones.

use serde_json::{Value, json};

use super::*;
use crate::system::allocations;

const PERIOD: f64 = 0.001;
/// Close under the wrap.
const FIRST_COUNT: u32 = u32::MAX / 2 - 1000;
/// Up to 50 mm/s, which it then holds.
const CRUISE: [&str; 3] = [
    r#"{"span":{"start":0.1,"duration":0.1,"joints":[0,0,0,5000,0,0,0,0,0,0,0,0,0,0,0,0]}}"#,
    r#"{"span":{"start":0.2,"duration":0.1,"joints":[0.8333333333333334,25,500,-5000,0,0,0,0,0,0,0,0,0,0,0,0]}}"#,
    r#"{"span":{"start":0.3,"duration":60,"joints":[5,50,0,0,0,0,0,0,0,0,0,0,0,0,0,0]}}"#,
];

fn configuration() -> Configuration {
    let device = json!({ "vendor": 1, "product": 1, "startup": [] });
    let output = |bit, is_beam| json!({ "device": 1, "bit": bit, "isAnalogue": false, "isBeam": is_beam });
    serde_json::from_value(json!({
        "interface": "", "period": PERIOD, "watchdog": 0.1, "maxMissedCycles": 1, "resetsFaults": false,
        "devices": [device, device],
        "joints": [{ "velocity": 100, "acceleration": 500, "jerk": 5000 }],
        "servos": [{
            "device": 0, "joint": 0, "countsPerUnit": 1e6, "maxFollowingError": 0.5, "without": [0x603F, 0x60F4],
            "hasTouchProbe": false, "hasVelocityFeedforward": false,
        }],
        "inputs": [],
        "outputs": [output(0, false), output(1, true)],
    }))
    .unwrap()
}

struct Bench<'a> {
    machine: Machine<'a>,
    images: [Image; 2],
    outbox: Outbox,
    cycle: u32,
    is_jammed: bool,
}

impl<'a> Bench<'a> {
    fn cruising(configuration: &'a Configuration) -> Self {
        let mut images = [Image::sized(7, 7), Image::sized(0, 1)];
        images[0].inputs[2..6].copy_from_slice(&FIRST_COUNT.to_le_bytes());
        let machine = Machine::new(configuration, &images).unwrap();
        let mut bench = Self { machine, images, outbox: Outbox::new(), cycle: 0, is_jammed: false };
        bench.run(10);
        assert_eq!(bench.outbox.take_notices()[0]["ready"]["position"], json!([0.0, 0.0, 0.0, 0.0]));
        assert_eq!(bench.count(), FIRST_COUNT);
        CRUISE.iter().for_each(|line| bench.order(line));
        bench.order(r#"{"level":{"output":0,"time":0,"value":1}}"#);
        bench.order(r#"{"level":{"output":1,"time":0.2,"value":1}}"#);
        bench.run(295);
        assert_eq!(bench.outputs(), 0b11);
        bench
    }

    fn order(&mut self, line: &str) {
        self.machine.obey(Order::read(line.as_bytes()).unwrap(), &mut self.outbox);
    }

    fn run(&mut self, cycles: u32) {
        for _ in 0..cycles {
            self.machine.write(&mut self.images, f64::from(self.cycle) * PERIOD, &mut self.outbox);
            self.cycle += 1;
            let Image { inputs, outputs } = &mut self.images[0];
            inputs[0] =
                [(0x06, 0x21), (0x07, 0x23), (0x0F, 0x27)].iter().find(|s| s.0 == outputs[0]).map_or(0x40, |s| s.1);
            inputs[6] = outputs[6];
            if inputs[0] == 0x27 && !self.is_jammed {
                inputs[2..6].copy_from_slice(&outputs[2..6]);
            }
            self.machine.read(&self.images, &mut self.outbox);
            self.machine.mind_silence(&mut self.outbox);
        }
    }

    fn count(&self) -> u32 {
        u32::from_le_bytes(self.images[0].inputs[2..6].try_into().unwrap())
    }

    fn outputs(&self) -> u8 {
        self.images[1].outputs[0]
    }

    fn faults(&mut self) -> Vec<Value> {
        self.outbox.take_notices().iter().filter_map(|notice| notice.get("fault").cloned()).collect()
    }
}

#[test]
fn silence_brakes_within_the_limits_with_the_beam_off_and_the_spindle_on() {
    let configuration = configuration();
    let mut bench = Bench::cruising(&configuration);
    let mut steps = Vec::new();
    for cycle in 0..400 {
        let before = bench.count();
        bench.run(1);
        steps.push(f64::from(bench.count().wrapping_sub(before)) / 1e6);
        if cycle == 100 {
            assert_eq!(bench.outputs(), 0b01);
        }
    }
    let differences = |values: &[f64]| values.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>();
    let peak = |values: &[f64]| values.iter().fold(0.0, |peak: f64, value| peak.max(value.abs()));
    // Rounding to counts adds up to 2 counts to a second difference, and 4 to a third.
    assert!(peak(&differences(&steps)) <= 500.0 * PERIOD.powi(2) + 2e-6);
    assert!(peak(&differences(&differences(&steps))) <= 5000.0 * PERIOD.powi(3) + 4e-6);
    assert!(steps[0] > 0.049 && steps[399] == 0.0);
    assert!(bench.machine.is_off() && bench.outputs() == 0);
    assert_eq!(bench.faults(), [json!({ "cause": "silence", "isFatal": false, "turn": 0 })]);
}

#[test]
fn a_jam_cuts_everything_and_names_the_drive() {
    let configuration = configuration();
    let mut bench = Bench::cruising(&configuration);
    bench.is_jammed = true;
    bench.order(r#""alive""#);
    bench.run(16);
    assert_eq!((bench.images[0].outputs[0], bench.outputs()), (0x02, 0));
    assert_eq!(bench.faults(), [json!({ "cause": "followingError", "isFatal": false, "turn": 0, "device": 0 })]);
}

#[test]
fn a_reset_enables_where_the_motor_has_come_to_stand() {
    let configuration = configuration();
    let mut bench = Bench::cruising(&configuration);
    bench.order(r#""cut""#);
    bench.order(CRUISE[2]);
    bench.run(100);
    let pushed = FIRST_COUNT.wrapping_add(7_000_000);
    bench.images[0].inputs[2..6].copy_from_slice(&pushed.to_le_bytes());
    bench.order(r#"{"reset":{"turn":1}}"#);
    bench.run(100);
    let notices = bench.outbox.take_notices();
    assert_eq!((notices.len(), &notices[0]["ready"]["turn"]), (1, &json!(1)));
    assert_eq!(notices[0]["ready"]["position"][0], 7.0);
    assert_eq!((bench.count(), bench.outputs()), (pushed, 0));
}

#[test]
fn orders_reports_and_braking_allocate_nothing() {
    let configuration = configuration();
    let mut bench = Bench::cruising(&configuration);
    let before = allocations::count();
    bench.order(r#"{"span":{"start":1,"duration":1,"joints":[40,50,0,0,0,0,0,0,0,0,0,0,0,0,0,0]}}"#);
    bench.machine.report(&mut bench.outbox);
    bench.run(1000);
    assert_eq!(allocations::count(), before);
    assert_eq!(bench.faults()[0]["cause"], "silence");
}

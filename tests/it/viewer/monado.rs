//! The Monado OpenXR runtime with simulated devices, under the Khronos validation layer.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use nalgebra::{Isometry3, Point3, Similarity3, Translation3, UnitQuaternion, Vector3};
use serde::Deserialize;
use serde_json::Value;

use super::running::{Desktop, PATIENCE, Process, Running};

/// The places in a packet of Monado's remote driver, from its `r_interface.h`.
const PACKET: usize = 376;
const HEAD: usize = 104;
const FINGER_CURLS: usize = 52;
const HAND_TRACKING: usize = 104;
const ACTIVE: usize = 105;

/// A hand's name in the reported state, and the place of its controller in the packet.
#[derive(Clone, Copy)]
pub struct Hand(&'static str, usize);
pub const LEFT: Hand = Hand("left", 136);
pub const RIGHT: Hand = Hand("right", 256);

/// A control's name in the reported state, its place in a controller, and its bytes when down.
#[derive(Clone, Copy, PartialEq)]
pub struct Control(&'static str, usize, &'static [u8]);
pub const TRIGGER: Control = Control("select", 72, &1_f32.to_le_bytes());
pub const SQUEEZE: Control = Control("grip", 80, &1_f32.to_le_bytes());
/// An Index reads this as soon as it is picked up.
pub const GRIP_TOUCH: Control = Control("", 76, &1_f32.to_le_bytes());
pub const STICK_RIGHT: Control = Control("", 84, &1_f32.to_le_bytes());
pub const CONTROLLER_ACTIVE: Control = Control("", ACTIVE, &[1]);
pub const B_BUTTON: Control = Control("secondary", 110, &[1]);
/// The curls of the index finger and the thumb at which their tips meet.
pub const PINCH: Control =
    Control("select", FINGER_CURLS + 12, &[0, 0, 0x40, 0x3f, 0, 0, 0x40, 0x3f]);

const INSIDE: &str = "TUGCAD_TEST_WITH_PEERS";

pub fn is_with_peers() -> bool {
    std::env::var_os(INSIDE).is_some()
}

/// Runs `test`, a closure right in the body of a `#[test]`, where Monado is. Its remote driver is
/// on a private network there, so the whole test binary is started again inside.
pub fn with_monado<F: FnOnce()>(test: F) {
    if is_with_peers() {
        return test();
    }
    let closure = std::any::type_name::<F>().split_once("::").unwrap().1;
    let binaries = [std::env::current_exe().unwrap(), env!("CARGO_BIN_EXE_tugcad").into()];
    let folders = std::env::join_paths(binaries.iter().filter_map(|binary| binary.parent()));
    let output = Command::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/peers"))
        .env("TUGCAD_PEERS_BIND", folders.unwrap())
        .env(INSIDE, "1")
        .env_remove("TMPDIR")
        .arg(&binaries[0])
        .args(["--exact", closure.trim_end_matches("::{{closure}}"), "--nocapture"])
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success() && printed.contains(" 1 passed"), "{printed}");
}

/// `tugcad view --xr` in a headset whose controllers the test holds.
pub struct Headset {
    pub view: Running,
    service: Option<Process>,
    was_killed: bool,
    devices: TcpStream,
    packet: [u8; PACKET],
    pub desktop: Desktop,
}

impl Headset {
    /// Opens `document`, or no file if that is null. The work is saved as `out.tug.json` on quitting.
    pub fn start(document: &Value, more_arguments: &[&str]) -> Self {
        Self::launch(document, more_arguments, |_, _| {}).worn()
    }

    /// Starts the program, whose command `prepare` may change, and waits for nothing.
    pub fn launch(
        document: &Value,
        more_arguments: &[&str],
        prepare: impl FnOnce(&Desktop, &mut Command),
    ) -> Self {
        let desktop = Desktop::start([320, 240]);
        let (service, devices, packet) = start_runtime(&desktop);
        let mut view = in_headset(&desktop, document, more_arguments);
        prepare(&desktop, view.args(["-o", "out.tug.json"]));
        let view = Running::start(&mut view);
        Self { view, service: Some(service), was_killed: false, devices, packet, desktop }
    }

    /// Waits until it has both hands, and the model.
    pub fn worn(mut self) -> Self {
        self.view.wait("both wands", |state| state["wands"].as_array().unwrap().len() == 2);
        self.view.wait_until_settled();
        self
    }

    fn write(&mut self, hand: Hand, place: usize, bytes: &[u8]) {
        self.packet[hand.1 + place..][..bytes.len()].copy_from_slice(bytes);
        self.devices.write_all(&self.packet).unwrap();
    }

    pub fn model_to_room(&self) -> Similarity3<f64> {
        self.view.get("/model_to_room")
    }

    /// The pose that the hand aims with.
    pub fn pose(&self, hand: Hand) -> Isometry3<f64> {
        self.view.get(&format!("/headset/hands/{}/pose", hand.0))
    }

    /// Brings a hand's aim to `pose`, and waits until the editor's steadied wand is there too.
    pub fn move_to(&mut self, hand: Hand, pose: Isometry3<f64>) {
        let numbers = self.packet[hand.1..][..28].as_chunks().0.iter();
        let numbers: Vec<_> = numbers.map(|bytes| f64::from(f32::from_le_bytes(*bytes))).collect();
        let turn = UnitQuaternion::from_quaternion([0, 1, 2, 3].map(|at| numbers[at]).into());
        let device = Isometry3::from_parts(Vector3::from_row_slice(&numbers[4..]).into(), turn);
        // A bare hand aims from its palm, which is not where the simulated device is.
        let device = pose * self.pose(hand).inv_mul(&device);
        let numbers = device.rotation.coords.iter().chain(&device.translation.vector);
        self.write(hand, 0, &numbers.flat_map(|it| (*it as f32).to_le_bytes()).collect::<Vec<_>>());
        self.view.wait("the hand to arrive", |state| {
            let wands = state["wands"].as_array().unwrap().iter();
            wands.filter(|wand| wand["hand"] == hand.0).any(|wand| {
                let found = Isometry3::<f64>::deserialize(&wand["pose"]).unwrap();
                (found.to_homogeneous() - pose.to_homogeneous()).amax() < 2e-6
            })
        });
    }

    pub fn move_head(&mut self, pose: Isometry3<f64>) {
        let numbers = pose.rotation.coords.iter().chain(&pose.translation.vector);
        let bytes: Vec<_> = numbers.flat_map(|it| (*it as f32).to_le_bytes()).collect();
        self.write(Hand("head", HEAD), 0, &bytes);
        self.wait_frames(3);
    }

    /// Points at `spot` of the room from 15 cm off, in the direction `from`.
    pub fn point_in_room(&mut self, hand: Hand, spot: Point3<f64>, from: Vector3<f64>) {
        let turn = UnitQuaternion::rotation_between(&Vector3::z(), &from).unwrap();
        self.move_to(hand, Isometry3::from_parts((spot + 0.15 * from.normalize()).into(), turn));
    }

    /// Points at `spot` of the model, from the model's direction `from`.
    pub fn point_at(&mut self, hand: Hand, spot: [f64; 3], from: [f64; 3]) {
        let to_room = self.model_to_room();
        self.point_in_room(hand, to_room * Point3::from(spot), to_room * Vector3::from(from));
    }

    /// Moves a hand by so many of the model's millimetres.
    pub fn move_by(&mut self, hand: Hand, by: [f64; 3]) {
        let by = Translation3::from(self.model_to_room() * Vector3::from(by));
        self.move_to(hand, by * self.pose(hand));
    }

    pub fn press(&mut self, hand: Hand, control: Control) {
        self.write(hand, control.1, control.2);
        self.wait_until_held(hand, control, true);
    }

    /// Works a control that the reported state does not list.
    pub fn set(&mut self, hand: Hand, control: Control) {
        self.write(hand, control.1, control.2);
        self.wait_frames(3);
    }

    pub fn release(&mut self, hand: Hand, control: Control) {
        self.write(hand, control.1, &vec![0; control.2.len()]);
        self.wait_until_held(hand, control, false);
    }

    fn wait_until_held(&mut self, hand: Hand, control: Control, wanted: bool) {
        self.view.wait(control.0, |state| {
            let held = state["headset"]["hands"][hand.0]["held"].as_array();
            held.is_some_and(|held| held.contains(&control.0.into()) == wanted)
        });
    }

    /// Makes the runtime see a `controller`, bare `fingers`, or nothing.
    pub fn track(&mut self, hand: Hand, source: Option<&str>) {
        self.packet[hand.1 + HAND_TRACKING] = (source == Some("fingers")).into();
        self.write(hand, ACTIVE, &[(source == Some("controller")).into()]);
        self.view.wait_for(&format!("/headset/hands/{}/source", hand.0), source);
    }

    /// Lets so many more frames reach the runtime.
    pub fn wait_frames(&mut self, count: u64) {
        let goal = self.view.get::<u64>("/headset/frames") + count;
        self.view.wait("frames", |state| state["headset"]["frames"].as_u64() >= Some(goal));
    }

    /// Starts another program on the same runtime, which takes the focus.
    pub fn start_rival(&self, document: &Value) -> Running {
        Running::start(&mut in_headset(&self.desktop, document, &[]))
    }

    pub fn kill_runtime(&mut self) {
        (self.service, self.was_killed) = (None, true);
    }

    pub fn restart_runtime(&mut self) {
        let (service, devices, packet) = start_runtime(&self.desktop);
        (self.service, self.devices, self.packet) = (Some(service), devices, packet);
    }

    /// Quits, checks that neither the layer nor the runtime found fault with any call, and returns
    /// the saved document.
    pub fn finish(mut self) -> Value {
        let log = self.view.quit();
        assert!(log.contains("Core Validation Layer is initialized"), "{log}");
        let runtime_fault = !self.was_killed && log.contains("XR_ERROR");
        assert!(
            !log.contains("VALID_ERROR") && !log.contains("VALID_WARN") && !runtime_fault,
            "{log}"
        );
        super::read_document(&self.desktop.path("out.tug.json"))
    }
}

fn in_headset(desktop: &Desktop, document: &Value, more_arguments: &[&str]) -> Command {
    let mut view = desktop.view(document);
    view.args(["--xr", "--size", "200x150"]).args(more_arguments);
    if !more_arguments.contains(&"--resolution") {
        view.args(["--resolution", "0.1"]);
    }
    view.env("XR_RUNTIME_JSON", "/usr/share/openxr/1/openxr_monado.json");
    view.env("XR_ENABLE_API_LAYERS", "XR_APILAYER_LUNARG_core_validation");
    view
}

fn start_runtime(desktop: &Desktop) -> (Process, TcpStream, [u8; PACKET]) {
    std::fs::remove_file(desktop.path("monado_comp_ipc")).ok();
    let mut service = desktop.command("monado-service");
    service.env("P_OVERRIDE_ACTIVE_CONFIG", "remote").env("XRT_NO_STDIN", "1");
    // Nobody looks at the compositor's own window.
    service.env("LP_NO_RAST", "true");
    let mut service = Process::start(service.stdout(Stdio::null()));
    let deadline = Instant::now() + PATIENCE;
    let mut devices = loop {
        let listening = desktop.path("monado_comp_ipc").exists();
        if let Some(devices) =
            listening.then(|| TcpStream::connect("127.0.0.1:4242").ok()).flatten()
        {
            break devices;
        }
        assert!(Instant::now() < deadline && service.0.try_wait().unwrap().is_none(), "no Monado");
        std::thread::sleep(Duration::from_millis(20));
    };
    // First come the devices' defaults, then their state.
    let mut packet = [0; PACKET];
    (0..2).for_each(|_| devices.read_exact(&mut packet).unwrap());
    devices.set_nodelay(true).unwrap();

    (service, devices, packet)
}

//! The editor in a headset: an OpenXR session from its start to its end, and each of its frames.

mod bindings;
mod connection;
mod controllers;
mod eyes;
mod fingers;
mod hands;
mod reconnect;
mod runtime;
mod space;
mod steadier;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use nalgebra::{Isometry3, Quaternion, Translation3, UnitQuaternion};
use openxr::{self as xr, SessionState};
use serde_json::{Value, json};
use tugcad_editor::scene::Feedback;
use tugcad_editor::{Hand, Input};

pub use connection::Connection;
pub use runtime::{Runtime, probe_openxr};

use crate::draw::Surroundings;
use crate::driver::Driver;
use crate::gl::{Gl, Screen};
use crate::workspace::Workspace;
use crate::{Error, Image};
use eyes::Eyes;
use hands::Hands;
use space::{RoomSpace, Views};

const STEREO: xr::ViewConfigurationType = xr::ViewConfigurationType::PRIMARY_STEREO;
/// How long the runtime is given to wind a session down.
const WIND_DOWN_TIME: Duration = Duration::from_secs(3);

type Session = xr::Session<xr::OpenGL>;

/// How a headset is drawn for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HeadsetOptions {
    /// The width and height of each eye's picture, as a share of what the runtime recommends.
    pub resolution: f32,
    /// Shows the real room behind the model, where the runtime can.
    pub passthrough: bool,
    /// Starts with the guide and its sample part, if the document is empty.
    pub guide: bool,
}

impl Default for HeadsetOptions {
    fn default() -> Self {
        Self { resolution: 1.0, passthrough: false, guide: false }
    }
}

/// What came of one turn of the session's loop.
#[derive(Default)]
pub struct Frame {
    pub ticked: bool,
    /// Both eyes' pictures side by side, if they were asked for.
    pub eyes: Option<Image>,
    /// Whether the runtime asks the program to quit.
    pub exit: bool,
}

/// The fields are in the order in which they must be dropped.
pub struct Headset {
    eyes: Eyes,
    hands: Hands,
    room: RoomSpace,
    waiter: xr::FrameWaiter,
    stream: xr::FrameStream<xr::OpenGL>,
    session: Session,
    /// The ways in which the runtime can show a picture, its favourite first.
    blends: Vec<xr::EnvironmentBlendMode>,
    state: SessionState,
    running: bool,
    frames: u64,
    /// For each kind of pulse, how many the runtime has taken and the last one's amplitude.
    pulses: BTreeMap<String, (u64, f32)>,
    gl: Gl,
}

impl Headset {
    pub fn start(
        runtime: Runtime,
        screen: &Screen,
        options: &HeadsetOptions,
    ) -> Result<Self, Error> {
        let (session, waiter, stream) = runtime.create_session(screen)?;
        let blends = runtime.instance.enumerate_environment_blend_modes(runtime.system, STEREO)?;

        Ok(Self {
            eyes: Eyes::new(&runtime, &session, &screen.gl, options.resolution)?,
            hands: Hands::new(&runtime, &session)?,
            room: RoomSpace::new(&session)?,
            waiter,
            stream,
            session,
            blends,
            state: SessionState::IDLE,
            running: false,
            frames: 0,
            pulses: BTreeMap::new(),
            gl: screen.gl.clone(),
        })
    }

    /// Whether the user can choose between the real room and ours.
    pub fn offers_passthrough(&self) -> bool {
        self.blend(true) != self.blend(false)
    }

    fn blend(&self, passthrough: bool) -> xr::EnvironmentBlendMode {
        use xr::EnvironmentBlendMode as Blend;
        let wanted = if passthrough { Blend::ALPHA_BLEND } else { Blend::OPAQUE };
        let usual = self.blends.first().filter(|_| !self.blends.contains(&wanted));
        usual.copied().unwrap_or(wanted)
    }

    /// Whether the runtime takes frames, and so sets their pace.
    pub fn is_running(&self) -> bool {
        self.running
    }

    /// Follows the session's state, and makes a frame if the runtime takes one. After an error the
    /// session is of no more use.
    pub fn frame(
        &mut self,
        driver: &mut Driver,
        workspace: &mut Workspace,
        read_back: bool,
    ) -> Result<Frame, Error> {
        while let Some(was) = self.next_state()? {
            let focused = self.state == SessionState::FOCUSED;
            if focused || was == SessionState::FOCUSED {
                self.let_go(driver);
                driver.send(Input::Focus { focused });
            }
        }
        if !self.running {
            return Ok(Frame { exit: self.state == SessionState::EXITING, ..Frame::default() });
        }
        let blend = self.blend(workspace.panels.passthrough == Some(true));
        let timing = self.waiter.wait()?;
        self.stream.begin()?;
        let time = timing.predicted_display_time;
        let views = self.room.locate(&self.session, time)?;
        let mut fingers = Vec::new();
        // Until the session has the focus, the headset may still be lying on the desk.
        match views.as_ref().filter(|_| self.state == SessionState::FOCUSED) {
            Some(views) => {
                driver.send(Input::Head { pose: views.head });
                if self.room.has_changed(time) {
                    driver.send(Input::Recenter);
                }
                fingers = self.hands.read(&self.session, &self.room.space, time, driver)?;
            }
            None => self.let_go(driver),
        }
        driver.tick();

        let mut frame = Frame { ticked: true, ..Frame::default() };
        let Some(Views { eyes, head }) = views.filter(|_| timing.should_render) else {
            self.stream.end(time, blend, &[])?;
            return Ok(frame);
        };
        self.gl.activate()?;
        let has_floor = self.room.kind == xr::ReferenceSpaceType::STAGE;
        let is_see_through = blend != xr::EnvironmentBlendMode::OPAQUE;
        let around = Surroundings { head, has_floor, is_see_through, fingers };
        workspace.prepare_room(driver.scene(), &around)?;
        frame.eyes = self.eyes.draw(&eyes, driver.scene(), workspace, read_back)?;
        self.eyes.with_pictures(|pictures| {
            let mut flags = xr::CompositionLayerFlags::EMPTY;
            if is_see_through {
                flags |= xr::CompositionLayerFlags::BLEND_TEXTURE_SOURCE_ALPHA;
            }
            let layer = xr::CompositionLayerProjection::new().layer_flags(flags);
            self.stream.end(time, blend, &[&layer.space(&self.room.space).views(pictures)])
        })?;
        self.frames += 1;
        self.gl.activate().map(|()| frame)
    }

    /// Moves on to the next state that the runtime has announced, and returns the one before it.
    fn next_state(&mut self) -> Result<Option<SessionState>, Error> {
        let mut buffer = xr::EventDataBuffer::new();
        let state = loop {
            match self.session.instance().poll_event(&mut buffer)? {
                Some(xr::Event::SessionStateChanged(change)) => break change.state(),
                Some(xr::Event::InstanceLossPending(_)) => break SessionState::LOSS_PENDING,
                Some(xr::Event::ReferenceSpaceChangePending(change)) => {
                    self.room.will_change(change.change_time())
                }
                Some(_) => {}
                None => return Ok(None),
            }
        };
        match state {
            SessionState::READY => self.running = self.session.begin(STEREO).map(|_| true)?,
            SessionState::STOPPING => self.running = self.session.end().map(|_| false)?,
            SessionState::LOSS_PENDING => {
                return Err(Error::OpenXr("the runtime has stopped".into()));
            }
            _ => {}
        }
        Ok(Some(std::mem::replace(&mut self.state, state)))
    }

    /// Tells the editor that both hands are gone, which cancels whatever they hold.
    pub fn let_go(&mut self, driver: &mut Driver) {
        self.hands.lose(driver);
    }

    pub fn vibrate(&mut self, hand: Hand, feedback: Feedback, amplitude: f32, seconds: f32) {
        if self.state == SessionState::FOCUSED
            && self.hands.vibrate(&self.session, hand, amplitude, seconds)
        {
            let pulses = self.pulses.entry(format!("{feedback:?}").to_lowercase()).or_default();
            *pulses = (pulses.0 + 1, amplitude);
        }
    }

    /// Ends the session for good, in the order that OpenXR asks for.
    pub fn stop(mut self) {
        let asked = Instant::now();
        let mut wind_down = || -> Result<(), Error> {
            if self.running {
                self.session.request_exit()?;
            }
            while self.running && asked.elapsed() < WIND_DOWN_TIME {
                if self.next_state()?.is_none() {
                    let time = self.waiter.wait()?.predicted_display_time;
                    self.stream.begin()?;
                    self.stream.end(time, self.blend(false), &[])?;
                }
            }
            Ok(())
        };
        // A session that is not running, or a runtime that is gone, has nothing to wind down.
        wind_down().ok();
        // SteamVR on Linux can hang in xrDestroyInstance.
        std::mem::forget(self.into_instance());
    }

    /// Lets go of all but the instance.
    fn into_instance(self) -> xr::Instance {
        self.session.instance().clone()
    }

    /// The headset's part of the report.
    pub fn describe(&self) -> Value {
        let pulses = self.pulses.iter().map(|(kind, (count, amplitude))| {
            (kind.clone(), json!({"count": count, "amplitude": amplitude}))
        });
        json!({
            "state": format!("{:?}", self.state).to_lowercase(),
            "frames": self.frames,
            "space": format!("{:?}", self.room.kind).to_lowercase(),
            "depth": self.eyes.has_depth(),
            "eyes": self.eyes.describe(),
            "hands": self.hands.describe(),
            "pulses": pulses.collect::<serde_json::Map<_, _>>(),
        })
    }
}

fn isometry(pose: xr::Posef) -> Isometry3<f64> {
    let (xr::Vector3f { x, y, z }, turn) = (pose.position, pose.orientation);
    let turn =
        UnitQuaternion::try_new(Quaternion::new(turn.w, turn.x, turn.y, turn.z).cast(), 1e-6);
    Isometry3::from_parts(Translation3::new(x, y, z).cast(), turn.unwrap_or_default())
}

/// The pose, if both its position and its orientation are known.
fn located(pose: xr::Posef, known: xr::SpaceLocationFlags) -> Option<Isometry3<f64>> {
    let both = xr::SpaceLocationFlags::POSITION_VALID | xr::SpaceLocationFlags::ORIENTATION_VALID;
    known.contains(both).then(|| isometry(pose))
}

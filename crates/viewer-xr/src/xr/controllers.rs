//! Controllers, through OpenXR's actions.

use openxr as xr;
use tugcad_editor::Buttons;

use super::bindings::{CONTROLS, Control, GRIP, PRIMARY, PROFILES, Profile, SECONDARY, SELECT};
use super::hands::{Reading, Source};
use super::steadier::Steadier;
use super::{Session, isometry};

const HANDS: [&str; 2] = ["/user/hand/left", "/user/hand/right"];
/// How far from a trackpad's middle its top and bottom begin.
const PAD_MIDDLE: f32 = 0.35;

/// Hands are numbered: 0 is the left and 1 the right.
pub struct Controllers {
    set: xr::ActionSet,
    hands: [xr::Path; 2],
    aim: xr::Action<xr::Posef>,
    aim_spaces: Vec<xr::Space>,
    controls: Vec<(Control, xr::Action<f32>)>,
    pad_place: xr::Action<xr::Vector2f>,
    stick: xr::Action<xr::Vector2f>,
    haptic: xr::Action<xr::Haptic>,
    /// The paths of `PROFILES`.
    profiles: Vec<xr::Path>,
    steadiers: [Steadier; 2],
    /// For each hand and control that is down, what it counts as.
    down: [[Option<Control>; CONTROLS.len()]; 2],
}

impl Controllers {
    pub fn new(session: &Session) -> xr::Result<Self> {
        let instance = session.instance();
        let hands = [instance.string_to_path(HANDS[0])?, instance.string_to_path(HANDS[1])?];
        let set = instance.create_action_set("editor", "Editor", 0)?;
        let controls = CONTROLS.iter().map(|(control, name, caption)| {
            set.create_action(name, caption, &hands).map(|action| (*control, action))
        });
        let mut controllers = Self {
            aim: set.create_action("aim", "Point", &hands)?,
            aim_spaces: Vec::new(),
            controls: controls.collect::<xr::Result<_>>()?,
            pad_place: set.create_action("pad_place", "Place on the trackpad", &hands)?,
            stick: set.create_action("stick", "Turn and raise the model, or scroll", &hands)?,
            profiles: PROFILES
                .iter()
                .map(|(name, ..)| profile_path(instance, name))
                .collect::<xr::Result<_>>()?,
            steadiers: <_>::default(),
            haptic: set.create_action("haptic", "Vibration", &hands)?,
            down: <_>::default(),
            hands,
            set,
        };
        for profile in PROFILES {
            controllers.suggest(instance, profile)?;
        }
        session.attach_action_sets(&[&controllers.set])?;
        for hand in hands {
            controllers.aim_spaces.push(controllers.aim.create_space(
                session,
                hand,
                xr::Posef::IDENTITY,
            )?);
        }
        Ok(controllers)
    }

    fn suggest(&self, instance: &xr::Instance, (name, _, inputs): Profile) -> xr::Result<()> {
        let mut bindings = Vec::new();
        for (side, hand) in HANDS.iter().enumerate() {
            let path = |rest: &str| instance.string_to_path(&format!("{hand}/{rest}"));
            bindings.push(xr::Binding::new(&self.aim, path("input/aim/pose")?));
            bindings.push(xr::Binding::new(&self.haptic, path("output/haptic")?));
            for (control, action) in &self.controls {
                let bound = inputs.iter().filter(|(bound, _)| bound == control);
                for input in bound.filter_map(|(_, inputs)| inputs[side]) {
                    bindings.push(xr::Binding::new(action, path(&format!("input/{input}"))?));
                    // What can be clicked can be tilted, or touched at a place.
                    match input {
                        "trackpad/click" => bindings
                            .push(xr::Binding::new(&self.pad_place, path("input/trackpad")?)),
                        "thumbstick/click" => {
                            bindings.push(xr::Binding::new(&self.stick, path("input/thumbstick")?))
                        }
                        _ => {}
                    }
                }
            }
        }
        instance.suggest_interaction_profile_bindings(profile_path(instance, name)?, &bindings)
    }

    /// Fetches this frame's state of all inputs.
    pub fn sync(&self, session: &Session) -> xr::Result<()> {
        session.sync_actions(&[(&self.set).into()])
    }

    /// The buttons of the controller that the runtime takes this hand to hold.
    fn buttons(&self, session: &Session, side: usize) -> xr::Result<Buttons> {
        let current = session.current_interaction_profile(self.hands[side])?;
        let known = self.profiles.iter().position(|path| *path == current);
        Ok(known.map_or_else(Buttons::default, |at| PROFILES[at].1[side]))
    }

    /// None while the hand has no controller, or it is not tracked.
    pub fn read(
        &mut self,
        session: &Session,
        side: usize,
        room: &xr::Space,
        time: xr::Time,
    ) -> xr::Result<Option<Reading>> {
        let hand = self.hands[side];
        if !self.aim.is_active(session, hand)? {
            return Ok(None);
        }
        let mut trigger = 0.0;
        for ((control, action), down) in self.controls.iter().zip(&mut self.down[side]) {
            let state = action.state(session, hand)?;
            let level = if state.is_active { state.current_state } else { 0.0 };
            let [press, release] = control.thresholds();
            if *control == SELECT {
                trigger = level;
            }
            if level < release {
                *down = None;
            } else if level > press && down.is_none() {
                *down = Some(match control {
                    Control::Pad => on_pad(self.pad_place.state(session, hand)?.current_state.y),
                    Control::GripForce => GRIP,
                    control => *control,
                });
            }
        }
        let aim = self.aim_spaces[side].locate(room, time)?;
        let held: Vec<_> = self.down[side].iter().flatten().copied().collect();
        // A runtime that has lost a controller goes on calling its guessed pose valid.
        let tracked =
            xr::SpaceLocationFlags::POSITION_TRACKED | xr::SpaceLocationFlags::ORIENTATION_TRACKED;
        let pose = aim.location_flags.contains(tracked).then(|| isometry(aim.pose));
        let seconds = time.as_nanos() as f64 * 1e-9;
        let pose = self.steadiers[side].steady(pose, trigger, held.contains(&SELECT), seconds);
        let stick = self.stick.state(session, hand)?.current_state;
        let stick = [stick.x, stick.y].map(f64::from);
        let buttons = self.buttons(session, side)?;
        Ok(pose.map(|pose| Reading {
            source: Source::Controller,
            buttons,
            pose,
            held,
            stick,
            fingertip: None,
        }))
    }

    pub fn vibrate(
        &self,
        session: &Session,
        side: usize,
        amplitude: f32,
        seconds: f32,
    ) -> xr::Result<()> {
        let pulse = xr::HapticVibration::new()
            .amplitude(amplitude.clamp(0.0, 1.0))
            .duration(xr::Duration::from_nanos((seconds * 1e9) as i64))
            .frequency(xr::FREQUENCY_UNSPECIFIED);
        self.haptic.apply_feedback(session, self.hands[side], &pulse)
    }
}

fn profile_path(instance: &xr::Instance, name: &str) -> xr::Result<xr::Path> {
    instance.string_to_path(&format!("/interaction_profiles/{name}"))
}

fn on_pad(height: f32) -> Control {
    match height {
        _ if height > PAD_MIDDLE => PRIMARY,
        _ if height < -PAD_MIDDLE => SECONDARY,
        _ => Control::Talk,
    }
}

//! Controllers, through OpenXR's actions.

use openxr as xr;

use super::bindings::{CONTROLS, Control, PRIMARY, PROFILES, Profile, SECONDARY};
use super::hands::{Reading, Source};
use super::{Session, located};

const HANDS: [&str; 2] = ["/user/hand/left", "/user/hand/right"];
/// An analogue input goes down past the first level and up below the second, so that a trembling
/// finger does not let go.
const PRESS: f32 = 0.65;
const RELEASE: f32 = 0.35;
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
    haptic: xr::Action<xr::Haptic>,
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

    fn suggest(&self, instance: &xr::Instance, (name, inputs): Profile) -> xr::Result<()> {
        let mut bindings = Vec::new();
        for (side, hand) in HANDS.iter().enumerate() {
            let path = |rest: &str| instance.string_to_path(&format!("{hand}/{rest}"));
            bindings.push(xr::Binding::new(&self.aim, path("input/aim/pose")?));
            bindings.push(xr::Binding::new(&self.haptic, path("output/haptic")?));
            for (control, action) in &self.controls {
                let input = inputs.iter().find(|(bound, _)| bound == control);
                let Some(input) = input.and_then(|(_, inputs)| inputs[side]) else { continue };
                bindings.push(xr::Binding::new(action, path(&format!("input/{input}"))?));
                if *control == Control::Pad {
                    bindings.push(xr::Binding::new(&self.pad_place, path("input/trackpad")?));
                }
            }
        }
        let profile = instance.string_to_path(&format!("/interaction_profiles/{name}"))?;
        instance.suggest_interaction_profile_bindings(profile, &bindings)
    }

    /// Fetches this frame's state of all inputs.
    pub fn sync(&self, session: &Session) -> xr::Result<()> {
        session.sync_actions(&[(&self.set).into()])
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
        for ((control, action), down) in self.controls.iter().zip(&mut self.down[side]) {
            let level = action.state(session, hand)?;
            if !level.is_active || level.current_state < RELEASE {
                *down = None;
            } else if level.current_state > PRESS && down.is_none() {
                *down = Some(match control {
                    Control::Pad => on_pad(self.pad_place.state(session, hand)?.current_state.y),
                    control => *control,
                });
            }
        }
        let aim = self.aim_spaces[side].locate(room, time)?;
        let held = self.down[side].iter().flatten().copied().collect();
        let pose = located(aim.pose, aim.location_flags);
        Ok(pose.map(|pose| Reading { source: Source::Controller, pose, held }))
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

fn on_pad(height: f32) -> Control {
    match height {
        _ if height > PAD_MIDDLE => PRIMARY,
        _ if height < -PAD_MIDDLE => SECONDARY,
        _ => Control::Talk,
    }
}

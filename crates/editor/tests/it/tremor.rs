//! A trembling hand that pauses as it likes assembles the examples, and makes no wrong mate.
//!
//! `TUGCAD_SEEDS=0..100` runs more seeds than the few that every run does.

use nalgebra::{Isometry3, Point3, Translation3, UnitQuaternion, Vector3};
use tugcad_assembly::{Move, Stroke};
use tugcad_editor::{Button, Event, Hand, Input, Options};
use tugcad_model::{Document, ResolvedModel, Snapshot};

use crate::user::User;

const FRAME: f64 = 0.1;
const ZOOMS: [&[&str]; 3] = [&[], &["zoom out"], &["zoom in", "zoom in"]];

/// A part, a spot of its own to hold it by, and the side that it goes on from.
type Step = (&'static str, [f64; 3], [f64; 3]);

const ABOVE: [f64; 3] = [0.0, 0.0, 1.0];
const IN_FRONT: [f64; 3] = [0.0, -1.0, 0.0];
const REDUCER: &[Step] = &[
    ("input_shaft", [0.0, 0.0, 40.0], ABOVE),
    ("middle_shaft", [0.0, 0.0, 40.0], ABOVE),
    ("output_shaft", [0.0, 0.0, 40.0], ABOVE),
    ("first_pinion", [0.0, -6.0, 8.0], ABOVE),
    ("first_wheel", [0.0, -18.0, 8.0], ABOVE),
    ("second_pinion", [0.0, -7.0, 8.0], ABOVE),
    ("second_wheel", [0.0, -20.0, 7.0], ABOVE),
];
const ARM: &[Step] = &[
    ("shoulder", [0.0, -15.0, 8.0], ABOVE),
    ("upper_arm", [40.0, -5.0, 0.0], IN_FRONT),
    ("forearm", [30.0, -13.0, 0.0], IN_FRONT),
];

struct Trembling {
    user: User,
    noise: fastrand::Rng,
}

impl Trembling {
    /// From -1 to 1.
    fn random(&mut self) -> f64 {
        2.0 * self.noise.f64() - 1.0
    }

    fn vector(&mut self, length: f64) -> Vector3<f64> {
        Vector3::from_fn(|_, _| self.random()).normalize() * length
    }

    fn sends(&mut self, input: Input) {
        self.user.time += FRAME;
        self.user.editor.replay(Event::new(self.user.time, input));
    }

    /// One frame, 1 mm and 1° from where the wand is meant to be: 3 cm short of a spot of the model.
    fn is_at(&mut self, spot: Point3<f64>, side: Vector3<f64>) {
        let to_room = self.user.editor.scene().model_to_room;
        let back = to_room.isometry.rotation * side;
        let tip = to_room * spot + back * 0.03 + self.vector(1e-3);
        let rotation = UnitQuaternion::new(self.vector(1f64.to_radians()))
            * UnitQuaternion::face_towards(&back, &Vector3::x());
        self.sends(Input::Hand { hand: Hand::Right, pose: Translation3::from(tip) * rotation });
    }

    fn carries(&mut self, from: Point3<f64>, to: Point3<f64>, side: Vector3<f64>) {
        let button =
            |pressed| Input::Button { hand: Some(Hand::Right), button: Button::Grip, pressed };
        (0..5).for_each(|_| self.is_at(from, side));
        self.sends(button(true));
        // One pause is anywhere on the last stretch, where the wrong mates lie.
        let on_the_way = to + side * (25.0 + 25.0 * self.random());
        let mut at = from;
        for (next, may_pause) in
            [(from + side * 60.0, false), (to + side * 60.0, true), (on_the_way, true), (to, true)]
        {
            (1..=4).for_each(|step| self.is_at(at.lerp(&next, f64::from(step) / 4.0), side));
            let seconds = if may_pause { 1.5 + 1.5 * self.random() } else { 0.0 };
            (0..(seconds / FRAME) as usize).for_each(|_| self.is_at(next, side));
            at = next;
        }
        self.sends(button(false));
    }
}

fn example(name: &str) -> Document {
    let path = format!("{}/../../examples/{name}.tug.json", env!("CARGO_MANIFEST_DIR"));
    Document::from_bytes(&std::fs::read(path).unwrap()).unwrap()
}

/// Whether every mate also holds with the parts where the example has them.
fn holds_as_in(assembled: &Document, steps: &[Step], snapshot: &Snapshot) -> bool {
    let mut document = snapshot.document().clone();
    for (part, ..) in steps {
        document
            .edit_node(part, |node| node.location = assembled.node(part).unwrap().location.clone())
            .unwrap();
    }
    let seated = snapshot.resolved.with(&document);
    let (met, conflicts) = tugcad_model::mates::try_follow(snapshot, seated.clone());
    let stays = |(part, ..): &Step| {
        let [before, after] =
            [&seated, &met].map(|model| model.location(part).unwrap().to_homogeneous());
        (before - after).amax() < 1e-4
    };
    conflicts.is_empty() && steps.iter().all(stays)
}

/// `motion` says whether the mechanism moves as it should: `None` if it is locked.
fn survey(
    loose: &Document,
    assembled: &Document,
    steps: &[Step],
    motion: impl Fn(&Snapshot) -> Option<bool>,
) {
    let seeds = std::env::var("TUGCAD_SEEDS").unwrap_or("0..3".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let seeds = first.parse::<u64>().unwrap()..end.parse().unwrap();
    let (folder, seats) = (tempfile::tempdir().unwrap(), ResolvedModel::new(assembled));
    let path = folder.path().join("loose.tug.json");
    std::fs::write(&path, loose.to_json()).unwrap();
    let mut hand = Trembling {
        user: User::with(Options::default()).in_headset(),
        noise: fastrand::Rng::with_seed(0),
    };
    hand.user.sends(Input::Open { path });
    let (mut right, mut wrong) = (0, 0);
    for seed in seeds.clone() {
        hand.noise.seed(seed);
        for line in ["undo 20 steps", "zoom to fit"].iter().chain(ZOOMS[seed as usize % 3]) {
            hand.user.tries(line);
        }
        assert_eq!(hand.user.document().mates(), []);
        for &(part, grip, side) in steps {
            let [from, to] = [&hand.user.editor.snapshot().resolved, &seats]
                .map(|model| model.location(part).unwrap() * Point3::from(grip));
            hand.carries(from, to, side.into());
        }
        let snapshot = hand.user.editor.snapshot();
        let verdict = motion(snapshot).filter(|_| holds_as_in(assembled, steps, snapshot));
        (right, wrong) =
            (right + usize::from(verdict == Some(true)), wrong + usize::from(verdict.is_none()));
        if verdict != Some(true) {
            println!("seed {seed}: {verdict:?}");
            snapshot
                .document()
                .mates()
                .iter()
                .for_each(|mate| println!("  {}", serde_json::to_string(mate).unwrap()));
        }
    }
    println!(
        "{} replays: {right} with the right motion, {wrong} with a wrong mate",
        seeds.clone().count()
    );
    assert!(wrong == 0 && 100 * right >= 95 * seeds.count());
}

#[test]
fn the_reducer_is_assembled() {
    survey(&example("reducer-parts"), &example("reducer"), REDUCER, |snapshot| {
        let mut input = Move::begin(snapshot, "input_shaft", Point3::origin()).unwrap();
        input.make(&Stroke::new(Vector3::zeros(), Vector3::z() * 90f64.to_radians())).ok()?;
        let turn = |part: &str| {
            let motion = input.motions().into_iter().find(|(id, _)| *id == part);
            motion.map_or(0.0, |(_, motion)| motion.rotation.scaled_axis().z.to_degrees())
        };
        let is_jointed =
            |(part, ..): &Step| tugcad_assembly::freedoms(snapshot, part).unwrap().count == 1;
        // Ten and twelve teeth drive thirty and thirty-six.
        let is_geared = (turn("output_shaft") - 10.0).abs() < 1e-6;
        let is_misgeared =
            !is_geared && turn("output_shaft").abs() > 1e-6 && REDUCER.iter().all(is_jointed);
        ((turn("input_shaft") - 90.0).abs() < 1e-6 && !is_misgeared)
            .then(|| is_geared && REDUCER.iter().all(is_jointed))
    });
}

#[test]
fn the_robot_arm_is_assembled() {
    let assembled = example("robot-arm");
    let (mut loose, seats) = (assembled.clone(), ResolvedModel::new(&assembled));
    loose.mates_mut().clear();
    for ((part, ..), shift) in
        ARM.iter().zip([[-110.0, 0.0, 0.0], [90.0, -40.0, -40.0], [150.0, -40.0, -90.0]])
    {
        let location = Isometry3::from(shift) * seats.location(part).unwrap();
        loose.edit_node(part, |node| node.location = location.into()).unwrap();
    }
    survey(&loose, &assembled, ARM, |snapshot| {
        let counts: Vec<_> = ARM
            .iter()
            .map(|(part, ..)| tugcad_assembly::freedoms(snapshot, part).unwrap().count)
            .collect();
        counts.iter().zip(1..).all(|(count, joints)| *count >= joints).then(|| counts == [1, 2, 3])
    });
}

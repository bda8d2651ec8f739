//! What must hold of every history.

use crate::histories::{Step, any_slot, basic_step, further_step, history, nudge};
use crate::support::*;
use fastrand::Rng;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query, Snapshot};

/// An entity's name, and its size and centre.
type Print = (String, [f64; 4]);

/// Each entity's print, and the steps that failed.
fn fingerprint(snapshot: &Snapshot) -> (Vec<Print>, Vec<String>) {
    let solid = &snapshot.parts[0].solid;
    let entity = |entity| {
        let measure = solid.measure(entity);
        let center = snapshot.parts[0].placement * measure.center;
        (solid.name(entity).to_string(), [measure.size, center.x, center.y, center.z])
    };
    let mut entities: Vec<_> = solid.entities().map(entity).collect();
    entities.sort_by(|a, b| a.0.cmp(&b.0));
    (entities, snapshot.problems.iter().map(|problem| problem.node.to_string()).collect())
}

#[track_caller]
pub fn check_same(found: &Snapshot, expected: &Snapshot, seed: u64) {
    let ((ours, our_problems), (theirs, their_problems)) =
        (fingerprint(found), fingerprint(expected));
    let only_in = |a: &[Print], b: &[Print]| -> Vec<Print> {
        let is_in_b = |one: &&Print| {
            let is_alike = |other: &Print| {
                other.1.iter().zip(one.1).all(|(a, b)| (a - b).abs() < 1e-5 * b.abs().max(1.0))
            };
            b.iter().any(|other| other.0 == one.0 && is_alike(other))
        };
        a.iter().filter(|one| !is_in_b(one)).take(5).cloned().collect()
    };
    let story = || format!("seed {seed}\n{}", found.document().to_json());
    assert_eq!(our_problems, their_problems, "{}", story());
    assert_eq!((only_in(&ours, &theirs), only_in(&theirs, &ours)), (vec![], vec![]), "{}", story());
    assert_close(found.volume(), expected.volume());
}

#[test]
fn the_shortcuts_give_the_names_and_positions_of_a_plain_replay() {
    check_shortcuts(10, basic_step);
}

#[test]
fn the_shortcuts_hold_for_the_further_operations_too() {
    check_shortcuts(5, further_step);
}

fn check_shortcuts(steps: usize, next: Step) {
    let mut stretched = 0;
    for seed in seeds(12) {
        let (mut random, mut warm) = (Rng::with_seed(seed), Worker::thread());
        let mut model = history(&mut random, steps, next, &mut warm);
        let check = |model: &Document, worker: &mut Worker| {
            let plain = Worker::thread().evaluate(model, Query::measured().step_by_step()).unwrap();
            let fast = worker.evaluate(model, Query::checked()).unwrap();
            check_same(&fast, &plain, seed);
            check_invariants(&fast);
            fast.statistics.stretched
        };
        check(&model, &mut Worker::thread());
        // Whole steps of the grid make faces meet and pass each other. Small ones can be stretched.
        for grain in [2.0, 2.0, 0.3] {
            let slot = any_slot(&mut random, &model);
            for _frame in 0..3 {
                nudge(&mut random, &mut model, &slot, 1, grain);
                if model.scalar(&slot).and_then(|value| value.number()) > Some(0.0) {
                    stretched += check(&model, &mut warm);
                }
            }
            model.set_scalar(&slot, 4.0).unwrap();
        }
    }
    assert!(stretched > 0, "no history came to try a stretch");
}

#[test]
fn saving_and_loading_changes_nothing() {
    for seed in seeds(6) {
        let (mut random, mut worker) = (Rng::with_seed(1000 + seed), Worker::thread());
        let next = if seed % 2 == 0 { basic_step } else { further_step };
        let mut model = history(&mut random, 8, next, &mut worker);
        let slot = any_slot(&mut random, &model);
        nudge(&mut random, &mut model, &slot, 1000, 1e-4 / 3.0);
        let loaded = Document::from_json(&model.to_json()).unwrap();
        assert_eq!((&loaded, loaded.to_json()), (&model, model.to_json()));
        check_same(&evaluate(&loaded), &worker.evaluate(&model, Query::measured()).unwrap(), seed);
    }
}

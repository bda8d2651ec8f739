//! Sections, transparency, and which parts are shown.

use std::f64::consts::PI;

use nalgebra::Vector3;
use tugcad_editor::{Action, Cue};

use crate::user::User;

fn cut_area(user: &User) -> f64 {
    let faces = user.editor.scene().caps.iter().flat_map(|cap| cap.faces.iter());
    let area = |face: &tugcad_editor::scene::Triangles, corners: &[u32; 3]| {
        let [a, b, c] =
            corners.map(|corner| Vector3::from(face.positions[corner as usize]).cast::<f64>());
        (b - a).cross(&(c - a)).z / 2.0
    };
    faces.flat_map(|face| face.indices.iter().map(move |corners| area(face, corners))).sum()
}

#[test]
fn a_section_is_capped_and_slides_and_inner_faces_are_dragged_through_it() {
    let mut user =
        User::after(&["block 40 by 30 by 20", "shell FT(block) 4", "section on the xz plane"]);
    assert!((cut_area(&user) - (800.0 - 32.0 * 16.0)).abs() < 1e-3, "{}", cut_area(&user));
    // From the front, where the wall that has been cut away would hide the floor.
    user.looks_from([0.2, -1.0, 0.4])
        .drags([20.0, 20.0, 4.0], [20.0, 20.0, 5.0])
        .has(&[24000.0 - 30.0 * 20.0 * 15.0]);
    user.drags([20.0, 15.0, 2.0], [20.0, 28.0, 2.0]);
    assert!((cut_area(&user) - 800.0).abs() < 1e-3, "{}", cut_area(&user));
    assert_eq!(cut_area(user.types("section off")), 0.0);

    let mut user = User::after(&["cylinder radius 10 height 20", "section on the xy plane"]);
    assert!((cut_area(user.types("flip the section")) / (100.0 * PI) - 1.0).abs() < 0.02);
}

#[test]
fn parts_are_hidden_isolated_coloured_and_seen_through() {
    let mut user = User::with_block();
    user.says("copy this", &[[20.0, 15.0, 10.0]]);
    let shown = |user: &User| {
        user.editor
            .scene()
            .parts
            .iter()
            .map(|part| (part.node.clone(), part.opacity < 1.0))
            .collect::<Vec<_>>()
    };
    assert_eq!(shown(user.types("isolate block2")), [("block2".into(), false)]);
    user.does(Action::ShowPart { part: "block".into(), shown: true })
        .types("make block transparent");
    assert_eq!(
        shown(user.types("fillet ET(front,block) 1")),
        [("fillet".into(), true), ("block2".into(), false)]
    );
    user.does(Action::ColorPart { part: "block2".into(), color: Some([1.0, 0.5, 0.0]) });
    assert_eq!(user.editor.scene().parts[1].color, [1.0, 0.5, 0.0]);
}

#[test]
fn actual_size_is_a_millimetre_for_a_millimetre() {
    assert!(User::with_block().types("actual size").cues.contains(&Cue::ActualSize));
    let mut user = User::with_block().in_headset();
    assert!(
        (user.types("actual size").editor.scene().model_to_room.scaling() - 1e-3).abs() < 1e-12
    );
}

#[test]
fn close_up_a_curved_part_is_drawn_within_a_pixel_and_without_cracks() {
    use nalgebra::Vector3;
    use std::f64::consts::PI;

    let mut user = User::with_block();
    user.says("drill a twenty millimetre hole here", &[[20.0, 15.0, 10.0]]);
    user.says("fillet this edge two millimetres", &[[20.0, 25.0, 10.0]]);
    let mut misses = Vec::new();
    for pixel in [0.1, 0.003] {
        user.editor.set_pixel_size(pixel);
        let part = user.waits(0.1).editor.scene().parts[0].clone();
        let (mut volume, mut bottom, mut sides) = (0.0, 0.0, std::collections::HashMap::new());
        for face in part.faces.iter() {
            for corners in face.indices.iter().map(|it| it.map(|at| face.positions[at as usize])) {
                let [a, b, c] = corners.map(|at| Vector3::from(at).cast::<f64>());
                volume += a.dot(&b.cross(&c)) / 6.0;
                if a.z + b.z + c.z < 1e-4 {
                    bottom += (b - a).cross(&(c - a)).norm() / 2.0;
                }
                let [a, b, c] = corners.map(|at| at.map(|it| (it + 0.0).to_bits()));
                for (from, to) in [(a, b), (b, c), (c, a)] {
                    *sides.entry([from.min(to), from.max(to)]).or_insert(0) += from.cmp(&to) as i32;
                }
            }
        }
        assert!(sides.values().all(|balance| *balance == 0));
        // Pappus, for the fillet: its section's centroid is r(10 - 3π)/(12 - 3π) from the corner.
        let fillet = (4.0 - PI) * 2.0 * PI * (10.0 + 2.0 * (10.0 - 3.0 * PI) / (12.0 - 3.0 * PI));
        let by_wall = (volume - (12000.0 - 1000.0 * PI - fillet)) / (200.0 * PI);
        let by_rim = (bottom - (1200.0 - 100.0 * PI)) / (20.0 * PI);
        misses.push(by_wall.abs().max(by_rim.abs()));
    }
    assert!(misses[0] > 0.003 && misses[1] < 0.001, "{misses:?}");
}

//! The mates as a panel lists them, and as signs at their contacts.

use nalgebra::{Point3, Vector3};
use tugcad_assembly::{Relation, relation_words};
use tugcad_model::{Part, Target};

use crate::pick::PickScene;
use crate::scene::{AssemblyState, Mate};
use crate::words::{mate_field_title, mate_title};

/// The relations that can be turned off. Those with one word go together.
pub(crate) const OPTIONAL: [Relation; 12] = [
    Relation::Against,
    Relation::Aligned,
    Relation::Collinear,
    Relation::Tangent,
    Relation::Gear,
    Relation::FaceDistance,
    Relation::LineDistance,
    Relation::FaceLineDistance,
    Relation::ParallelFaces,
    Relation::ParallelLines,
    Relation::PerpendicularFaces,
    Relation::PerpendicularLines,
];

pub(super) fn rows(scene: &PickScene) -> Vec<Mate> {
    let row = |(index, mate): (usize, &tugcad_assembly::Mate)| {
        let name = mate.name(index);
        let field = |field: &&str| {
            let target = Target::field(&name, field);
            (mate_field_title(mate, field), super::panels::field(&scene.snapshot.resolved, &target))
        };
        Mate {
            text: mate_title(scene, mate),
            suppressed: mate.suppressed,
            problem: scene
                .snapshot
                .problem(&name)
                .map(|it| crate::words::in_plain_words(&scene.document, &it.message)),
            fields: (scene.assembly.selected == Some(index))
                .then(|| mate.number_fields().iter().map(field).collect()),
        }
    };
    scene.document.mates().iter().enumerate().map(row).collect()
}

pub(super) fn state(scene: &PickScene) -> AssemblyState {
    let (view, settings) = (&scene.assembly, &scene.assembly.settings);
    let mut offered =
        Vec::from(OPTIONAL.map(|it| (relation_words(it), !settings.ignored.contains(&it))));
    offered.dedup();
    AssemblyState {
        tolerance: settings.tolerance,
        angle: settings.angle,
        step: settings.step,
        offered,
        equal_radii: settings.equal_radii,
        stop_on_contact: settings.stop_on_contact,
        single_parts: view.takes_single_parts,
        show_mates: view.shows_mates,
        exploded: view.exploded.is_some(),
    }
}

/// A mate's sign, at `at`, and its contact.
pub(crate) struct MateSign {
    pub index: usize,
    pub contact: Point3<f64>,
    pub at: Point3<f64>,
}

/// The signs of the selected mate and of the mates on `parts`, or of all if all are shown.
pub(crate) fn signs(scene: &PickScene, parts: &[&Part]) -> Vec<MateSign> {
    /// More would hide the model. The list has the rest.
    const MAX_SIGNS: usize = 60;
    let view = &scene.assembly;
    if !view.shows_mates && view.selected.is_none() && parts.is_empty() {
        return Vec::new();
    }
    // Signs are stacked this far apart: about a line of text, when the model fills the view.
    let pitch = 0.035 * scene.snapshot.bounds().map_or(0.0, |bounds| bounds.diagonal());
    let mut signs: Vec<MateSign> = Vec::new();
    for (index, contact) in scene.contacts() {
        let is_wanted = view.shows_mates || parts.iter().any(|part| contact.is_on(part));
        if view.selected == Some(index) || (is_wanted && signs.len() < MAX_SIGNS) {
            let mut places =
                (1..=MAX_SIGNS).map(|row| contact.at + Vector3::z() * pitch * row as f64);
            let is_clear = |at: &Point3<f64>| {
                signs.iter().all(|sign| {
                    (sign.at.z - at.z).abs() > 0.9 * pitch || (sign.at - at).norm() > 4.0 * pitch
                })
            };
            signs.push(MateSign {
                index,
                contact: contact.at,
                at: places.find(is_clear).unwrap_or(contact.at),
            });
        }
    }
    signs
}

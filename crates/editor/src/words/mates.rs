//! Mates as a designer would call them.

use tugcad_assembly::{End, Mate, MateKind};

use super::{humanized, part_title, title};
use crate::pick::PickScene;

/// "Hinge", or "Distance 5".
pub(crate) fn mate_noun(mate: &Mate) -> String {
    let noun = match mate.kind {
        MateKind::Aligned => "Flush".into(),
        MateKind::Collinear => "Concentric".into(),
        MateKind::CoCircle => "Hinge".into(),
        MateKind::CoEdge => "Edges in line".into(),
        MateKind::CylindricalFit => "Shaft in hole".into(),
        MateKind::SphericalFit => "Ball in socket".into(),
        kind => humanized(&kind.to_string()),
    };
    match mate.value.as_ref().or(mate.offset.as_ref()) {
        Some(size) => {
            format!("{noun} {}", size.number().map_or_else(|| size.to_string(), super::number))
        }
        None => noun,
    }
}

/// "Hinge: Lid on Box".
pub(crate) fn mate_title(scene: &PickScene, mate: &Mate) -> String {
    let name = |end: &End| match scene.snapshot.part(&end.part) {
        Some(part) => part_title(&scene.document, part),
        None => title(&scene.document, end.part.rsplit('/').next().unwrap_or_default()),
    };
    format!("{}: {} on {}", mate_noun(mate), name(&mate.b), name(&mate.a))
}

/// What one of a mate's numbers is called.
pub(crate) fn mate_field_title(mate: &Mate, field: &str) -> &'static str {
    match (field, mate.kind) {
        ("value", MateKind::Angle) => "Angle",
        ("value", MateKind::Gear) => "Ratio",
        ("value", MateKind::RackAndPinion) => "Pitch radius",
        ("value", _) => "Distance",
        ("min", _) => "At least",
        ("max", _) => "At most",
        ("slide", _) => "Slide limits",
        ("turn", _) => "Turn limits",
        _ => "Offset",
    }
}

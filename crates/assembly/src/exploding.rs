//! An exploded view.

use rustc_hash::FxHashMap;
use tugcad_model::{Bounds, Id, Part, Snapshot, Surface};

use crate::{Pose, Vector};

/// Parts are drawn this share of their own size clear of those that they overlapped.
const GAP_SHARE: f64 = 0.15;

/// The shift that takes each part clear of the others, to be drawn with. No document changes.
///
/// A fixed part, or else the largest, stays. Each next largest goes the shortest way that leaves its
/// box clear of those placed so far: along its hole or shaft, or else along one of its own axes.
pub fn exploded(snapshot: &Snapshot) -> Vec<(Id, Pose)> {
    let mut parts: Vec<_> = snapshot.parts.iter().filter(|part| !part.hidden).collect();
    let is_fixed = |part: &Part| snapshot.document().fixed().contains(&part.id);
    parts.sort_by(|a, b| {
        is_fixed(b).cmp(&is_fixed(a)).then(b.bounds.diagonal().total_cmp(&a.bounds.diagonal()))
    });
    let (mut placed, mut axes) = (Vec::<Bounds>::new(), FxHashMap::default());
    let mut shifts = Vec::new();
    for part in parts {
        let own = axes.entry(part.solid.id).or_insert_with(|| ways_out(part));
        let gap = GAP_SHARE * part.bounds.diagonal();
        let ways = own.iter().flat_map(|way| [part.placement * way, -(part.placement * way)]);
        let shift = ways.map(|way| way * travel(&part.bounds, &way, gap, &placed));
        // Of two like ways, up is the one that stays in sight.
        let cost = |shift: &Vector| shift.norm() - 0.5 * shift.z;
        let shift = shift.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or_default();
        placed.push(Bounds { min: part.bounds.min + shift, max: part.bounds.max + shift });
        if shift != Vector::zeros() {
            shifts.push((part.id.clone(), Pose::from(shift)));
        }
    }
    shifts
}

/// In the part's own frame: the axis of its largest cylinder, or else its three axes.
fn ways_out(part: &Part) -> Vec<Vector> {
    let cylinders = part.solid.faces.iter().filter_map(|face| match &face.surface {
        Surface::Cylinder { frame, .. } => Some((face.bounds?.diagonal(), frame * Vector::z())),
        _ => None,
    });
    match cylinders.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, axis)) => vec![axis],
        None => vec![Vector::x(), Vector::y(), Vector::z()],
    }
}

/// How far a box must go along `way` to be `gap` clear of all `others`.
fn travel(own: &Bounds, way: &Vector, gap: f64, others: &[Bounds]) -> f64 {
    // The slab method: the range of travel over which the two boxes, with the gap, overlap.
    let blocked = |other: &Bounds| {
        let (mut enter, mut leave) = (f64::NEG_INFINITY, f64::INFINITY);
        for axis in 0..3 {
            let (low, high) = (other.min[axis] - own.max[axis], other.max[axis] - own.min[axis]);
            if way[axis].abs() > 1e-9 {
                let (a, b) = (low / way[axis], high / way[axis]);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            } else if low > -1e-6 || high < 1e-6 {
                return None;
            }
        }
        (enter <= leave).then_some([enter - gap, leave + gap])
    };
    let mut ranges: Vec<_> = others.iter().filter_map(blocked).collect();
    ranges.sort_by(|a, b| a[0].total_cmp(&b[0]));
    ranges
        .iter()
        .fold(0.0, |at, [enter, leave]| if (*enter..*leave).contains(&at) { *leave } else { at })
}

//! Constraints between two parts, and taking a part off.

use tugcad_constraints::rigid::Form;

use tugcad_model::mates::{Mate, MateKind};

use crate::command::{Reference, Relation};
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter};
use crate::words::count;

pub(super) fn relate(
    cx: &mut ToolContext<'_>,
    relation: &Relation,
    a: &Reference,
    b: Option<&Reference>,
) -> Outcome<String> {
    let moved =
        cx.pick(a, PickFilter::Something, "Pick a face or an edge of the part that is to move")?;
    if moved.node().is_some() {
        let other = b.map(|b| super::sketch::constrain::second(cx, b)).transpose()?;
        let picks: Vec<_> = [moved].into_iter().chain(other).collect();
        return super::sketch::constrain::in_sketch(cx, relation, &picks);
    }
    let b = b.ok_or("Only the lines of a sketch are made horizontal or vertical")?;
    let base = cx.pick(b, PickFilter::Something, "Pick the face or edge that it goes to")?;
    if base.node().is_some() {
        return super::sketch::constrain::in_sketch(cx, relation, &[moved, base]);
    }
    if moved.part()?.id == base.part()?.id {
        return Err("Those are on one part; pick two different parts".into());
    }
    let [moved, base] = match relation {
        // Faces are put against each other, though the wand be on an edge of one.
        Relation::Against if moved.normal().or(base.normal()).is_some() => {
            [moved, base].map(|pick| PickFilter::Face.of(&pick, cx.scene).unwrap_or(pick))
        }
        _ => [moved, base],
    };
    let forms = [moved.form(), base.form()];
    let flat = forms.iter().filter(|&&form| form == Some(Form::Plane)).count();
    let (kind, value) = match relation {
        Relation::Against if flat == 2 => (MateKind::Against, None),
        Relation::Against if flat == 1 => (MateKind::Tangent, None),
        Relation::Against if forms == [Some(Form::Circle); 2] => (MateKind::CoCircle, None),
        Relation::Aligned if flat == 2 => (MateKind::Aligned, None),
        Relation::Aligned if flat == 1 => (MateKind::Coincident, None),
        Relation::Against | Relation::Aligned | Relation::Concentric => {
            (MateKind::Concentric, None)
        }
        Relation::Coincident => (MateKind::Coincident, None),
        Relation::Parallel => (MateKind::Parallel, None),
        Relation::Perpendicular => (MateKind::Perpendicular, None),
        Relation::Tangent => (MateKind::Tangent, None),
        Relation::Distance(distance) => (MateKind::Distance, Some(distance)),
        Relation::Angle(degrees) => (MateKind::Angle, Some(degrees)),
        Relation::Equal | Relation::Horizontal | Relation::Vertical => {
            return Err("That is for the curves of a sketch".into());
        }
    };
    let end = |pick: &Pick| cx.scene.end_of(pick);
    let mut mate = Mate::new(kind, end(&base)?, end(&moved)?);
    mate.value = value.map(|value| cx.scene.size(value)).transpose()?.map(|value| value.scalar());
    if let Some(id) = super::assembly::single_out(cx, moved.part()?, base.part()?)? {
        let said = format!("Mated: {mate}, which is out of its sub-assembly now");
        // The snapshot has it in its old place, so the mate is met when it is evaluated.
        mate.b.part = id;
        cx.document.mates_mut().push(mate);
        cx.effect = crate::job::Effect::Verify;
        return Ok(said);
    }
    let accepted = tugcad_assembly::constrain(&mut cx.document, &cx.scene.snapshot, &mate)?;
    Ok(format!(
        "Mated: {mate}{}",
        if accepted.redundant_with.is_some() { ", which held already" } else { "" }
    ))
}

pub(super) fn detach(cx: &mut ToolContext<'_>, what: &Reference) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Part, "Pick the part to take off")?;
    let part = pick.part()?;
    match tugcad_assembly::detach(&mut cx.document, &cx.scene.snapshot, &cx.scene.unit_of(part))? {
        0 => Err(format!("{} has no mates", part.label).into()),
        mates => {
            cx.effect = crate::job::Effect::Move;
            Ok(format!("Took {} off {}", part.label, count(mates, "mate")))
        }
    }
}

//! Whether the shortcuts give the plain replay's solids on the real parts.

use super::{Frames, real};
use crate::subjects::subjects;
use crate::support::{Outcome, worker};
use std::collections::HashMap;
use tugcad_model::{Evaluator, Query, Snapshot};

/// Centres and sizes agree to this share of the part's size.
const TOLERANCE: f64 = 1e-5;

/// Each part is compared as it opens, and after its first step has grown by a tenth.
pub fn run(arguments: &[String]) -> Outcome {
    let (mut count, mut differing) = (0, 0);
    for subject in subjects(arguments, &mut worker()?)? {
        let (mut fast, mut plain) = (worker()?, worker()?);
        let query = Query::measured().without_meshes();
        let first =
            real::handles(&*fast.evaluate(&subject.document, query.clone())?).into_iter().next();
        let grown =
            first.map(|(target, _)| Frames { document: &subject.document, target }.grown(1.1));
        for document in [Ok(subject.document.clone())].into_iter().chain(grown) {
            let document = document?;
            let found = fast.evaluate(&document, Query::checked().without_meshes())?;
            let expected = plain.evaluate(&document, query.clone().step_by_step())?;
            count += 1;
            if let Some(difference) = difference(&found, &expected) {
                differing += 1;
                println!(
                    "{}, with {} stretched: {difference}",
                    subject.name, found.statistics.stretched
                );
            }
        }
    }
    println!("{differing} of {count} results differ from the plain replay");
    Ok(())
}

fn difference(found: &Snapshot, expected: &Snapshot) -> Option<String> {
    let failed = |it: &Snapshot| it.problems.iter().map(|it| it.node.clone()).collect::<Vec<_>>();
    if failed(found) != failed(expected) {
        return Some(format!("{:?} fail, and not {:?}", failed(found), failed(expected)));
    }
    found.parts.iter().zip(&expected.parts).find_map(|(part, other)| {
        let (ours, theirs) = (&part.solid, &other.solid);
        let (mut places, size) = (HashMap::<_, Vec<_>>::new(), theirs.bounds.diagonal());
        for entity in theirs.entities() {
            places.entry(theirs.label(entity)).or_default().push(theirs.measure(entity).center);
        }
        let stray = ours.entities().find(|&entity| {
            let mut same = places.get(ours.label(entity)).into_iter().flatten();
            !same.any(|center| (center - ours.measure(entity).center).norm() < TOLERANCE * size)
        });
        let counts = [ours, theirs].map(|it| [it.faces.len(), it.edges.len(), it.vertices.len()]);
        let is_alike = stray.is_none()
            && counts[0] == counts[1]
            && ours.valid != Some(false)
            && (ours.volume / theirs.volume - 1.0).abs() < TOLERANCE;
        (!is_alike).then(|| {
            let (stray, volumes) =
                (stray.map(|it| ours.label(it).to_string()), [ours.volume, theirs.volume]);
            format!("{}: {counts:?}, {volumes:?}, valid {:?}, {stray:?}", part.id, ours.valid)
        })
    })
}

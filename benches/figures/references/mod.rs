//! Random edits of real parts, with every reference followed through each by geometry alone.

mod track;

use crate::support::{Outcome, RealPart, worker};
use fastrand::Rng;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use track::{Verdict, follow};
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Id, Name, Query, Scalar, Slot, Snapshot, Target, Unit};

/// Parts with more solid nodes are left out, since each edit is evaluated many times.
const MAX_SOLIDS: usize = 30;
/// Each part gives up after so many numbers for each edit that it should make.
const TRIES: usize = 6;

/// One edit, which can be evaluated at any share of its way.
struct Edit<'a> {
    start: &'a Document,
    slot: Slot,
    values: [f64; 2],
    query: &'a Query,
    worker: &'a mut Worker,
    known: BTreeMap<u64, Arc<Snapshot>>,
}

impl Edit<'_> {
    fn at(&mut self, share: f64) -> Outcome<Arc<Snapshot>> {
        if let Some(known) = self.known.get(&share.to_bits()) {
            return Ok(known.clone());
        }
        let (mut document, [from, to]) = (self.start.clone(), self.values);
        document.set_scalar(&self.slot, from + (to - from) * share)?;
        let snapshot = self.worker.evaluate(&document, self.query.clone())?;
        self.known.insert(share.to_bits(), snapshot.clone());
        Ok(snapshot)
    }
}

/// `PARTS [EDITS [FILTER [FOLDER]]]`: `EDITS` of each part. One with a fault goes to the folder.
pub fn run(arguments: &[String]) -> Outcome {
    let [parts, rest @ ..] = arguments else { return Err("name the folder of real parts".into()) };
    let count = rest.first().map_or(Ok(16), |count| count.parse())?;
    let (mut tally, mut edits, mut used) = (BTreeMap::new(), 0, 0);
    for part in RealPart::all(parts, rest.get(1).map_or("", String::as_str))? {
        if part.all_history {
            let made = edit_part(&part, count, rest.get(2).map(Path::new), &mut tally)?;
            (edits, used) = (edits + made, used + usize::from(made > 0));
            eprintln!("up to {}: {edits} edits, {tally:?}", part.file);
        }
    }
    println!("{edits} edits of {used} parts; the references into solids that changed: {tally:?}");
    let [right, lost, wrong] = [Verdict::Right, Verdict::Lost, Verdict::Wrong]
        .map(|verdict| tally.get(&verdict).copied().unwrap_or(0) as f64);
    println!("{:.2}% of those whose entity survives resolve", 100.0 * right / (right + lost));
    if wrong > 0.0 { Err("a reference landed on a wrong entity".into()) } else { Ok(()) }
}

/// Returns how many edits it made. One that changes no solid that is referred to does not count.
fn edit_part(
    part: &RealPart,
    count: usize,
    folder: Option<&Path>,
    tally: &mut BTreeMap<Verdict, usize>,
) -> Outcome<usize> {
    let mut worker = worker()?;
    let document = part.open(&mut worker)?;
    if document.nodes().filter(|node| node.op.is_solid()).count() > MAX_SOLIDS {
        return Ok(0);
    }
    let references = references(&document, &mut worker)?;
    let mut solids: Vec<_> = references.iter().map(|(solid, _)| solid.clone()).collect();
    solids.dedup();
    let query = Query::measured().without_meshes().only(solids);
    let start = worker.evaluate(&document, query.clone())?;
    let settled = start.resolved.settled();
    let numbers = numbers(&settled, &query.solids);
    let (mut random, mut made) = (Rng::with_seed(part.file.bytes().map(u64::from).sum()), 0);
    for _ in 0..TRIES * count {
        let Some((slot, from)) = random.choice(&numbers).cloned().filter(|_| made < count) else {
            break;
        };
        let to =
            from * (1.0 + (0.05 + 0.25 * random.f64()) * if random.bool() { 1.0 } else { -1.0 });
        let (values, known) = ([from, to], BTreeMap::new());
        let mut edit =
            Edit { start: &settled, slot, values, query: &query, worker: &mut worker, known };
        edit.known.insert(0f64.to_bits(), start.clone());
        let (end, mut has_changed) = (edit.at(1.0)?, false);
        for (solid, name) in &references {
            let size = |snapshot: &Snapshot| {
                snapshot.solid(solid).map(|it| (it.solid.volume, it.solid.bounds.center()))
            };
            let is_same = size(&start).zip(size(&end)).is_some_and(|(old, new)| {
                (old.0 / new.0 - 1.0).abs() < 1e-9 && (old.1 - new.1).norm() < 1e-7
            });
            if is_same {
                continue;
            }
            has_changed = true;
            let (verdict, share) = follow(name, &mut |share| {
                Ok(edit.at(share)?.solid(solid).map(|part| part.solid.clone()))
            })?;
            *tally.entry(verdict).or_default() += 1;
            if !matches!(verdict, Verdict::Right | Verdict::Gone) {
                let Slot { target, index } = &edit.slot;
                println!(
                    "{verdict:?}: {}, {target}[{index}] from {from} to {to}, by {share:.3} of it: {name} on {solid}",
                    part.file
                );
                if let Some(folder) = folder {
                    let path = folder.join(format!("{}-{target}.tug.json", part.file));
                    std::fs::write(path, edit.at(share)?.document().to_json())?;
                }
            }
        }
        made += usize::from(has_changed);
    }
    Ok(made)
}

/// Each name that a node holds, with the solid that it is on.
fn references(document: &Document, worker: &mut Worker) -> Outcome<Vec<(Id, Name)>> {
    let mut all = Vec::new();
    for node in document.nodes() {
        let inputs = node.inputs().into_iter().filter_map(|id| document.node(id));
        for solid in inputs.filter(|input| input.op.is_solid()) {
            all.extend(node.references().into_iter().map(|name| (solid.id.clone(), name.clone())));
        }
    }
    all.sort_by_cached_key(|(solid, name)| (solid.clone(), name.to_string()));
    all.dedup();
    let query = Query::measured().without_meshes().only(all.iter().map(|(id, _)| id.clone()));
    let snapshot = worker.evaluate(document, query)?;
    all.retain(|(id, name)| {
        snapshot.solid(id).is_some_and(|it| !it.solid.resolve(name).is_empty())
    });
    Ok(all)
}

/// The lengths and angles that may shape some solids: parameters, dimensions and steps' own numbers.
fn numbers(document: &Document, solids: &[Id]) -> Vec<(Slot, f64)> {
    let needed = document.needed_by(solids.iter().collect(), |_| Vec::new());
    let nodes = document.nodes().filter(|node| {
        let constrains = || node.inputs().iter().any(|id| needed.contains(id));
        if node.op.is_constraint() { constrains() } else { needed.contains(&node.id) }
    });
    let mut targets: Vec<_> = nodes.flat_map(|node| document.targets_of(&node.id)).collect();
    targets.extend(document.parameters().map(|(name, _)| Target::parameter(name)));
    targets.retain(|it| matches!(document.unit(it), Unit::Millimetres | Unit::Degrees));
    let slots = targets.iter().flat_map(|target| {
        (0..document.scalars(target).len()).map(move |index| target.slot(index))
    });
    let with_value = |slot: Slot| {
        let value = document.scalar(&slot).and_then(Scalar::number)?;
        (value.abs() > 1e-3).then_some((slot, value))
    };
    slots.filter_map(with_value).collect()
}

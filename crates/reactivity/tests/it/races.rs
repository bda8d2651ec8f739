//! A drag against an evaluator whose answers come when and how a script says.

use crate::support::*;
use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;
use tugcad_model::{ImportedAssembly, Node, Revision, Update, WorkerError};
use tugcad_reactivity::Hold;

/// Answers its requests in turn, each only when told to or waited for.
#[derive(Debug)]
struct Scripted {
    worker: Worker,
    open: VecDeque<(Revision, Document, Query)>,
    done: Option<Update>,
    requests: u64,
    /// It dies on a block that is higher than this.
    deadly_height: f64,
}

impl Scripted {
    fn answer_oldest(&mut self) {
        let (revision, document, query) = self.open.pop_front().unwrap();
        let snapshot = match height(&document) > self.deadly_height {
            true => Err(WorkerError::Broken("it died".into())),
            false => self.worker.evaluate(&document, query),
        };
        self.done = Some(Update { revision, snapshot, elapsed: Duration::ZERO });
    }
}

impl Evaluator for Scripted {
    fn submit(&mut self, document: &Document, query: Query) -> Revision {
        self.requests += 1;
        self.open.push_back((Revision(self.requests), document.clone(), query));
        Revision(self.requests)
    }

    fn poll(&mut self) -> Option<Update> {
        self.done.take()
    }

    fn wait(&mut self) -> Option<Update> {
        while self.is_busy() {
            self.answer_oldest();
        }
        self.poll()
    }

    fn is_busy(&self) -> bool {
        !self.open.is_empty()
    }

    fn import_step(&mut self, text: &[u8]) -> Result<ImportedAssembly, WorkerError> {
        self.worker.import_step(text)
    }

    fn export_step(&mut self, document: &Document, name: &str) -> Result<Vec<u8>, WorkerError> {
        self.worker.export_step(document, name)
    }

    fn compare_parts(
        &mut self,
        _: &Document,
        _: &[tugcad_model::PartPair],
    ) -> Result<Vec<Result<tugcad_model::Proximity, String>>, WorkerError> {
        Err(WorkerError::no_answer())
    }

    fn export_shapes(
        &mut self,
        document: &Document,
        requests: &[tugcad_model::ShapeRequest],
    ) -> Result<Vec<Option<Vec<u8>>>, WorkerError> {
        self.worker.export_shapes(document, requests)
    }

    fn another(&self) -> Box<dyn Evaluator> {
        self.worker.another()
    }
}

fn height(document: &Document) -> f64 {
    document.scalar(&document.target("block.length").unwrap().slot(0)).unwrap().number().unwrap()
}

fn up(by: f64) -> Motion {
    Motion::by([0.0, 0.0, by].into())
}

/// A hold on the top of the slab, which is 10 high.
fn scripted(deadly_height: f64) -> (Drag, Scripted) {
    let Hand { drag, worker, .. } = Hand::on(&document(slab()), Follow, "FT(block)");
    (drag, Scripted { worker, open: VecDeque::new(), done: None, requests: 0, deadly_height })
}

#[test]
fn a_late_answer_is_carried_on_to_the_hand() {
    let (mut drag, mut script) = scripted(f64::MAX);
    for by in [1.0, 2.0, 3.0] {
        assert_eq!(drag.frame(&mut script, up(by)), Picture::Previewed);
    }
    assert_eq!(script.requests, 1, "a busy evaluator is left alone");
    script.answer_oldest();
    assert_eq!(drag.frame(&mut script, up(4.0)), Picture::Previewed);
    assert_close(drag.snapshot().volume(), 800.0 * 11.0);
    assert_close(drag.parts()[0].face(drag.grabbed()[0].entities[0].index).1.positions[0].z, 14.0);
    script.answer_oldest();
    assert_eq!(drag.frame(&mut script, up(4.0)), Picture::Exact);
}

#[test]
fn the_answer_to_a_frame_is_not_taken_for_the_release() {
    let (mut drag, mut script) = scripted(f64::MAX);
    drag.frame(&mut script, up(1.0));
    drag.frame(&mut script, up(5.0));
    assert!(drag.try_finish(&mut script, &Query::measured()).is_none());
    script.answer_oldest();
    assert!(drag.try_finish(&mut script, &Query::measured()).is_none());
    script.answer_oldest();
    let dragged = drag.try_finish(&mut script, &Query::measured()).unwrap().unwrap();
    assert_close(dragged.snapshot.volume(), 800.0 * 15.0);
}

#[test]
fn a_hand_that_moves_again_takes_its_release_back() {
    let (mut drag, mut script) = scripted(f64::MAX);
    drag.frame(&mut script, up(1.0));
    assert!(drag.try_finish(&mut script, &Query::measured()).is_none());
    drag.frame(&mut script, up(2.0));
    assert_eq!(drag.wait(&mut script), Picture::Exact);
    check_changes(&drag.finish(&mut script, Query::measured()).unwrap(), "block.length=12");
}

#[test]
fn a_worker_that_dies_beyond_a_value_stops_the_drag_there() {
    let (mut drag, mut script) = scripted(13.0);
    drag.frame(&mut script, up(8.0));
    assert_eq!(drag.wait(&mut script), Picture::Held);
    assert!(drag.stop().unwrap().contains("it died"));
    assert!((12.9..=13.0).contains(&drag.values()[0].to));
    drag.frame(&mut script, up(2.0));
    assert_eq!((drag.wait(&mut script), drag.stop()), (Picture::Exact, None));
    drag.frame(&mut script, up(8.0));
    let dragged = drag.finish(&mut script, Query::measured()).unwrap();
    assert!((12.995..=13.0).contains(&height(&dragged.document)) && dragged.stop.is_some());
}

#[test]
fn a_worker_that_dies_for_good_at_a_barrier_ends_the_drag_with_its_error() {
    let (mut drag, mut script) = scripted(13.0);
    drag.frame(&mut script, up(8.0));
    script.answer_oldest();
    drag.frame(&mut script, up(8.0));
    script.deadly_height = 0.0;
    assert_eq!(drag.wait(&mut script), Picture::Held);
    assert_close(drag.snapshot().volume(), 8000.0);
    let error = drag.finish(&mut script, Query::measured()).unwrap_err();
    assert_eq!(error, DragError::Worker(WorkerError::Broken("it died".into())));
}

#[test]
fn a_request_that_is_lost_does_not_hang_the_drag() {
    let (mut drag, mut script) = scripted(f64::MAX);
    drag.frame(&mut script, up(1.0));
    script.open.clear();
    drag.frame(&mut script, up(1.0));
    assert!(drag.stop().unwrap().contains("other work"));
    check_changes(&drag.finish(&mut script, Query::measured()).unwrap(), "block.length=11");
}

#[test]
fn a_drag_may_begin_with_a_step_that_changes_nothing_and_be_ranked_in_the_background() {
    let Hand { mut worker, start, .. } = Hand::on(&document(slab()), Follow, "FT(block)");
    let mut edited = start.document().clone();
    let copies = json!({"id": "row", "type": "linear_pattern", "solid": "block", "axis": "x", "count": 1, "spacing": 50});
    edited.add(serde_json::from_value::<Node>(copies).unwrap()).unwrap();
    let grabs = [Grab::parse(&start, "FT(block)").unwrap()];
    let mut end = |by| {
        let hold = Hold::new(&start, &grabs, &[]).unwrap().edited(&edited);
        let mut drag = Drag::in_background(hold, Arc::new(Follow));
        drag.frame(&mut worker, up(by));
        drag.finish(&mut worker, Query::measured()).unwrap()
    };
    let dragged = end(2.0);
    check_changes(&dragged, "block.length=12");
    assert_eq!((dragged.grabbed[0].part.as_str(), dragged.grabbed[0].entities.len()), ("row", 1));
    assert_eq!(end(0.0).document, *start.document());
}

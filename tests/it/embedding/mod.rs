//! The library as a host program uses it, with no JSON but where that is what is tested.

mod cookbook;
mod editing;
mod examples;
mod interacting;
mod mates;
mod operations;
mod reading;
mod sketches;
mod surface;

use crate::support::assert_close;
use tugcad::build::{Cuboid, Solid};
use tugcad::{Design, Detail};

/// A design of one 40 × 20 × 10 block.
fn with_block() -> (Design, Solid) {
    let mut design = Design::new();
    let block = design.build(Cuboid::new(40, 20, 10).named("block")).unwrap();
    (design, block)
}

/// The volume of all the parts, which must be valid, with no failed step.
#[track_caller]
fn volume(design: &mut Design) -> f64 {
    let model = design.model_with(Detail::default().checked()).unwrap();
    assert_eq!(model.problems(), []);
    assert!(model.parts().iter().all(|part| part.is_valid() == Some(true)));
    model.parts().iter().map(|part| part.volume()).sum()
}

#[track_caller]
fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N]) {
    found.into_iter().zip(expected).for_each(|(found, expected)| assert_close(found, expected));
}

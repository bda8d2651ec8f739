//! Why an edit gives no solid.

/// Why an edit gives no solid. Faces and edges are given by their numbers, for the caller to name.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Failure {
    /// The face has no such number: a plane has no radius, say.
    #[error("has no {1}")]
    NoSuchSize(usize, &'static str),
    /// No motion of the other faces keeps this one's tangent edges and corners.
    #[error("cannot keep its tangent edges and corners")]
    Torn(usize),
    /// Every other face would have to go along with this one.
    #[error("cannot move unless the whole part does")]
    WholePart(usize),
    /// The face's radius would reach zero.
    #[error("would shrink to nothing")]
    Collapses(usize),
    /// The edge would shrink to nothing.
    #[error("would vanish")]
    EdgeVanishes(usize),
    /// The faces on either side of the edge would no longer meet.
    #[error("would open, since its faces no longer meet")]
    EdgeOpens(usize),
    /// The face's loops would cross, or one would leave it.
    #[error("would have edges that cross")]
    LoopsCross(usize),
    /// The first face would run into the second.
    #[error("would run into")]
    Collides(usize, usize),
}

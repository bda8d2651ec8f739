//! Every tuned number that decides which reading a drag uses and where it ends, with its reason.
//!
//! A *rate* is millimetres of a face for each unit of a design variable, or of the hand's motion.

// Sensitivities

/// The step of a difference quotient, as a share of the part's size. Resolved surfaces are good to
/// about 1e-11, so this leaves five digits, and curvature costs about as many.
pub(crate) const NUDGE: f64 = 3e-6;
/// The same where the surface comes from OpenCASCADE, whose tolerance is 1e-7 mm or looser.
pub(crate) const EXACT_NUDGE: f64 = 1e-4;
/// The same where only a mesh is known. It is four times the mesh's own deflection.
pub(crate) const MESH_NUDGE: f64 = 2e-3;
/// A higher rate is a jump, as of a pattern's copies when its angle leaves the full turn.
pub(crate) const JUMP: f64 = 1e3;
/// A lower rate is no effect: a face would stay within a hair's breadth over a whole drag.
pub(crate) const NEGLIGIBLE: f64 = 1e-3;
/// Likewise for rates that were measured on meshes, where this is about the noise.
pub(crate) const NEGLIGIBLE_ON_MESHES: f64 = 0.04;

// Fitting design variables to a goal

/// A goal is met if no more than this share of the hand's motion is left over: a quarter of a
/// degree of tilt, which no eye sees.
pub(crate) const MISFIT: f64 = 4e-3;
/// Likewise for rates that were measured on meshes. The release corrects what is left.
pub(crate) const MISFIT_ON_MESHES: f64 = 0.1;
/// Variables that must move this much faster than the hand are no reading: a tremor of 1 mm would
/// throw the model about.
pub(crate) const MAX_GAIN: f64 = 25.0;
/// A direction of the hand that moves the held surfaces more slowly is one that they slide along.
pub(crate) const MIN_RELEVANCE: f64 = 0.02;
/// Faces move as one body if a rigid motion explains all but this share of their motion.
pub(crate) const RIGID_MISFIT: f64 = 0.01;
/// The cosine above which two directions are one: two and a half degrees.
pub(crate) const ALIGNED: f64 = 0.999;

// How far the rules search. Each bound keeps the grab of a large model short.

/// The readings of one entity. Nobody steps through more.
pub(crate) const MAX_READINGS: usize = 5;
/// Of the dimensions that can each move a face alone, those that become readings.
pub(crate) const MAX_ALTERNATIVES: usize = 3;
/// The variables of a group that are tried where each costs an exact result.
pub(crate) const MAX_TRIALS: usize = 8;
/// The readings that are looked for there.
pub(crate) const MAX_TRIED_READINGS: usize = 2;
/// A sketch with more free motions offers only those that move the held curve.
pub(crate) const MAX_MOTIONS: usize = 8;
/// A sketch with more nodes is not searched for all its free motions, which takes quadratic time.
pub(crate) const LARGE_SKETCH: usize = 300;
/// Trying a dimension solves its whole sketch. Of a sketch with more, half as many are tried: those
/// that move the held curve and the least else. So are a few that touch it.
pub(crate) const MAX_DIMENSIONS: usize = 16;
/// The sketches and steps that are searched upstream of a face's own.
pub(crate) const MAX_UPSTREAM: usize = 16;
/// The reference faces of each sort: a face's neighbours, its step's faces and its part's.
pub(crate) const MAX_REFERENCE_FACES: usize = 8;
/// The points of a mesh among which a face's sample points are chosen.
pub(crate) const SAMPLE_CANDIDATES: usize = 48;
/// The nudged models that are kept, so that a large part takes no more memory than a small one.
pub(crate) const MAX_NUDGED_MODELS: usize = 200;
/// Each mated face costs a solve of all the mates, so with more `names` lists only own targets.
pub(crate) const MAX_LISTED_MATES: usize = 100;
/// How often faces that are mated to the mated faces are taken along too.
pub(crate) const MAX_MATE_ROUNDS: usize = 4;
/// The motion that tests whether mates put a face back, as a share of the part's size. It is well
/// above the mate solver's tolerance.
pub(crate) const MATE_TRIAL: f64 = 1e-3;

// Stretches

/// Faces are flush within this share of the part's size, which is above OpenCASCADE's tolerance.
pub(crate) const FLUSH: f64 = 1e-6;
/// A part is cut only in a gap of this share of its size: four times what a mesh may fall short.
pub(crate) const MIN_GAP: f64 = 2e-3;
/// The stretch whose rates are taken, as a share of the part's size: too small to close any gap.
pub(crate) const STRETCH_TRIAL: f64 = 1e-4;
/// Each step of a stretch resolves the model several times, so a longer history gets none.
pub(crate) const MAX_STRETCHED_STEPS: usize = 150;
/// The readings that are tried in place of one that does damage. Each costs an exact result.
pub(crate) const MAX_SUBSTITUTES: usize = 4;
/// How often they are compared while the hand moves, since the picture is not exact meanwhile.
pub(crate) const MAX_COMPARISONS: usize = 3;

// Following the hand

/// The first reading that follows this share of the hand's motion is used. It is the cosine of 45°,
/// so of two readings at right angles one always qualifies.
pub(crate) const MIN_REACH: f64 = 0.7;
/// A reading jams if it cannot go this share of its part's size, or of its face's width if that is
/// less. Both are a few pixels on a screen.
pub(crate) const JAM_SHARE_OF_PART: f64 = 2e-3;
pub(crate) const JAM_SHARE_OF_FACE: f64 = 0.03;
/// A first Newton step that leaves more than this share of the error is far from linear.
pub(crate) const NONLINEAR: f64 = 0.3;
/// Such a motion is followed in stages, so that an angle goes round the way that the hand went.
pub(crate) const STAGES: usize = 4;
/// Broyden's method takes under six steps where it converges at all.
pub(crate) const MAX_SOLVER_STEPS: usize = 12;
/// A solve that ends further from the hand than this share of its way has failed.
pub(crate) const MAX_SOLVER_ERROR: f64 = 5e-3;
/// After a solve that took longer, frames go on from each other. It is a third of a frame's share.
pub(crate) const SLOW_SOLVE: std::time::Duration = std::time::Duration::from_micros(1500);
/// While values are rounded, a number stays if the hand has gone its way by less than this share of
/// the main way: about ten degrees, which is as straight as a hand pulls.
pub(crate) const SIDEWAYS: f64 = 0.18;
/// The numbers of a reading among which those to round are looked for.
pub(crate) const MAX_ROUNDED_NUMBERS: usize = 24;

// The search for the last value that works

/// It ends within this share of the part's size: 0.005 mm on a part of 100 mm.
pub(crate) const BISECTION_RESOLUTION: f64 = 5e-5;
/// Each step in a frame resolves the model, and the next frame goes on from there.
pub(crate) const BISECTIONS_IN_A_FRAME: usize = 2;
/// A release starts afresh. A thousandth of the way keeps a vanishing size buildable.
pub(crate) const BISECTIONS_OF_THE_MODEL: usize = 10;
/// Each step at a barrier is an exact result, and 1% of the way is enough to look at.
pub(crate) const BISECTIONS_AT_A_BARRIER: usize = 7;
/// Enough to reach the resolution from three times the part's size.
pub(crate) const BISECTIONS_ON_RELEASE: usize = 16;

// The release

/// A spot that misses the hand by more than this share of its way is corrected.
pub(crate) const MAX_MISS: f64 = 1e-3;
/// Each correction is an exact result, and the secant method seldom needs more than three.
pub(crate) const MAX_CORRECTIONS: usize = 5;
/// If it still misses by this share, it is nearer to its start than to the hand.
pub(crate) const LEFT_BEHIND: f64 = 0.5;

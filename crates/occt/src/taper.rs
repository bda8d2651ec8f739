//! Tapered prisms.

use crate::cells::solid_between;
use crate::error::{Error, Result, SMALLEST, require};
use crate::offset::region::{OffsetRegion, Walls};
use crate::{
    Curve, Draft, EdgeCurve, Item, Kind, Origin, Relation, Shape, ShapeWithHistory, draft, edge,
    face, ffi, prism, revolve, skin,
};
use nalgebra::{Isometry3, Point3, UnitQuaternion, Vector3};
use std::f64::consts::TAU;

const OPERATION: &str = "the taper";

/// A [`prism`] of a planar profile that widens by `angle` on every side, so that its holes narrow.
///
/// With ellipses or splines in the profile, only the faces of the result have origins.
pub fn tapered_prism(profile: &Shape, by: &Vector3<f64>, angle: f64) -> Result<ShapeWithHistory> {
    let straight = prism(profile, by)?;
    if angle == 0.0 {
        return Ok(straight);
    }
    require(profile.count(Kind::Face) > 0, || "the profile has no face".into())?;
    let origin = profile.vertex_point(0);
    let normal = profile.normal_at(0, &origin)?;
    let taper = Taper { origin, by: *by, normal, growth: by.dot(&normal).abs() * angle.tan() };
    let can_lean = |edge: Item| {
        matches!(
            profile.edge_geometry(edge.index),
            EdgeCurve::Line { .. } | EdgeCurve::Circle { .. }
        )
    };
    if !profile.items(Kind::Edge).all(can_lean) {
        return taper.lofted(profile);
    }
    let sides: Vec<_> = sides_of(&straight).map(|(face, _)| face).collect();
    let lean = Draft { origin, normal, pull: *by, angle: -angle };
    // A draft cannot lose a face, as when a round corner closes on the way.
    draft(&straight.shape, &sides, &lean).map(|leaned| straight.then(&leaned)).or_else(|error| {
        let is_square = by.normalize().cross(&normal).norm() < 1e-9;
        let rebuilt = if is_square { taper.trimmed(profile) } else { taper.lofted(profile) };
        rebuilt.map_err(|_| error)
    })
}

/// Each side of a prism, with the profile's edge that it comes from.
fn sides_of(prism: &ShapeWithHistory) -> impl Iterator<Item = (usize, usize)> {
    prism.shape.items(Kind::Face).filter_map(|face| {
        let origin = prism.origins(face).iter().find(|it| it.relation == Relation::Generated)?;
        Some((face.index, origin.item.index))
    })
}

struct Taper {
    /// A point of the profile.
    origin: Point3<f64>,
    normal: Vector3<f64>,
    by: Vector3<f64>,
    /// How far the outline has moved out at the far end.
    growth: f64,
}

impl Taper {
    /// 0 on the profile, and 1 at the far end.
    fn share(&self, point: &Point3<f64>) -> f64 {
        (point - self.origin).dot(&self.normal) / self.by.dot(&self.normal)
    }

    /// A ruled loft to the offset outline. It pairs the wrong curves when one has vanished, which
    /// shows as a straight side that is twisted.
    fn lofted(&self, profile: &Shape) -> Result<ShapeWithHistory> {
        let made = skin::tapered_loft(profile, &self.by, self.growth)?;
        let is_flat = |(face, edge): (usize, usize)| {
            let EdgeCurve::Line { from, to } = profile.edge_geometry(edge) else { return true };
            let (topology, across) = (made.shape.topology(), (to - from).cross(&self.normal));
            let edges = topology.edges_of_face(face).iter();
            edges.flat_map(|&edge| topology.vertices_of_edge(edge)).all(|&corner| {
                let corner = made.shape.vertex_point(corner);
                let share = self.share(&corner);
                let out = (corner - from - self.by * share).dot(&across.normalize());
                (out.abs() - (self.growth * share).abs()).abs() < 1e-4
            })
        };
        require(sides_of(&made).all(is_flat), || "the taper uses up one of its curves".into())?;
        Ok(made)
    }

    /// Trims an oversize plane or cone for each curve against the others, a region at a time.
    fn trimmed(&self, profile: &Shape) -> Result<ShapeWithHistory> {
        let one = |index| {
            let region = profile.faces(&[index]);
            Ok(region.then(&self.trimmed_region(&region.shape)?))
        };
        let regions = (0..profile.count(Kind::Face)).map(one).collect::<Result<Vec<_>>>()?;
        let shapes: Vec<_> = regions.iter().map(|region| region.shape.clone()).collect();
        Ok(Shape::compound(&shapes).through(&regions.iter().collect::<Vec<_>>()))
    }

    fn trimmed_region(&self, profile: &Shape) -> Result<ShapeWithHistory> {
        let straight = prism(profile, &self.by)?;
        let mut is_side = vec![false; straight.shape.count(Kind::Face)];
        let mut sheets = Vec::new();
        for (side, edge) in sides_of(&straight) {
            is_side[side] = true;
            let out = |point: &Point3<f64>| straight.shape.normal_at(side, point);
            sheets.push((side, self.side_sheet(profile, edge, &out)?));
        }
        let size = straight.shape.bounds().map_or(0.0, |bounds| bounds.diagonal());
        for cap in (0..is_side.len()).filter(|&face| !is_side[face]) {
            let center = straight.shape.mass(Item::face(cap))?.center;
            let frame = frame_along(&center, &self.normal);
            let radius = size + 2.0 * self.margin();
            sheets.push((cap, face(&frame, &[Curve::Circle { frame, radius }])?.shape));
        }
        let (sources, sheets): (Vec<_>, Vec<_>) = sheets.into_iter().unzip();
        let walls = Walls::new(&straight.shape, is_side, self.growth)?;
        let region = OffsetRegion::new(&walls, |point| self.growth * self.share(point));
        let belongs =
            |at: &Point3<f64>| (0.0..1.0).contains(&self.share(at)) && region.contains(at);
        let fuzz = ffi::tolerance(profile.raw());
        let solid = solid_between(OPERATION, &sheets, fuzz, walls.tolerance, belongs)?;
        let solid = solid.with_origins(|origin| {
            Some(Origin { input: 0, item: Item::face(sources[origin.input]), ..origin })
        });
        let made = straight.then(&solid.recover_kept(&straight.shape)).checked(OPERATION)?;
        let has_cap = |cap| {
            let mut origins = made.shape.items(Kind::Face).flat_map(|face| made.origins(face));
            origins.any(|origin| origin.relation == cap)
        };
        if !has_cap(Relation::First) || !has_cap(Relation::Last) {
            return Err(Error::Invalid { operation: OPERATION });
        }
        Ok(made)
    }

    /// How far a side is carried past its ends: enough for a corner that turns by 150°.
    fn margin(&self) -> f64 {
        4.0 * self.growth.abs()
    }

    /// The leaning surface of one curve, a little taller than the prism. `out` gives the direction
    /// out of the profile.
    fn side_sheet(
        &self,
        profile: &Shape,
        curve: usize,
        out: &dyn Fn(&Point3<f64>) -> Result<Vector3<f64>>,
    ) -> Result<Shape> {
        const SHARES: [f64; 2] = [-0.05, 1.05];
        let middle = profile.point_on(Item::edge(curve))?;
        let rise = self.by + out(&middle)? * self.growth;
        match profile.edge_geometry(curve) {
            EdgeCurve::Line { from, to } => {
                let past = (to - from).normalize() * self.margin();
                let [low, high] = SHARES.map(|share| rise * share);
                let line = Curve::Line { from: from - past + low, to: to + past + low };
                Ok(prism(&edge(&line)?, &(high - low))?.shape)
            }
            EdgeCurve::Circle { frame, radius, angles: [start, end] } => {
                let (center, axis) = (frame * Point3::origin(), frame * Vector3::z());
                let widening = rise.dot(&(middle - center)) / radius;
                // The cone ends at its apex.
                let [from, to] = SHARES.map(|share| match radius + widening * share > SMALLEST {
                    true => middle + rise * share,
                    false => middle - rise * (radius / widening),
                });
                // Past a smooth end, the cone would graze the next side.
                let ends = profile.topology().vertices_of_edge(curve);
                let room = (self.margin() / radius).min((TAU - (end - start)) / 2.0);
                let [before, after] = [ends[0], ends[ends.len() - 1]]
                    .map(|end| if is_corner(profile, end) { room } else { 0.0 });
                let back = Isometry3::rotation_wrt_point(
                    UnitQuaternion::from_scaled_axis(-axis * ((end - start) / 2.0 + before)),
                    center,
                );
                let ruling = edge(&Curve::Line { from: back * from, to: back * to })?;
                Ok(revolve(&ruling, &center, &axis, end - start + before + after)?.shape)
            }
            _ => Err(Error::Invalid { operation: OPERATION }),
        }
    }
}

fn frame_along(origin: &Point3<f64>, normal: &Vector3<f64>) -> Isometry3<f64> {
    Isometry3::face_towards(origin, &(origin + normal), &tugcad_geometry::perpendicular(normal))
}

/// Whether the lines and arcs that end at a vertex of a profile meet at an angle.
fn is_corner(profile: &Shape, vertex: usize) -> bool {
    let heading = |&edge: &usize| match profile.edge_geometry(edge) {
        EdgeCurve::Line { from, to } => (to - from).normalize(),
        EdgeCurve::Circle { frame, radius, .. } => {
            let spoke = profile.vertex_point(vertex) - frame * Point3::origin();
            (frame * Vector3::z()).cross(&spoke) / radius
        }
        _ => Vector3::zeros(),
    };
    let headings: Vec<_> = profile.topology().edges_of_vertex(vertex).iter().map(heading).collect();
    matches!(headings[..], [a, b] if a.cross(&b).norm() > 1e-6)
}

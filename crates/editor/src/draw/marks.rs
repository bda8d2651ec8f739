//! What a tool or a gesture adds to the picture.

use std::f64::consts::TAU;

use nalgebra::{Point3, UnitQuaternion, Vector3};

use crate::pick::Pick;
use crate::scene::{Label, LabelKind, Marker, Stroke, Style};

/// A gizmo's size, in pick tolerances: large enough to see, at any zoom.
pub(crate) const GIZMO_SIZE: f64 = 9.0;

#[derive(Clone, Debug, Default)]
pub(crate) struct Annotations {
    pub picks: Vec<(Style, Pick)>,
    pub strokes: Vec<Stroke>,
    pub markers: Vec<Marker>,
    pub labels: Vec<Label>,
}

impl Annotations {
    pub fn extend(&mut self, other: &Self) {
        self.picks.extend_from_slice(&other.picks);
        self.strokes.extend_from_slice(&other.strokes);
        self.markers.extend_from_slice(&other.markers);
        self.labels.extend_from_slice(&other.labels);
    }

    pub fn pick(&mut self, style: Style, pick: &Pick) {
        self.picks.push((style, pick.clone()));
    }

    pub fn line(&mut self, style: Style, points: impl IntoIterator<Item = Point3<f64>>) {
        self.strokes.push(Stroke { style, points: points.into_iter().collect() });
    }

    pub fn dot(&mut self, style: Style, at: Point3<f64>) {
        self.markers.push(Marker { style, at });
    }

    pub fn text(&mut self, style: Style, at: Point3<f64>, text: impl Into<String>) {
        self.labels.push(Label { style, at, text: text.into(), kind: LabelKind::Note });
    }

    pub fn value(&mut self, style: Style, at: Point3<f64>, text: String) {
        self.labels.push(Label { style, at, text, kind: LabelKind::Value });
    }

    pub fn sign(&mut self, style: Style, at: Point3<f64>, text: &str) {
        self.labels.push(Label { style, at, text: text.into(), kind: LabelKind::Sign });
    }

    pub fn dimension(&mut self, from: Point3<f64>, to: Point3<f64>, text: String) {
        self.line(Style::Dimension, [from, to]);
        self.dot(Style::Dimension, to);
        self.text(Style::Dimension, nalgebra::center(&from, &to), text);
    }

    /// An arrow each way from `center`, as long as `along`.
    pub fn arrows(&mut self, center: Point3<f64>, along: Vector3<f64>) {
        self.line(Style::Freedom, [center - along, center + along]);
        for way in [along, -along] {
            for barb in arms_across(&along).map(|barb| barb * 0.07) {
                let (tip, neck) = (center + way, center + way * 0.8);
                self.line(Style::Freedom, [neck - barb, tip, neck + barb]);
            }
        }
    }

    /// A square about `center`, whose sides are the length of `normal` away from it.
    pub fn square(&mut self, style: Style, center: Point3<f64>, normal: Vector3<f64>) {
        let [u, v] = arms_across(&normal);
        self.line(style, [u + v, u - v, -u - v, v - u, u + v].map(|corner| center + corner));
    }

    /// A share of a circle about `axis`, whose length is the radius.
    pub fn ring(&mut self, style: Style, center: Point3<f64>, axis: Vector3<f64>, share: f64) {
        self.arc(style, center, arms_across(&axis)[0], axis.normalize() * TAU * share);
    }

    /// The path of `center + arm` as it turns by the axis-angle `turn`.
    pub fn arc(
        &mut self,
        style: Style,
        center: Point3<f64>,
        arm: Vector3<f64>,
        turn: Vector3<f64>,
    ) {
        self.line(
            style,
            (0..=40).map(|step| center + UnitQuaternion::new(turn * f64::from(step) / 40.0) * arm),
        );
    }
}

/// Two vectors of the same length as `along`, at right angles to it and to each other.
pub(crate) fn arms_across(along: &Vector3<f64>) -> [Vector3<f64>; 2] {
    let unit = along.try_normalize(0.0).unwrap_or_else(Vector3::z);
    tugcad_model::across(&unit).map(|way| way * along.norm())
}

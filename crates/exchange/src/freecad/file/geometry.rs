//! The curves of a sketch, as stored.

use std::f64::consts::TAU;

use nalgebra::{Point2, Rotation2, Vector2};

use super::{Object, Xml, number};

/// One item of a sketch's `Geometry` list.
#[derive(Debug, Clone)]
pub struct Geometry {
    pub figure: Figure,
    pub construction: bool,
}

#[derive(Debug, Clone)]
pub enum Figure {
    Point(Point2<f64>),
    Line([Point2<f64>; 2]),
    Conic(Conic),
    Spline(Spline),
    /// A kind that we lack, by FreeCAD's name for it.
    Other(String),
}

/// A circle or an ellipse, or an arc of one.
#[derive(Debug, Clone)]
pub struct Conic {
    pub center: Point2<f64>,
    /// From the centre to the end of the major axis.
    pub major: Vector2<f64>,
    /// Only an ellipse has one.
    pub minor_radius: Option<f64>,
    /// The parameters of an arc's ends, growing anticlockwise.
    pub range: Option<[f64; 2]>,
}

#[derive(Debug, Clone)]
pub struct Spline {
    pub degree: usize,
    pub periodic: bool,
    pub poles: Vec<Point2<f64>>,
    pub weights: Vec<f64>,
    pub knots: Vec<f64>,
    pub multiplicities: Vec<usize>,
}

impl Geometry {
    /// Whether it is a curve of the sketch's outline.
    pub fn is_drawn(&self) -> bool {
        !self.construction && !matches!(self.figure, Figure::Point(_))
    }
}

impl Spline {
    /// Whether its first and last poles are its ends.
    pub fn is_open(&self) -> bool {
        !self.periodic && self.multiplicities.first().is_some_and(|&count| count > self.degree)
    }
}

impl Conic {
    /// The parameter of a point on it.
    pub fn parameter(&self, point: Point2<f64>) -> f64 {
        let (out, major) = (point - self.center, self.major.norm());
        (self.major.perp(&out) * major)
            .atan2(self.major.dot(&out) * self.minor_radius.unwrap_or(major))
    }

    pub fn at(&self, parameter: f64) -> Point2<f64> {
        let ratio = self.minor_radius.map_or(1.0, |minor| minor / self.major.norm());
        let minor = Vector2::new(-self.major.y, self.major.x) * ratio;
        self.center + self.major * parameter.cos() + minor * parameter.sin()
    }
}

impl Object<'_> {
    /// A sketch's geometry, in the order by which its constraints count it.
    pub fn geometry(&self) -> Vec<Geometry> {
        let read = |item| Geometry { figure: figure_of(item), construction: is_construction(item) };
        self.items("Geometry", "Geometry").map(read).collect()
    }

    /// The projections of a sketch's external geometry, which only newer files store. The two axes
    /// that head the list are left out.
    pub fn external_geometry(&self) -> Vec<Geometry> {
        fn is_defining(element: Xml) -> bool {
            number(element, "Flags").is_some_and(|flags| flags % 2.0 == 1.0)
        }
        let read = |item: Xml| Geometry {
            figure: figure_of(item),
            construction: !item.descendants().any(is_defining),
        };
        self.items("ExternalGeo", "Geometry").skip(2).map(read).collect()
    }
}

fn figure_of(item: Xml) -> Figure {
    let kind = item.attribute("type").unwrap_or_default().trim_start_matches("Part::Geom");
    item.children().find_map(figure).unwrap_or_else(|| Figure::Other(kind.into()))
}

/// The mark is an element of its own, or since FreeCAD 0.19 the second lowest bit of some flags.
fn is_construction(item: Xml) -> bool {
    item.descendants().any(|element| {
        let flags = element.attribute("geometryModeFlags").unwrap_or_default();
        (element.has_tag_name("Construction") && element.attribute("value") == Some("1"))
            || flags.chars().rev().nth(1) == Some('1')
    })
}

fn point(element: Xml, prefix: &str) -> Option<Point2<f64>> {
    let part = |axis| number(element, &format!("{prefix}{axis}"));
    Some(Point2::new(part("X")?, part("Y")?))
}

fn figure(element: Xml) -> Option<Figure> {
    Some(match element.tag_name().name() {
        "GeomPoint" => Figure::Point(point(element, "")?),
        "LineSegment" => Figure::Line([point(element, "Start")?, point(element, "End")?]),
        "Circle" | "ArcOfCircle" | "Ellipse" | "ArcOfEllipse" => Figure::Conic(conic(element)?),
        "BSplineCurve" => Figure::Spline(spline(element)?),
        _ => return None,
    })
}

fn conic(element: Xml) -> Option<Conic> {
    let value = |name| number(element, name);
    // About a normal that points down, angles run clockwise from the negative x axis.
    let sense = value("NormalZ").unwrap_or(1.0).signum();
    let radius = value("Radius").or(value("MajorRadius"))?;
    let major = Rotation2::new(sense * value("AngleXU").unwrap_or(0.0)) * Vector2::x() * sense;
    let range = value("StartAngle").zip(value("EndAngle")).map(|(start, end)| {
        let end = if end > start { end } else { end + TAU };
        if sense > 0.0 { [start, end] } else { [-end, -start] }
    });
    let center = point(element, "Center")?;
    Some(Conic { center, major: major * radius, minor_radius: value("MinorRadius"), range })
}

fn spline(element: Xml) -> Option<Spline> {
    let all = |tag| element.children().filter(move |child| child.has_tag_name(tag));
    let numbers = |tag, name| all(tag).map(|item| number(item, name)).collect::<Option<Vec<_>>>();
    Some(Spline {
        degree: number(element, "Degree")? as usize,
        periodic: element.attribute("IsPeriodic") == Some("1"),
        poles: all("Pole").map(|pole| point(pole, "")).collect::<Option<_>>()?,
        weights: numbers("Pole", "Weight")?,
        knots: numbers("Knot", "Value")?,
        multiplicities: numbers("Knot", "Mult")?.into_iter().map(|count| count as usize).collect(),
    })
}

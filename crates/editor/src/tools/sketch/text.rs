//! Raised or sunken lettering, in Noto Sans Bold.

use nalgebra::{Isometry3, Point2, Vector2, Vector3};
use skrifa::MetadataProvider;
use skrifa::instance::{LocationRef, Size as FontSize};
use skrifa::outline::OutlinePen;
use tugcad_model::ops::{self, Axis, Extrude, Frame, Line, Profile, Spline};
use tugcad_model::{Id, Op};

use crate::command::{Reference, Size};
use crate::job::{Scale, SizePrompt, ToolContext, scalars};
use crate::outcome::{Outcome, Stop};
use crate::scene::Style;
use crate::sketches::SketchView;

pub fn write(
    cx: &mut ToolContext<'_>,
    text: Option<&str>,
    at: &Reference,
    sizes: [Option<&Size>; 2],
) -> Outcome<String> {
    let (mut base, start, _) = cx.start(at, false, "<Click> where the text starts")?;
    let text = cx.words(text, "Spell out the text")?;
    let (origin, normal) = (base.world(start.at), base.normal());
    // Upright on a wall, and read from the front on a floor.
    let right = Vector3::z().cross(&normal).try_normalize(1e-6).unwrap_or_else(Vector3::x);
    let to_world = tugcad_model::frame(origin, normal, Some(right)).unwrap_or_default();
    let prompt = SizePrompt {
        name: "height of the capitals",
        origin,
        scale: Scale::Along(normal.cross(&right)),
        default: 5.0,
    };
    let contours = contours(&text, cx.size(sizes[0], &prompt)?.value)?;
    if cx.question.is_some() {
        let preview = SketchView::free(Id::default(), to_world);
        for contour in &contours {
            cx.marks.line(Style::Sketch, contour.iter().flatten().map(|at| preview.world(*at)));
        }
        return Err(Stop::Waiting);
    }
    let prompt = SizePrompt {
        name: "relief (negative engraves)",
        origin,
        scale: Scale::Signed(normal),
        default: 0.6,
    };
    let relief = cx.size(sizes[1], &prompt)?;

    // The letters are on a frame of their own, so that they all follow one point.
    let anchor = cx.point(&mut base, &start)?;
    let seen =
        base.stock.as_ref().map_or_else(Isometry3::identity, |stock| stock.placement * base.carry);
    let x = cx.add(Op::Axis(Axis {
        direction: Some(scalars(seen.inverse_transform_vector(&right))),
        ..Default::default()
    }))?;
    let [origin, normal, x] =
        [anchor, base.plane.clone(), x].map(|of| vec![ops::Spot { of, name: None, along: None }]);
    let frame = cx.add(Op::Frame(Frame { origin, normal, x, ..Default::default() }))?;
    let mut sketch = SketchView::free(frame, to_world);
    let mut curves = Vec::new();
    for contour in &contours {
        add_contour(cx, &mut sketch, contour, &mut curves)?;
    }
    let profile = cx.add(Op::Profile(Profile { curves }))?;
    let extrude = Extrude {
        profile,
        length: relief.abs().scalar(),
        reverse: relief.value < 0.0,
        ..Default::default()
    };
    let letters = cx.add_as("text", Op::Extrude(extrude), base.carry)?;
    if let Some(stock) = &base.stock {
        cx.apply_tool(&stock.node, letters, if relief.value < 0.0 { Op::Cut } else { Op::Fuse })?;
    }
    Ok(format!("Wrote \"{text}\""))
}

/// Each piece is the control points of a line or of a quadratic B-spline with even knots, and
/// starts where the one before ends.
type Contour = Vec<Vec<Point2<f64>>>;

fn add_contour(
    cx: &mut ToolContext<'_>,
    sketch: &mut SketchView,
    contour: &Contour,
    curves: &mut Vec<Id>,
) -> Outcome {
    let starts =
        contour.iter().map(|piece| cx.new_point(sketch, piece[0])).collect::<Outcome<Vec<_>>>()?;
    for (index, piece) in contour.iter().enumerate() {
        let (from, to) = (starts[index].clone(), starts[(index + 1) % starts.len()].clone());
        let inner = piece[1..piece.len() - 1]
            .iter()
            .map(|at| cx.new_point(sketch, *at))
            .collect::<Outcome<Vec<_>>>()?;
        curves.push(cx.add(match inner.is_empty() {
            true => Op::Line(Line { from, to }),
            false => Op::Spline(Spline {
                controls: [vec![from], inner, vec![to]].concat(),
                degree: Some(2),
                ..Default::default()
            }),
        })?);
    }
    Ok(())
}

fn contours(text: &str, capital_height: f64) -> Outcome<Vec<Contour>> {
    let font = skrifa::FontRef::new(ttf_noto_sans::BOLD)?;
    let (size, place) = (FontSize::unscaled(), LocationRef::default());
    let capitals = font.metrics(size, place).cap_height.ok_or("The font gives no height")?;
    let mut pen = Pen { scale: capital_height / f64::from(capitals), ..Pen::default() };
    for letter in text.chars() {
        let missing =
            || format!("The font has no \"{letter}\". It has Latin, Greek and Cyrillic letters");
        let glyph = font.charmap().map(letter).ok_or_else(missing)?;
        font.outline_glyphs().get(glyph).ok_or_else(missing)?.draw((size, place), &mut pen)?;
        pen.advance +=
            f64::from(font.glyph_metrics(size, place).advance_width(glyph).unwrap_or_default());
    }
    if pen.contours.is_empty() {
        return Err("The text has no letters".into());
    }
    Ok(pen.contours)
}

#[derive(Default)]
struct Pen {
    scale: f64,
    /// How far along the line the letter is, in the font's units.
    advance: f64,
    at: Point2<f64>,
    contours: Vec<Contour>,
}

impl Pen {
    fn place(&self, x: f32, y: f32) -> Point2<f64> {
        (Vector2::new(f64::from(x) + self.advance, f64::from(y)) * self.scale)
            .map(crate::aim::tidy)
            .into()
    }

    fn line(&mut self, to: Point2<f64>) {
        let from = std::mem::replace(&mut self.at, to);
        self.contours
            .last_mut()
            .filter(|_| from != to)
            .into_iter()
            .for_each(|contour| contour.push(vec![from, to]));
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.at = self.place(x, y);
        self.contours.push(Vec::new());
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.line(self.place(x, y));
    }

    /// TrueType joins two quadratics midway between their controls, as a B-spline does.
    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        let (control, to, scale) = (self.place(cx, cy), self.place(x, y), self.scale);
        let from = std::mem::replace(&mut self.at, to);
        let Some(contour) = self.contours.last_mut() else { return };
        let runs_on = |piece: &&mut Vec<Point2<f64>>| {
            (3..6).contains(&piece.len())
                && piece[0] != to
                && (nalgebra::center(&piece[piece.len() - 2], &control) - from).norm() < 0.6 * scale
        };
        match contour.last_mut().filter(runs_on) {
            Some(piece) => drop(piece.splice(piece.len() - 1.., [control, to])),
            None => contour.push(vec![from, control, to]),
        }
    }

    /// A TrueType font has no cubics.
    fn curve_to(&mut self, _: f32, _: f32, _: f32, _: f32, x: f32, y: f32) {
        self.line_to(x, y);
    }

    fn close(&mut self) {
        if let Some(start) =
            self.contours.last().and_then(|contour| contour.first()).map(|piece| piece[0])
        {
            self.line(start);
        }
    }
}

//! The icons of tools and features, as line drawings on a square of 16 units.

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, vec2};

/// Strokes are parted by `;`. One is a chain of `x y` pairs, or `o x y radius` with an optional
/// `from to` in degrees, clockwise from the right. One that starts with `*` is in the accent colour.
const DRAWINGS: &[(&str, &str)] = &[
    ("drag", "3 2 3 13 6 10 8 15 10 14 8 9 12 9 3 2"),
    ("move", "8 1 8 15; 1 8 15 8; 6 3 8 1 10 3; 6 13 8 15 10 13; 3 6 1 8 3 10; 13 6 15 8 13 10"),
    ("mate", "1 9 15 9 15 14 1 14 1 9; *4 9 4 3 12 3 12 9 4 9"),
    ("detach", "1 11 15 11 15 15 1 15 1 11; *4 7 4 1 12 1 12 7 4 7"),
    ("copy", "5 5 5 1 15 1 15 11 11 11; *1 5 11 5 11 15 1 15 1 5"),
    ("delete", "2 4 14 4; 6 4 6 1 10 1 10 4; 3 4 4 15 12 15 13 4; 6.5 7 6.5 12; 9.5 7 9.5 12"),
    ("measure", "1 5 15 5 15 11 1 11 1 5; *4 5 4 8; *8 5 8 9; *12 5 12 8"),
    ("section", "2 2 14 2 14 14 2 14 2 2; *2 8 8 2; *2 14 14 2; *8 14 14 8"),
    ("sketch", "2 14 3 10 11 2 14 5 6 13 2 14; *9 4 12 7"),
    ("line", "3 13 13 3; *o 3 13 1.2; *o 13 3 1.2"),
    ("arc", "o 8 11 6 180 360; *o 2 11 1.2; *o 14 11 1.2"),
    ("circle", "o 8 8 6.5; *o 8 8 0.8"),
    ("rectangle", "2 3 14 3 14 13 2 13 2 3; *o 2 13 1.2; *o 14 3 1.2"),
    ("slot", "o 4.5 8 3.5 90 270; o 11.5 8 3.5 -90 90; 4.5 4.5 11.5 4.5; 4.5 11.5 11.5 11.5"),
    ("polygon", "1 8 4.5 2 11.5 2 15 8 11.5 14 4.5 14 1 8"),
    ("spline", "1 12 2 7 4 4 6 5 8 8 10 11 12 12 14 9 15 4"),
    ("dimension", "1 3 1 13; 15 3 15 13; *1 8 15 8; *4 6 1 8 4 10; *12 6 15 8 12 10"),
    ("trim", "8 1 8 15; 1 8 8 8; *10 6 14 10; *10 10 14 6"),
    ("corner", "2 15 2 9; 9 2 15 2; *o 9 9 7 180 270"),
    ("project", "3 2 13 2; 3 5 3 10; 13 5 13 10; *1 14 15 14"),
    ("outline", "5 5 11 5 11 11 5 11 5 5; *1 1 15 1 15 15 1 15 1 1"),
    ("text", "2 15 8 1 14 15; *4.5 10 11.5 10"),
    ("plane", "1 12 5 4 15 4 11 12 1 12"),
    ("axis", "2 14 5 11; 7 9 9 7; 11 5 14 2; *o 8 8 4.5"),
    ("extrude", "1 14 4 10 15 10 12 14 1 14; *8 12 8 1; *5 4 8 1 11 4"),
    ("pocket", "1 6 4 6 4 11 12 11 12 6 15 6 15 15 1 15 1 6; *8 1 8 8; *6 6 8 8 10 6"),
    ("revolve", "8 0 8 16; *o 8 8 6 -50 230; *1 3 4.2 3.4 4 6.5"),
    ("sweep", "o 4 12 3; *4 12 4 8 6 4 10 2 15 2"),
    ("helix", "3 2 13 4 3 7 13 9 3 12 13 14"),
    ("loft", "1 14 15 14; 5 2 11 2; *1 14 4.5 8 5 2; *15 14 11.5 8 11 2"),
    ("block", "1 5 11 5 11 15 1 15 1 5 5 1 15 1 15 11 11 15; 11 5 15 1"),
    ("cylinder", "3 4 5 2 11 2 13 4 11 6 5 6 3 4 3 13 5 15 11 15 13 13 13 4"),
    ("cone", "2 13 8 1 14 13 11 15 5 15 2 13"),
    ("sphere", "o 8 8 6.5; *1.5 8 5 10 11 10 14.5 8"),
    ("torus", "o 8 8 7; *o 8 8 3"),
    ("hole", "1 1 15 1 15 15 1 15 1 1; *o 8 8 3.5"),
    ("thread", "4 1 4 15 12 15 12 1; *2 5 14 3; *2 9 14 7; *2 13 14 11"),
    ("fillet", "2 9 2 14 14 14 14 2 9 2; *o 9 9 7 180 270"),
    ("variable_fillet", "1 14 15 14 15 2; 1 14 1 11; *o 4 11 3 180 270; *4 8 15 2"),
    ("chamfer", "2 8 2 14 14 14 14 2 8 2; *2 8 8 2"),
    ("shell", "4 2 1 2 1 14 15 14 15 2 12 2; *4 2 4 11 12 11 12 2"),
    ("offset", "5 5 11 5 11 11 5 11 5 5; *8 4 8 0; *8 12 8 16; *4 8 0 8; *12 8 16 8"),
    ("draft", "5 2 11 2; 1 14 15 14; *1 14 5 2; *15 14 11 2"),
    ("mirror", "8 0 8 16; 5 3 5 13 1 13 5 3; *11 3 11 13 15 13 11 3"),
    ("pattern", "o 4 4 2.3; *o 12 4 2.3; *o 4 12 2.3; *o 12 12 2.3"),
    ("fuse", "1 1 10 1 10 6 15 6 15 15 6 15 6 10 1 10 1 1"),
    ("cut", "1 1 10 1 10 6 6 6 6 10 1 10 1 1; *12 6 15 6 15 15 6 15 6 12"),
    ("common", "1 1 10 1 10 10 1 10 1 1; 6 6 15 6 15 15 6 15 6 6; *6 6 10 6 10 10 6 10 6 6 10 10"),
    ("imported", "8 1 8 15; 2 4.5 14 11.5; 2 11.5 14 4.5"),
    ("undo", "o 9 9.5 4.5 -90 90; 2 5 9 5; 5 14 9 14; 5 2 2 5 5 8"),
    ("redo", "o 7 9.5 4.5 90 270; 14 5 7 5; 11 14 7 14; 11 2 14 5 11 8"),
    ("lock", "3 7 13 7 13 15 3 15 3 7; o 8 5 3 180 360; 5 5 5 7; 11 5 11 7"),
    ("pin", "o 8 4.5 3.5; 8 8 8 16"),
    ("snap", "o 8 8 5.5 0 180; 2.5 8 2.5 5; 13.5 8 13.5 5; *2.5 5 2.5 1; *13.5 5 13.5 1"),
    ("precise", "o 8 8 5; *8 0 8 5; *8 11 8 16; *0 8 5 8; *11 8 16 8"),
    ("shown", "1 8 4 4.5 8 3.5 12 4.5 15 8 12 11.5 8 12.5 4 11.5 1 8; o 8 8 2"),
    ("hidden", "1 8 4 11 8 12 12 11 15 8; 4 11 3 13; 8 12 8 14.5; 12 11 13 13"),
];

/// Types of the model that share a tool's icon.
const ALIASES: &[(&str, &str)] = &[
    ("box", "block"),
    ("linear_pattern", "pattern"),
    ("circular_pattern", "pattern"),
    ("frame", "plane"),
    ("instance", "copy"),
    ("group", "copy"),
];

/// For an operation that has none of its own.
const GENERAL: &str = "1 1 15 1 15 15 1 15 1 1; *8 4 8 12; *4 8 12 8";

const ACCENT: Color32 = Color32::from_rgb(110, 185, 255);

pub fn paint(painter: &Painter, name: &str, rect: Rect, color: Color32) {
    let name = ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, icon)| icon);
    let drawing =
        DRAWINGS.iter().find(|(own, _)| *own == name).map_or(GENERAL, |(_, drawing)| drawing);
    let place = |x: f32, y: f32| rect.min + vec2(x, y) * rect.width() / 16.0;
    for stroke in drawing.split(';').map(str::trim) {
        let color = if stroke.starts_with('*') { color.lerp_to_gamma(ACCENT, 0.85) } else { color };
        let numbers: Vec<f32> =
            stroke.split(['*', ' ']).filter_map(|word| word.parse().ok()).collect();
        let points: Vec<Pos2> = match numbers[..] {
            [x, y, radius, ref angles @ ..] if stroke.contains('o') => {
                let [from, to] = <[f32; 2]>::try_from(angles).unwrap_or([0.0, 360.0]);
                let angles = (0..=20u8)
                    .map(|step| (from + (to - from) * f32::from(step) / 20.0).to_radians());
                angles
                    .map(|angle| place(x + radius * angle.cos(), y + radius * angle.sin()))
                    .collect()
            }
            _ => numbers.chunks_exact(2).map(|pair| place(pair[0], pair[1])).collect(),
        };
        let pen = Stroke::new(rect.width() / 14.0, color);
        // Segments one by one, since a path would put spikes on its sharp corners.
        painter.extend(points.windows(2).map(|ends| Shape::line_segment([ends[0], ends[1]], pen)));
    }
}

//! The table as bars on a logarithmic scale.

use super::Row;

const LEFT: f64 = 140.0;
const DECADE: f64 = 110.0;
const SERIES: [(&str, &str); 3] =
    [("tugcad", "#1b7f5c"), ("plain replay", "#9aa5b1"), ("FreeCAD 1.0", "#c8553d")];

pub fn svg(rows: &[Row]) -> String {
    let bottom = 40.0 + 36.0 * rows.len() as f64;
    let text = |x: f64, y: f64, anchor: &str, words: &str| {
        format!(r#"<text x="{x:.0}" y="{y}" text-anchor="{anchor}">{words}</text>"#)
    };
    let bar = |x: f64, y: f64, width: f64, color: &str| {
        format!(r#"<rect x="{x}" y="{y}" width="{width:.1}" height="9" fill="{color}"/>"#)
    };
    let mut shapes = vec![r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned()];
    for (decade, name) in (0..).zip(["1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s"]) {
        let x = LEFT + DECADE * f64::from(decade);
        shapes.push(format!(r##"<path d="M{x} 34V{bottom}" stroke="#ddd"/>"##));
        shapes.push(text(x, bottom + 16.0, "middle", name));
    }
    for (place, (name, color)) in (0..).zip(SERIES) {
        let x = LEFT + 130.0 * f64::from(place);
        shapes.extend([bar(x, 12.0, 18.0, color), text(x + 24.0, 21.0, "start", name)]);
    }
    for (place, row) in (0..).zip(rows) {
        let y = 40.0 + 36.0 * f64::from(place);
        shapes.push(text(LEFT - 8.0, y + 18.0, "end", &format!("{}, {}", row.model, row.step)));
        for ((line, ms), (_, color)) in
            (0..).zip([Some(row.meshed), row.plain, row.freecad]).zip(SERIES)
        {
            shapes.extend(ms.map(|ms| {
                bar(LEFT, y + 10.0 * f64::from(line), DECADE * ms.log10().max(0.01), color)
            }));
        }
    }
    let size = format!(
        r#"width="720" height="{}" font-family="sans-serif" font-size="12""#,
        bottom + 28.0
    );
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size}>\n{}\n</svg>\n", shapes.join("\n"))
}

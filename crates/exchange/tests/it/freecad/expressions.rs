//! FreeCAD's expression language, through the cells of a spreadsheet.

use super::written::{file, float, no_shape, property};
use super::{check_volume, open};
use tugcad_model::ResolvedModel;

fn sheet(cells: &[(&str, &str, &str)]) -> (&'static str, &'static str, Vec<String>) {
    let cell = |(address, alias, content): &(&str, &str, &str)| {
        let content = content.replace('<', "&lt;").replace('"', "&quot;");
        format!(r#"<Cell address="{address}" alias="{alias}" content="{content}"/>"#)
    };
    let cells = format!("<Cells>{}</Cells>", cells.iter().map(cell).collect::<String>());
    let label = property("Label", "App::PropertyString", r#"<String value="Größen 1"/>"#);
    (
        "Sheet",
        "Spreadsheet::Sheet",
        vec![label, property("cells", "Spreadsheet::PropertySheet", &cells)],
    )
}

/// The value of a cell, beside `a` = 2 in A1, 3 in A2 and some text in A3.
#[track_caller]
fn check(content: &str, expected: Option<f64>) {
    let cells =
        [("B1", "result", content), ("A1", "a", "2"), ("A2", "", "=3 mm"), ("A3", "", "'note")];
    let document = open(&file(&[sheet(&cells)])).document;
    document.check().unwrap();
    let result = document.parameters().find(|(name, _)| *name == "result");
    let value = result.and_then(|(_, scalar)| ResolvedModel::new(&document).number(scalar));
    let is_close =
        value.zip(expected).is_some_and(|(value, expected)| (value - expected).abs() < 1e-9);
    assert!(is_close || value == expected, "{content} gives {value:?}, not {expected:?}");
}

#[test]
fn units_become_millimetres_and_degrees() {
    check("12", Some(12.0));
    check("1,5 cm", Some(15.0));
    check("=1 ft 3 in", Some(381.0));
    check("=2\" + 10 thou", Some(51.054));
    check("=1e-3 m", Some(1.0));
    check("=2 cm^2 / 1 cm", Some(20.0));
    check("=pi * 1 rad - 30°", Some(150.0));
}

#[test]
fn operators_group_as_in_freecad() {
    check("=10 - (a - 1) - 1", Some(8.0));
    check("=12 / (a * 3) / 2", Some(1.0));
    check("=-a ^ 2", Some(4.0));
    check("=a ^ 3 ^ 2", Some(64.0));
    check("=a > 1 ? a < 2 ? 5 : 6 : 7", Some(6.0));
    check("=-7 % 3", Some(2.0));
    check("=mod(-7; 3)", Some(-1.0));
}

#[test]
fn functions_and_references() {
    check("=sin(30) + atan2(1, 1)", Some(45.5));
    check("=cath(5; A2) + hypot(3; 4)", Some(9.0));
    check("=sum(A1:A3) + average(a:A2) + count(A1:A3)", Some(9.5));
    check("=stddev(1; 2; 3)", Some(1.0));
    check("=and(a; 0) + 2 * or(a; 0) + 4 * not(0)", Some(6.0));
    check("=hiddenref(<<Größen 1>>.a) * Sheet.$A$2", Some(6.0));
}

#[test]
fn what_is_no_number_is_no_parameter() {
    for content in [
        "words",
        "=result + 1",
        "=A3",
        "=Other#Sheet.a",
        "=vector(1; 2; 3)",
        "=1 / 0",
        "=(",
        "=5 kg",
    ] {
        check(content, None);
    }
    check(&format!("={}1{}", "(".repeat(5000), ")".repeat(5000)), None);
}

#[test]
fn an_expression_that_does_not_give_the_stored_value_is_dropped_with_a_warning() {
    let bind = |path, text| format!(r#"<Expression path="{path}" expression="{text}"/>"#);
    let engine = format!(
        "<ExpressionEngine>{}{}</ExpressionEngine>",
        bind("Length", "Sheet.a * 2"),
        bind("Width", "Sheet.a")
    );
    let engine = property("ExpressionEngine", "App::PropertyExpressionEngine", &engine);
    let cube =
        vec![float("Length", 4.0), float("Width", 5.0), float("Height", 1.0), no_shape(), engine];
    let opened = open(&file(&[sheet(&[("A1", "a", "2")]), ("Box", "Part::Box", cube)]));
    check_volume(&opened.document, &["a=3"], 6.0 * 5.0);
    assert!(
        matches!(&opened.warnings[..], [only] if only.starts_with("Box: Width keeps its stored value"))
    );
}

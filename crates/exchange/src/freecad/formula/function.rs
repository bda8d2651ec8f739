//! FreeCAD's functions in terms of ours. In both languages trigonometry works in degrees.

use super::term::Term;

pub fn translate(function: &str, arguments: &[Term]) -> Option<Term> {
    let number = Term::number;
    let count_true = || {
        let truths = arguments.iter().map(|term| term.binary("!=", &number(0.0)));
        truths.reduce(|sum, next| sum.binary("+", &next))
    };
    let count = number(arguments.len() as f64);
    Some(match (function, arguments) {
        ("hiddenref" | "href", [only]) => only.clone(),
        ("cath", [_, _, ..]) => {
            let squares = arguments.iter().map(|term| term.binary("^", &number(2.0)));
            Term::call("sqrt", &[squares.reduce(|rest, next| rest.binary("-", &next))?])
        }
        ("count", _) => count,
        ("stddev", [_, _, ..]) => {
            let mean = Term::call("average", arguments);
            let gaps: Vec<_> = arguments.iter().map(|x| x.binary("-", &mean)).collect();
            let freedom = number(((arguments.len() - 1) as f64).sqrt());
            Term::call("hypot", &gaps).binary("/", &freedom)
        }
        ("not", [x]) => x.binary("==", &number(0.0)),
        ("and", _) => count_true()?.binary("==", &count),
        ("or", _) => count_true()?.binary(">", &number(0.0)),
        // The rest have the same names, and our own parser refuses those that we lack.
        _ => Term::call(function, arguments),
    })
}

//! The benchmarks behind the figures in the docs: `cargo bench --bench figures -- NAME [ARGUMENT…]`.

mod assembly;
mod direct;
mod exact;
mod first_pad;
mod frame;
mod frames;
mod freecad;
mod grab;
mod growth;
mod hand;
mod models;
mod reach;
mod real_parts;
mod references;
mod reseat;
mod round_trip;
mod sketches;
mod soak;
mod subjects;
mod support;
mod voice;

use support::Outcome;

type Benchmark = fn(&[String]) -> Outcome;

/// Each benchmark's name, its arguments, and what runs it.
const BENCHMARKS: &[(&str, &str, Benchmark)] = &[
    ("freecad", "PARTS [FILTER [FOLDER]]", freecad::run),
    ("first-pad", "PARTS [FILTER]", first_pad::run),
    ("real-parts", "PARTS", real_parts::run),
    ("reach", "[PARTS [FILTER|core [FACES]]]", reach::run),
    ("direct", "PARTS [FILTER [TRIALS [FOLDER]]]", direct::run),
    ("frames", "[PARTS [FILTER] | - MODEL]", frames::run),
    ("hand", "PARTS [FILTER [KINDS [FRAMES [FOLDER]]]]", hand::run),
    ("grab", "", grab::run),
    ("growth", "[MODEL [FOLDER]]", growth::run),
    ("models", "FOLDER", models::run),
    ("frame", "[FRAMES]", frame::run),
    ("exact", "[--alone] [MODEL…] [PLOT.svg]", exact::run),
    ("exact-real", "PARTS [FILTER [--alone]]", exact::run_real),
    ("shortcuts", "PARTS [FILTER]", exact::run_shortcuts),
    ("soak", "[ACTIONS [FIRST_SEED]] | DOCUMENT", soak::run),
    ("references", "PARTS [EDITS [FILTER [FOLDER]]]", references::run),
    ("endurance", "", exact::run_endurance),
    ("voice", "[all|accuracy|latency|tuning] [MODEL] | people FOLDER [FILTER]", voice::run),
    ("assembly", "[clash [PARTS [FILTER]]]", assembly::run),
    ("reseat", "PARTS [FILTER] | FILE", reseat::run),
    ("sketches", "PARTS [FILTER]", sketches::run),
    ("round-trip", "PARTS [FILTER [FOLDER [FREECADCMD…]]]", round_trip::run),
];

fn main() -> Outcome {
    let arguments: Vec<_> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let (name, rest) = arguments.split_first().map_or(("", &[][..]), |(name, rest)| (name, rest));
    if name == "worker" {
        tugcad_kernel::serve();
    }
    match BENCHMARKS.iter().find(|benchmark| benchmark.0 == name) {
        Some((.., run)) => run(rest),
        None => {
            println!("usage: cargo bench --bench figures -- NAME [ARGUMENT…]");
            BENCHMARKS.iter().for_each(|(name, arguments, _)| println!("  {name} {arguments}"));
            if name.is_empty() {
                Ok(())
            } else {
                Err(format!("there is no benchmark `{name}`").into())
            }
        }
    }
}

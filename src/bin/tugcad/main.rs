//! The `tugcad` command. Each subcommand is one file with its `Args` and its `run`.

mod changed;
mod clash;
mod convert;
mod doctor;
mod drag;
#[cfg(all(windows, feature = "view"))]
mod explorer;
mod info;
mod input;
#[cfg(feature = "voice")]
mod listen;
mod moving;
mod names;
mod numbers;
mod output;
mod recognize;
#[cfg(feature = "view")]
mod recording;
#[cfg(feature = "view")]
mod render;
mod set;
#[cfg(feature = "view")]
mod view;
#[cfg(all(feature = "view", feature = "voice"))]
mod voice;
mod worker;

use clap::{CommandFactory, Parser, Subcommand};
use output::{Outcome, Output};
use std::process::ExitCode;

/// Edit a CAD part by dragging its faces, edges and vertices.
///
/// FILE is a .tug.json document, a FreeCAD file or a STEP file. Lengths are millimetres and angles
/// degrees. A command writes only where it is told to.
#[derive(Parser)]
#[command(name = "tugcad", version)]
struct Cli {
    /// Print one JSON value and nothing else
    #[arg(long, global = true)]
    json: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Info(info::Args),
    Names(names::Args),

    Drag(drag::Args),
    Set(set::Args),
    Move(moving::Args),
    Recognize(recognize::Args),
    Clash(clash::Args),

    Convert(convert::Args),
    #[cfg(feature = "view")]
    Render(render::Args),
    #[cfg(feature = "view")]
    View(view::Args),

    #[cfg(feature = "voice")]
    Listen(listen::Args),

    Doctor(doctor::Args),
    /// Print a completion script for a shell
    Completions {
        shell: clap_complete::Shell,
    },
    #[command(hide = true)]
    Worker,
}

fn run(command: Command, output: &Output) -> Outcome {
    match command {
        Command::Info(args) => info::run(&args, output),
        Command::Names(args) => names::run(&args, output),

        Command::Drag(args) => drag::run(&args, output),
        Command::Set(args) => set::run(&args, output),
        Command::Move(args) => moving::run(&args, output),
        Command::Recognize(args) => recognize::run(&args, output),

        Command::Clash(args) => clash::run(&args, output),
        Command::Convert(args) => convert::run(&args, output),
        #[cfg(feature = "view")]
        Command::Render(args) => render::run(&args, output),
        #[cfg(feature = "view")]
        Command::View(args) => view::run(&args, output),

        #[cfg(feature = "voice")]
        Command::Listen(args) => listen::run(&args, output),

        Command::Doctor(args) => doctor::run(&args, output),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "tugcad", &mut script);
            let script = String::from_utf8(script)?;
            output.report(&script, || script.clone())
        }
        Command::Worker => tugcad::serve(),
    }
}

fn main() -> ExitCode {
    #[cfg(all(windows, feature = "view"))]
    if let Some(arguments) = explorer::editor_arguments() {
        explorer::leave_console();
        let cli = Cli::try_parse_from(arguments).map_err(Into::into);
        let outcome = cli.and_then(|Cli { json, command }| run(command, &Output { json }));
        let shown = outcome.inspect_err(|error| explorer::show_error(&error.to_string()));
        return shown.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    let Cli { json, command } = Cli::parse();
    let output = Output { json };
    match run(command, &output) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output.fail(&*error);
            ExitCode::FAILURE
        }
    }
}

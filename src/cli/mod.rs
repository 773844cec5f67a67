//! The command line: arguments, reports and exit status. One file a command, with its own
//! arguments.

mod bounds;
mod check;
mod console;
mod export;
mod failures;
mod generate;
mod headroom;
mod import;
mod input;
mod outage;
mod output;
mod plan;
mod progress;
mod report;
mod setup;
mod simulate;
mod sweep;
mod table;
mod trace;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use output::{Failure, Status};

/// Plans multi-hop wireless networks with hard guarantees.
///
/// With no command, opens the console on FILE and replans each time it is saved. There, `?` lists
/// the keys. The console's settings are in $XDG_CONFIG_HOME/ptss/settings.yaml, and it keeps
/// unsaved text in $XDG_STATE_HOME/ptss. RAYON_NUM_THREADS limits the cores, and NO_COLOR turns
/// colour off.
#[derive(Parser)]
#[command(
    name = "ptss",
    version,
    args_conflicts_with_subcommands = true,
    max_term_width = 110
)]
#[command(
    after_help = "Exit status: 0 guaranteed or done, 1 any other verdict, 2 bad input or usage."
)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    console: console::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Find a schedule, with slices or trips, that meets every deadline
    Plan(plan::Arguments),
    /// Judge the file's own schedule, or a saved plan against the file as it is now
    Check(check::Arguments),
    /// Work out the paper's bounds, for the network and for each flow
    Bounds(bounds::Arguments),
    /// Find how far rates can grow and deadlines shrink
    Headroom(headroom::Arguments),
    /// Try the loss of each link and each node, and rank them
    Failures(failures::Arguments),
    /// Write the queue sizes slot by slot, as CSV
    Trace(trace::Arguments),
    /// Send whole packets at random moments, and report what usually happens
    Simulate(simulate::Arguments),
    /// Turn another tool's topology into a network file
    Import(import::Arguments),
    /// Write a guaranteed plan for radios, simulators, spreadsheets or drawings
    Export(export::Arguments),
    /// Write a seeded example network
    Generate(generate::Arguments),
    /// Plan many seeded flow sets over a grid of loads and deadlines
    Sweep(sweep::Arguments),
    /// Write a commented network file to start from
    Init(setup::Init),
    /// Print a shell's completion script
    Completions(setup::Completions),
    /// Print the JSON Schema of the network file, for completion in editors
    Schema,
    /// Print the manual page
    Man(setup::Man),
}

/// Runs the command line of this process.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    output::finish(dispatch(arguments))
}

fn dispatch(arguments: Arguments) -> Result<Status, Failure> {
    let Some(command) = arguments.command else {
        return console::run(arguments.console);
    };
    match command {
        Command::Plan(arguments) => plan::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Bounds(arguments) => bounds::run(&arguments),
        Command::Headroom(arguments) => headroom::run(&arguments),
        Command::Failures(arguments) => failures::run(&arguments),
        Command::Trace(arguments) => trace::run(&arguments),
        Command::Simulate(arguments) => simulate::run(&arguments),
        Command::Import(arguments) => import::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Sweep(arguments) => sweep::run(&arguments),
        Command::Init(arguments) => setup::init(&arguments),
        Command::Completions(arguments) => setup::completions(&arguments, Arguments::command()),
        Command::Schema => setup::schema(),
        Command::Man(arguments) => setup::man(&arguments, Arguments::command()),
    }
}

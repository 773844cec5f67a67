//! Program (37) in the LP format that Gurobi, CPLEX and HiGHS read.

use std::ops::Range;

use crate::model::Network;
use crate::model::Resources;
use crate::model::text::{count, printable};
use crate::planner::exact::Widths;
use crate::planner::exact::program::{Program, Relation, Term};
use crate::report::traffic;

// Some readers stop at 255 characters a line.
const TERMS_A_LINE: usize = 3;
const NAME_CHARACTERS: usize = 50;
/// Numbers of other sizes are written with an exponent.
const PLAIN_SIZES: Range<f64> = 1e-4..1e15;

pub const ON_CHOSEN_ROUTES: &str =
    "The program keeps to the routes that the planner chose. Others may allow narrower slices.";

/// What the names of the variables mean.
const LEGEND: [&str; 6] = [
    "Traffic is in slots' worth of the flow's arrivals: multiply by its rate for packets.",
    "  on_lL_tT       link L is active in slot T (with _cC: on channel C)",
    "  count_lL       its activations in a frame",
    "  width_fF_hH    the slice of flow F on hop H (packets_fF_hH: in whole packets)",
    "  sent_fF_hH_tT  what that hop sends in slot T (kept_fF_hH_tT: what stays queued)",
    "  frameK         where there is a choice: the frame has K slots, and the variables that \
     start so apply",
];

pub struct LpFile {
    pub text: String,
    /// The frame lengths that the program covers, in words.
    pub frames: String,
}

#[derive(Debug, thiserror::Error)]
pub enum LpError {
    #[error("it has no flows, so there is nothing to solve")]
    NoFlows,
    #[error(
        "its program would have {0} variables, which is too many to write; a fixed `frame` makes \
         it smaller"
    )]
    TooLarge(usize),
}

/// The quick proofs must have nothing against the network.
pub fn write(network: &Network, resources: &Resources) -> Result<LpFile, LpError> {
    if network.flows.is_empty() {
        return Err(LpError::NoFlows);
    }
    let widths = Widths::new(network, resources);
    let program = widths
        .over_all_frames()
        .map_err(|size| LpError::TooLarge(size.variables))?;
    let longest = count(*widths.frames().end(), "slot");
    let frames = if network.frame.lengths().count() == 1 {
        format!("a frame of {longest}")
    } else {
        format!("frames of up to {longest}")
    };

    let mut text = comments(network, resources, &frames);
    text += &objective(&program);
    text += &constraints(&program);
    text += &domains(&program);
    text += "End\n";
    Ok(LpFile { text, frames })
}

/// What the program is, and which link and flow each index stands for.
fn comments(network: &Network, resources: &Resources, frames: &str) -> String {
    let mut text = format!(
        "\\ The least total slice width, for {frames}: program (37) of Jones and Modiano.\n"
    );
    if !traffic::is_all_fluid(network) {
        text += &format!("\\ It is {}.\n", traffic::ABOUT_A_FLUID);
    }
    if network.has_free_routes() {
        text += &format!("\\ {ON_CHOSEN_ROUTES}\n");
    }
    for line in LEGEND {
        text += &format!("\\ {line}\n");
    }
    for (index, &link) in resources.links().iter().enumerate() {
        let [from, to] = network.end_names(link).map(short_name);
        text += &format!("\\ l{index} is {from} -> {to}\n");
    }
    for (index, flow) in network.flows.iter().enumerate() {
        let name = short_name(&flow.name);
        let rate = number(flow.source.rate.to_f64());
        text += &format!("\\ f{index} is {name}, of rate {rate}\n");
        if network.is_free_to_route(flow) {
            for (hop, &link) in flow.route.iter().enumerate() {
                let [from, to] = network.end_names(link).map(short_name);
                text += &format!("\\   h{hop} is {from} -> {to}\n");
            }
        }
    }
    text
}

fn short_name(name: &str) -> String {
    printable(name).chars().take(NAME_CHARACTERS).collect()
}

fn objective(program: &Program) -> String {
    let mut costs: Vec<Term> = Vec::new();
    for (index, variable) in program.variables.iter().enumerate() {
        if variable.cost != 0.0 {
            costs.push((index, variable.cost));
        }
    }
    format!("Minimize\n total_slice_width:{}\n", sum(program, &costs))
}

fn constraints(program: &Program) -> String {
    let mut text = String::from("Subject To\n");
    for (index, row) in program.rows.iter().enumerate() {
        let terms = sum(program, &row.terms);
        let relation = match row.relation {
            Relation::AtMost => "<=",
            Relation::Equal => "=",
            Relation::AtLeast => ">=",
        };
        let bound = number(row.bound);
        text += &format!(" r{index}:{terms} {relation} {bound}\n");
    }
    text
}

/// The range of each variable, and which of them are integers.
fn domains(program: &Program) -> String {
    let mut text = String::from("Bounds\n");
    for variable in &program.variables {
        text += &format!(" 0 <= {} <= {}\n", variable.name, number(variable.most));
    }
    text += "Generals\n";
    for variable in &program.variables {
        if variable.is_integer {
            text += &format!(" {}\n", variable.name);
        }
    }
    text
}

fn sum(program: &Program, terms: &[Term]) -> String {
    let mut text = String::new();
    for (index, &(variable, factor)) in terms.iter().enumerate() {
        if index > 0 && index.is_multiple_of(TERMS_A_LINE) {
            text += "\n  ";
        }
        text += &term(factor, &program.variables[variable].name);
    }
    text
}

fn term(factor: f64, name: &str) -> String {
    let sign = if factor < 0.0 { '-' } else { '+' };
    if factor.abs() == 1.0 {
        format!(" {sign} {name}")
    } else {
        format!(" {sign} {} {name}", number(factor.abs()))
    }
}

/// The shortest text that reads back as the same float.
fn number(value: f64) -> String {
    if value == 0.0 || PLAIN_SIZES.contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

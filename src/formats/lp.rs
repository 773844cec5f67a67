//! Program (37) in the LP format that Gurobi, CPLEX and HiGHS read.

use crate::model::Network;
use crate::model::text::{count, printable};
use crate::planner::Airspace;
use crate::planner::exact::Widths;
use crate::planner::exact::program::{Program, Relation, Term};

/// Terms on one line, and characters of a user's name in a comment. Some readers stop at 255
/// characters a line.
const TERMS: usize = 3;
const NAME: usize = 50;

const LEGEND: &str = r"\ Traffic is in slots' worth of the flow's arrivals: multiply by its rate for packets.
\   on_lL_tT       link L is active in slot T (with _cC: on channel C)
\   count_lL       its activations in a frame
\   width_fF_hH    the slice of flow F on hop H (packets_fF_hH: in whole packets)
\   sent_fF_hH_tT  what that hop sends in slot T (kept_fF_hH_tT: what stays queued)
\   frameK         where there is a choice: the frame has K slots, and the variables that start so apply
";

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

/// The text, and the frame lengths that it covers, in words. The quick proofs must have nothing
/// against the network.
pub fn write(network: &Network, airspace: &Airspace) -> Result<(String, String), LpError> {
    if network.flows.is_empty() {
        return Err(LpError::NoFlows);
    }
    let widths = Widths::new(network, airspace);
    let program = widths
        .over_all_frames()
        .map_err(|size| LpError::TooLarge(size.variables))?;
    let longest = count(*widths.frames().end(), "slot");
    let frames = if network.frame.lengths().count() == 1 {
        format!("a frame of {longest}")
    } else {
        format!("frames of up to {longest}")
    };

    let mut text = format!(
        "\\ The least total slice width, for {frames}: program (37) of Jones and \
         Modiano.\n{LEGEND}"
    );
    let short = |name: &str| printable(name).chars().take(NAME).collect::<String>();
    for (index, &link) in airspace.links().iter().enumerate() {
        text += &format!(
            "\\ l{index} is {}\n",
            network.end_names(link).map(short).join(" -> ")
        );
    }
    for (index, flow) in network.flows.iter().enumerate() {
        text += &format!(
            "\\ f{index} is {}, of rate {}\n",
            short(&flow.name),
            number(flow.rate.to_f64())
        );
    }
    Ok((text + &body(&program), frames))
}

fn body(program: &Program) -> String {
    let variables = &program.variables;
    let costs: Vec<Term> = variables
        .iter()
        .map(|variable| variable.cost)
        .enumerate()
        .filter(|term| term.1 != 0.0)
        .collect();
    let mut text = format!(
        "Minimize\n total_slice_width:{}\nSubject To\n",
        sum(program, &costs)
    );
    for (index, row) in program.rows.iter().enumerate() {
        let relation = match row.relation {
            Relation::AtMost => "<=",
            Relation::Equal => "=",
            Relation::AtLeast => ">=",
        };
        text += &format!(
            " r{index}:{} {relation} {}\n",
            sum(program, &row.terms),
            number(row.bound)
        );
    }
    text += "Bounds\n";
    text.extend(
        variables
            .iter()
            .map(|variable| format!(" 0 <= {} <= {}\n", variable.name, number(variable.most))),
    );
    text += "Generals\n";
    text.extend(
        variables
            .iter()
            .filter(|variable| variable.is_integer)
            .map(|variable| format!(" {}\n", variable.name)),
    );
    text + "End\n"
}

fn sum(program: &Program, terms: &[Term]) -> String {
    let term = |&(variable, factor): &Term| {
        let (sign, name) = (
            if factor < 0.0 { '-' } else { '+' },
            &program.variables[variable].name,
        );
        if factor.abs() == 1.0 {
            format!(" {sign} {name}")
        } else {
            format!(" {sign} {} {name}", number(factor.abs()))
        }
    };
    terms
        .chunks(TERMS)
        .map(|line| line.iter().map(term).collect::<String>())
        .collect::<Vec<_>>()
        .join("\n  ")
}

/// The shortest text that reads back as the same float.
fn number(value: f64) -> String {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

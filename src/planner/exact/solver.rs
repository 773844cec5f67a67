//! The one place that knows the solver. It works in floating point, so its answers are proposals
//! and prove nothing.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use lp_ip_craft::{
    Bounds, CancellationToken, CsrMatrix, LpIpSolver, Model, ModelData, Options, Sense, Status,
    VariableKind,
};
use lp_ip_craft_native::{NativeOptions, NativeSolver};

use super::program::{Program, Relation, Row};
use crate::model::Stop;

/// How often the solver is told of a stop.
const POLL: Duration = Duration::from_millis(5);
/// A pivot costs about a step for each row, and this many more.
const STEPS_A_PIVOT: u64 = 100;

#[derive(Debug, Default)]
pub struct Answer {
    /// The best point found, and its cost.
    pub best: Option<(Vec<f64>, f64)>,
    /// No point is better than `best`, or there is none.
    pub is_final: bool,
    /// No point costs less.
    pub bound: f64,
    pub steps: u64,
}

/// Looks for the best point that costs at most `ceiling`, within a budget of steps. No cost may be
/// negative.
pub fn solve(mut program: Program, ceiling: Option<f64>, steps: u64, stop: &Stop) -> Answer {
    // The solver's tolerances are absolute, so costs are brought near 1.
    let unit = program
        .variables
        .iter()
        .map(|variable| variable.cost)
        .fold(f64::MIN_POSITIVE, f64::max);
    program
        .variables
        .iter_mut()
        .for_each(|variable| variable.cost /= unit);
    if let Some(ceiling) = ceiling {
        let costs: Vec<_> = program
            .variables
            .iter()
            .map(|variable| variable.cost)
            .enumerate()
            .collect();
        program.require(costs, Relation::AtMost, ceiling / unit);
    }
    let pivot = program.rows.len() as u64 + STEPS_A_PIVOT;
    let settings = NativeOptions {
        iteration_limit: Some((steps / pivot).max(1)),
        node_limit: None,
        decompose: false,
        ..NativeOptions::default()
    };
    let result = model(&program).and_then(|model| {
        until(stop, |cancel| {
            NativeSolver::new(settings).solve(&model, &Options::default(), None, cancel)
        })
    });
    // A program that the solver gives up on, such as one with numbers of wildly different sizes,
    // stays open.
    let Ok(result) = result else {
        return Answer::default();
    };
    Answer {
        best: result.candidate.zip(
            result
                .evaluation
                .map(|evaluation| evaluation.objective * unit),
        ),
        is_final: matches!(result.status, Status::Optimal | Status::Infeasible),
        bound: result.best_bound.unwrap_or(0.0) * unit,
        steps: (result.iterations + STEPS_A_PIVOT) * pivot,
    }
}

fn model(program: &Program) -> lp_ip_craft::Result<Model> {
    let (variables, rows) = (&program.variables, &program.rows);
    let (columns, factors) = rows
        .iter()
        .flat_map(|row| row.terms.iter().copied())
        .unzip();
    let mut starts = vec![0];
    rows.iter()
        .for_each(|row| starts.push(starts[starts.len() - 1] + row.terms.len()));
    let range = |row: &Row| match row.relation {
        Relation::AtMost => (f64::NEG_INFINITY, row.bound),
        Relation::Equal => (row.bound, row.bound),
        Relation::AtLeast => (row.bound, f64::INFINITY),
    };
    let (lower, upper) = rows.iter().map(range).unzip();
    let kind = |is_integer| {
        if is_integer {
            VariableKind::Integer
        } else {
            VariableKind::Continuous
        }
    };
    Model::new(ModelData {
        sense: Sense::Minimize,
        objective: variables.iter().map(|variable| variable.cost).collect(),
        objective_offset: 0.0,
        variables: Bounds::new(
            vec![0.0; variables.len()],
            variables.iter().map(|variable| variable.most).collect(),
        ),
        kinds: variables
            .iter()
            .map(|variable| kind(variable.is_integer))
            .collect(),
        matrix: CsrMatrix::new(rows.len(), variables.len(), starts, columns, factors),
        rows: Bounds::new(lower, upper),
    })
}

/// Runs `work` with a token that is cancelled when `stop` is due.
fn until<T>(stop: &Stop, work: impl FnOnce(&CancellationToken) -> T) -> T {
    let (token, (running, finished)) = (&CancellationToken::default(), channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while finished.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                if stop.is_due() {
                    token.cancel();
                }
            }
        });
        let _running = running;
        work(token)
    })
}

//! The one place that knows the solver. It works in floating point, so its answers are proposals
//! and prove nothing.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use lp_ip_craft::{
    Bounds, CancellationToken, CsrMatrix, LpIpSolver, Model, ModelData, Options, Sense, Status,
    VariableKind,
};
use lp_ip_craft_native::{NativeOptions, NativeSolver};

use super::program::{Program, Relation, Variable};
use crate::model::Stop;

/// How often the solver is told of a stop.
const POLL: Duration = Duration::from_millis(5);
/// A pivot costs about a step for each row, and this many more.
const STEPS_A_PIVOT: u64 = 100;

/// A value for each variable.
#[derive(Debug)]
pub struct Solution {
    pub values: Vec<f64>,
    pub cost: f64,
}

/// What one run of the solver claims, within its tolerances.
#[derive(Debug, Default)]
pub struct SolverReport {
    pub best: Option<Solution>,
    /// No solution is better than `best`, or there is none.
    pub is_final: bool,
    /// No solution costs less.
    pub bound: f64,
    /// What the run cost.
    pub steps: u64,
}

/// Looks for the best solution that costs at most `ceiling`, within a budget of steps. No cost may
/// be negative.
pub fn solve(mut program: Program, ceiling: Option<f64>, steps: u64, stop: &Stop) -> SolverReport {
    let unit = normalise_costs(&mut program);
    if let Some(ceiling) = ceiling {
        let costs = costs(&program).into_iter().enumerate();
        program.require(costs, Relation::AtMost, ceiling / unit);
    }
    let pivot_steps = program.rows.len() as u64 + STEPS_A_PIVOT;
    let settings = NativeOptions {
        iteration_limit: Some((steps / pivot_steps).max(1)),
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
        return SolverReport::default();
    };
    let best = match (result.candidate, result.evaluation) {
        (Some(values), Some(evaluation)) => Some(Solution {
            values,
            cost: evaluation.objective * unit,
        }),
        _ => None,
    };
    SolverReport {
        best,
        is_final: matches!(result.status, Status::Optimal | Status::Infeasible),
        bound: result.best_bound.unwrap_or(0.0) * unit,
        steps: (result.iterations + STEPS_A_PIVOT) * pivot_steps,
    }
}

fn costs(program: &Program) -> Vec<f64> {
    program
        .variables
        .iter()
        .map(|variable| variable.cost)
        .collect()
}

/// Divides the costs by the greatest, and returns that. The solver's tolerances are absolute, so
/// costs have to be near 1.
fn normalise_costs(program: &mut Program) -> f64 {
    let unit = costs(program).into_iter().fold(f64::MIN_POSITIVE, f64::max);
    for variable in &mut program.variables {
        variable.cost /= unit;
    }
    unit
}

/// The program in the solver's own form.
fn model(program: &Program) -> lp_ip_craft::Result<Model> {
    let variables = &program.variables;
    let least = vec![0.0; variables.len()];
    let most = variables.iter().map(|variable| variable.most).collect();
    let kind = |variable: &Variable| {
        if variable.is_integer {
            VariableKind::Integer
        } else {
            VariableKind::Continuous
        }
    };
    let mut row_starts = vec![0];
    let mut columns = Vec::new();
    let mut factors = Vec::new();
    let mut lower = Vec::new();
    let mut upper = Vec::new();
    for row in &program.rows {
        for &(variable, factor) in &row.terms {
            columns.push(variable);
            factors.push(factor);
        }
        row_starts.push(columns.len());
        let (from, to) = match row.relation {
            Relation::AtMost => (f64::NEG_INFINITY, row.bound),
            Relation::Equal => (row.bound, row.bound),
            Relation::AtLeast => (row.bound, f64::INFINITY),
        };
        lower.push(from);
        upper.push(to);
    }
    let rows = program.rows.len();
    Model::new(ModelData {
        sense: Sense::Minimize,
        objective: costs(program),
        objective_offset: 0.0,
        variables: Bounds::new(least, most),
        kinds: variables.iter().map(kind).collect(),
        matrix: CsrMatrix::new(rows, variables.len(), row_starts, columns, factors),
        rows: Bounds::new(lower, upper),
    })
}

/// Runs `work` with a token that is cancelled when `stop` is due.
fn until<T>(stop: &Stop, work: impl FnOnce(&CancellationToken) -> T) -> T {
    let token = &CancellationToken::default();
    // Nothing is ever sent. The watcher ends when the sender is dropped, even by a panic.
    let (running, finished) = channel::<()>();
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

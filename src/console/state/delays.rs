//! A simulation of the plan shown.

use std::sync::Arc;

use super::answer::MethodAnswer;
use crate::model::{FlowId, Stop};
use crate::report::simulation::{Simulated, service};
use crate::simulate::{self, Queueing, Settings, Simulation};

pub struct Delays {
    pub answer: Arc<MethodAnswer>,
    /// Or why there is none.
    simulation: Result<Simulation, String>,
}

impl Delays {
    /// Of one flow, or else of all. `None` without a plan.
    pub fn new(
        answer: Arc<MethodAnswer>,
        queueing: Queueing,
        flow: Option<FlowId>,
        stop: &Stop,
    ) -> Option<Self> {
        let flows: Vec<FlowId> = match flow {
            Some(flow) => vec![flow],
            None => answer.network.flow_ids().collect(),
        };
        let settings = Settings {
            queueing,
            ..Settings::default()
        };
        let service = service(answer.plan()?);
        let simulation = simulate::simulate(&service, &flows, &settings, stop, &|_| {})
            .map_err(|error| format!("Cannot simulate: {error}."));
        Some(Self { answer, simulation })
    }

    pub fn simulated(&self) -> Result<Simulated<'_>, &str> {
        Ok(Simulated {
            plan: self.answer.plan().ok_or("There is no plan.")?,
            is_guaranteed: self.answer.is_guaranteed(),
            simulation: self.simulation.as_ref().map_err(String::as_str)?,
        })
    }
}

//! Starting the background work that the view needs.

use std::sync::Arc;

use super::base::App;
use crate::bounds::alone::Routes;
use crate::bounds::rate_scale_limit;
use crate::console::event::{Effect, Event, Lane};
use crate::console::panes::{Pane, View};
use crate::console::state::{
    Delays, Derived, Findings, FlowJourney, FlowRegion, Layout, MethodAnswer, Packets, Stamp,
    Trace, cell_limits,
};
use crate::model::{FlowId, Stop};
use crate::planner::calculators::NetworkBounds;
use crate::planner::exact::Region;
use crate::report::bounds::{self as report, flow_sections, network_sections};
use crate::simulate::Queueing;

impl App {
    pub(super) fn start_findings(&mut self) {
        let Some(answer) = self.state.plans.answer().cloned() else {
            return;
        };
        let flow = self.state.flow_id();
        if self.state.view == View::Map {
            if self.state.shows_whole_map() {
                self.find_layout(&answer);
            }
            self.find_bottleneck(&answer);
        } else if self.state.view == View::Delays {
            if let Some(flow) = flow {
                self.find_delays(answer, flow);
            }
        } else if self.state.view == View::Bounds && answer.is_of_cells() {
            if let Some(flow) = flow {
                self.find_cell_limits(answer, flow);
            }
        } else if self.state.view == View::Bounds {
            if let Some(flow) = flow {
                self.find_flow_bounds(answer.clone(), flow);
                self.find_region(&answer, flow);
            }
            self.find_network_bounds(answer);
        } else if let Some(flow) = flow
            && self.state.panes().contains(&Pane::Queues)
            && answer.plan().is_some()
        {
            self.find_trace(answer, flow);
        } else if let Some(flow) = flow
            && self.state.panes().contains(&Pane::Journey)
            && answer.plan().is_some()
        {
            self.find_journey(answer, flow);
        }
    }

    fn find_trace(&mut self, answer: Arc<MethodAnswer>, flow: FlowId) {
        let stamp = (self.state.plans.answers_shown, Some(flow));
        if answer.is_of_cells() {
            let work = move |stop: &Stop| Packets::new(answer, flow, stop);
            return self.derive(
                Lane::Finding("packets"),
                |all| &mut all.packets,
                stamp,
                work,
            );
        }
        let work = move |stop: &Stop| Trace::new(answer, flow, stop);
        self.derive(Lane::Finding("trace"), |all| &mut all.trace, stamp, work);
    }

    fn find_journey(&mut self, answer: Arc<MethodAnswer>, flow: FlowId) {
        let stamp = (self.state.plans.answers_shown, Some(flow));
        let work = move |_: &Stop| FlowJourney::new(answer, flow);
        self.derive(
            Lane::Finding("journey"),
            |all| &mut all.journey,
            stamp,
            work,
        );
    }

    fn find_delays(&mut self, answer: Arc<MethodAnswer>, flow: FlowId) {
        let shown = self.state.plans.answers_shown;
        let same_answer = answer.clone();
        let work = move |stop: &Stop| Delays::new(answer, Queueing::Sliced, Some(flow), stop);
        self.derive(
            Lane::Finding("sliced"),
            |all| &mut all.sliced_delays,
            (shown, Some(flow)),
            work,
        );

        // All flows send in any case, so one run serves whichever is chosen.
        let work = move |stop: &Stop| Delays::new(same_answer, Queueing::Shared, None, stop);
        self.derive(
            Lane::Finding("shared"),
            |all| &mut all.shared_delays,
            (shown, None),
            work,
        );
    }

    fn find_layout(&mut self, answer: &MethodAnswer) {
        let stamp = (answer.edition, None);
        let network = answer.network.clone();
        let last = self.state.findings.layout.latest().cloned();
        let work = move |stop: &Stop| Some(Arc::new(Layout::new(network, last.as_deref(), stop)));
        self.derive(Lane::Finding("layout"), |all| &mut all.layout, stamp, work);
    }

    fn find_bottleneck(&mut self, answer: &MethodAnswer) {
        // The busiest node of a plan of cells is known already.
        if answer.is_of_cells() {
            return;
        }
        let edition = answer.routed_edition();
        let network = answer.network.clone();
        let work = move |stop: &Stop| {
            let limit = rate_scale_limit(&network, stop);
            Some((edition, limit.map(|limit| limit.bottleneck)))
        };
        self.derive(
            Lane::Finding("bottleneck"),
            |all| &mut all.bottleneck,
            (edition, None),
            work,
        );
    }

    fn find_cell_limits(&mut self, answer: Arc<MethodAnswer>, flow: FlowId) {
        let stamp = (self.state.plans.answers_shown, Some(flow));
        let work = move |_: &Stop| Some(vec![cell_limits::of_flow(&answer, flow)]);
        self.derive(
            Lane::Finding("flow bounds"),
            |all| &mut all.flow_bounds,
            stamp,
            work,
        );
    }

    fn find_network_bounds(&mut self, answer: Arc<MethodAnswer>) {
        let stamp = (self.state.plans.answers_shown, None);
        let work = move |stop: &Stop| {
            let network = &answer.network;
            let plan = answer.outcome.verdict.plan();
            Some(network_sections(
                network,
                plan,
                &NetworkBounds::new(network, plan, stop),
            ))
        };
        self.derive(
            Lane::Finding("network bounds"),
            |all| &mut all.network_bounds,
            stamp,
            work,
        );
    }

    fn find_flow_bounds(&mut self, answer: Arc<MethodAnswer>, flow: FlowId) {
        let stamp = (self.state.plans.answers_shown, Some(flow));
        let work = move |_: &Stop| {
            let network = &answer.network;
            let plan = answer.outcome.verdict.plan();
            let mut sections = Vec::from_iter(flow_sections(network, plan, flow));
            if let Some(plan) = plan {
                for &link in &network.flows[flow].route {
                    sections.push(report::link_under_plan(network, plan, link));
                }
            }
            Some(sections)
        };
        self.derive(
            Lane::Finding("flow bounds"),
            |all| &mut all.flow_bounds,
            stamp,
            work,
        );
    }

    fn find_region(&mut self, answer: &MethodAnswer, flow: FlowId) {
        let stamp = (answer.routed_edition(), Some(flow));
        let network = answer.network.clone();
        let work = move |stop: &Stop| {
            let region = Region::new(&network, flow, &Routes::new(&network).alone(flow), stop);
            Some(FlowRegion {
                network,
                flow,
                region,
            })
        };
        self.derive(Lane::Finding("region"), |all| &mut all.region, stamp, work);
    }

    /// Runs `work` for its `place` among the findings, unless it has run for this `stamp`.
    pub(super) fn derive<T: Send + 'static>(
        &mut self,
        lane: Lane,
        place: fn(&mut Findings) -> &mut Derived<T>,
        stamp: Stamp,
        work: impl FnOnce(&Stop) -> Option<T> + Send + 'static,
    ) {
        let Some(stop) = place(&mut self.state.findings).want(stamp) else {
            return;
        };
        let effect = Effect::run(lane, move |send| {
            if let Some(value) = work(&stop)
                && !stop.cut_short()
            {
                let finding = move |all: &mut Findings| place(all).offer(stamp, value);
                send(Event::Found(Box::new(finding)));
            }
        });
        self.effects.push(effect);
    }
}

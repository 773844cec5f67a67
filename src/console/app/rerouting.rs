//! Moving a flow to another route. The planner tries each of the list in the background.

use std::sync::Arc;
use std::time::Duration;

use super::base::App;
use crate::config::edit;
use crate::console::event::{Edited, Effect, Event, Lane};
use crate::console::state::{Dialog, MethodAnswer, Origin, RouteEffect, RouteList, RouteOption};
use crate::model::{FlowId, Network, Route, Router, SavedPlan, Stop};
use crate::planner::{self, Control, Options};
use crate::routing;

const MOST_ROUTES: usize = 5;

impl App {
    pub(super) fn ask_route(&mut self) {
        if self.fresh_answer().is_none() {
            return;
        }
        let plans = &self.state.plans;
        let (Some(answer), Some(network)) = (plans.fresh(Origin::Default), &plans.network) else {
            return self.complain("Wait for the default plan");
        };
        let Some(name) = self.state.flow().map(|flow| flow.name.clone()) else {
            return self.complain("No flow is chosen");
        };
        let Some(flow) = network.flow_named(&name) else {
            return self.complain(format!(
                "{name} has no route: it is switched off or cut off"
            ));
        };
        let trial = Trial {
            network: network.clone(),
            before: answer.clone(),
            start: plans.start.clone(),
            flow,
            stop: Stop::default(),
        };
        self.reports_opened += 1;
        let number = self.reports_opened;
        self.open_dialog(Dialog::Routes(RouteList {
            number,
            flow: name,
            routing: trial.network.routing,
            options: Vec::new(),
            cursor: 0,
            stop: trial.stop.clone(),
        }));
        self.effects.push(Effect::run(Lane::Routes, move |send| {
            trial.run(&|options| send(Event::Routes(number, options.to_vec())));
        }));
    }

    pub(super) fn routes_found(&mut self, number: u64, options: Vec<RouteOption>) {
        if let Some(Dialog::Routes(list)) = &mut self.state.dialog
            && list.number == number
        {
            list.options = options;
        }
    }

    /// The new text starts from the plan that the list showed, so that it keeps its promise.
    pub(super) fn take_route(&mut self, list: &RouteList, index: usize) {
        let Some(option) = list.options.get(index).cloned() else {
            return;
        };
        let flow = list.flow.clone();
        if option.is_in_force {
            return self.tell(format!("{flow} stays as it is"));
        }
        self.edit(move |text, network| {
            let words = match &option.stops {
                Some(stops) => format!("{flow}: pinned to {}", stops.join("›")),
                None => format!("{flow}: freed of its `route`"),
            };
            Ok(Edited::Text {
                text: edit::with_route(text, network, &flow, option.stops.as_deref())?,
                words,
                start: option.effect.and_then(|effect| effect.plan),
            })
        });
    }
}

/// What the routes of one flow are tried on.
struct Trial {
    network: Arc<Network>,
    before: Arc<MethodAnswer>,
    start: Option<Arc<SavedPlan>>,
    flow: FlowId,
    stop: Stop,
}

impl Trial {
    /// Shows the list at once, and again with each effect.
    fn run(&self, show: &dyn Fn(&[RouteOption])) {
        let is_pinned = self.network.flows[self.flow].route_is_given;
        let found = routing::alternatives(&self.before.network, self.flow, MOST_ROUTES);
        let mut routes: Vec<Option<Route>> = found.into_iter().map(Some).collect();
        // What is in force comes first, so that Enter alone changes nothing.
        routes.insert(if is_pinned { routes.len() } else { 0 }, None);
        let mut options = Vec::new();
        for (index, route) in routes.iter().enumerate() {
            let names = route.as_ref().map(|route| self.network.route_names(route));
            options.push(RouteOption {
                stops: names.map(|names| names.into_iter().map(String::from).collect()),
                is_in_force: index == 0,
                effect: None,
            });
        }
        options[0].effect = Some(RouteEffect::between(&self.before, &self.before, self.flow));
        show(&options);
        for (index, route) in routes.into_iter().enumerate().skip(1) {
            let after = self.plan_with(route);
            if self.stop.is_due() {
                return;
            }
            options[index].effect = Some(RouteEffect::between(&self.before, &after, self.flow));
            show(&options);
        }
    }

    /// With the flow pinned to this route, or free.
    fn plan_with(&self, route: Option<Route>) -> MethodAnswer {
        let mut network = (*self.network).clone();
        let [from, to] = network.flows[self.flow].ends;
        network.flows[self.flow].route_is_given = route.is_some();
        if let Some(route) = route.or_else(|| Router::new(&network).shortest_path(from, to))
            && route != network.flows[self.flow].route
        {
            network.flows[self.flow].reroute(route);
        }
        let options = Options {
            from: self
                .start
                .as_ref()
                .map(|start| start.on_the_routes_of(&network)),
            ways_out: false,
            ..Options::default()
        };
        let control = Control::stopped_by(&self.stop);
        let outcome = planner::solve(&network, &options, &control);
        MethodAnswer::new(0, outcome, true, Duration::ZERO)
    }
}

//! What is worked out from an answer in the background, and only while a view shows it.

use std::sync::Arc;

use super::{Answer, Layout, Plans, Trace};
use crate::bounds::alone::Routes;
use crate::bounds::rate_scale_limit;
use crate::bounds::report::{self, Section};
use crate::console::event::{Effect, Event, Lane};
use crate::model::{FlowId, Network, Reason, Stop};
use crate::planner::calculators::{NetworkBounds, flow_sections};
use crate::planner::exact::Region;

/// What a value was made from: a count of the answers or networks seen, and a flow.
type Stamp = (u64, Option<FlowId>);

/// A task's result, which knows where it belongs.
pub type Finding = Box<dyn FnOnce(&mut Findings) + Send>;

/// The last value stays until the next is ready, so that nothing flickers.
pub struct Derived<T> {
    wanted: Option<Stamp>,
    stop: Stop,
    value: Option<(Stamp, T)>,
}

impl<T> Default for Derived<T> {
    fn default() -> Self {
        Self {
            wanted: None,
            stop: Stop::default(),
            value: None,
        }
    }
}

impl<T> Derived<T> {
    pub fn latest(&self) -> Option<&T> {
        self.value.as_ref().map(|(_, value)| value)
    }

    pub fn is_pending(&self) -> bool {
        self.wanted != self.value.as_ref().map(|&(stamp, _)| stamp)
    }
}

pub struct FlowRegion {
    pub network: Arc<Network>,
    pub flow: FlowId,
    pub region: Region,
}

#[derive(Default)]
pub struct Findings {
    pub trace: Derived<Trace>,
    pub layout: Derived<Arc<Layout>>,
    /// With the network that it is of.
    pub bottleneck: Derived<(Arc<Network>, Option<Reason>)>,
    pub network_bounds: Derived<Vec<Section>>,
    pub flow_bounds: Derived<Vec<Section>>,
    pub region: Derived<FlowRegion>,
}

impl Findings {
    pub fn for_queues(
        &mut self,
        plans: &Plans,
        answer: &Arc<Answer>,
        flow: FlowId,
    ) -> Option<Effect> {
        let (stamp, answer) = (
            (plans.answers_shown, Some(flow)),
            answer.plan().and(Some(answer.clone()))?,
        );
        self.derive(
            "trace",
            |all| &mut all.trace,
            stamp,
            move |stop| Trace::new(answer, flow, stop),
        )
    }

    pub fn for_map(&mut self, answer: &Answer) -> [Option<Effect>; 2] {
        let (stamp, last) = ((answer.edition, None), self.layout.latest().cloned());
        let [network, same] = [(); 2].map(|()| answer.network.clone());
        [
            self.derive(
                "layout",
                |all| &mut all.layout,
                stamp,
                move |stop| Some(Arc::new(Layout::new(network, last.as_deref(), stop))),
            ),
            self.derive(
                "bottleneck",
                |all| &mut all.bottleneck,
                stamp,
                move |stop| {
                    let limit = rate_scale_limit(&same, stop);
                    Some((same, limit.map(|limit| limit.bottleneck)))
                },
            ),
        ]
    }

    pub fn for_network_bounds(&mut self, plans: &Plans, answer: &Arc<Answer>) -> Option<Effect> {
        let answer = answer.clone();
        self.derive(
            "network bounds",
            |all| &mut all.network_bounds,
            (plans.answers_shown, None),
            move |stop| {
                let (network, plan) = (&answer.network, answer.outcome.verdict.plan());
                Some(NetworkBounds::new(network, plan, stop).sections(network, plan))
            },
        )
    }

    pub fn for_flow_bounds(
        &mut self,
        plans: &Plans,
        answer: &Arc<Answer>,
        flow: FlowId,
    ) -> [Option<Effect>; 2] {
        let (edition, network, answer) = (answer.edition, answer.network.clone(), answer.clone());
        [
            self.derive(
                "flow bounds",
                |all| &mut all.flow_bounds,
                (plans.answers_shown, Some(flow)),
                move |_| {
                    let (network, plan) = (&answer.network, answer.outcome.verdict.plan());
                    let links = plan.into_iter().flat_map(|plan| {
                        network.flows[flow]
                            .route
                            .iter()
                            .map(|&link| report::link_under_plan(network, plan, link))
                    });
                    Some(
                        flow_sections(network, plan, flow)
                            .into_iter()
                            .chain(links)
                            .collect(),
                    )
                },
            ),
            self.derive(
                "region",
                |all| &mut all.region,
                (edition, Some(flow)),
                move |stop| {
                    let region =
                        Region::new(&network, flow, &Routes::new(&network).alone(flow), stop);
                    Some(FlowRegion {
                        network,
                        flow,
                        region,
                    })
                },
            ),
        ]
    }

    /// If the wish is new, cancels the work on the last one and returns the task for it.
    fn derive<T: Send + 'static>(
        &mut self,
        lane: &'static str,
        place: fn(&mut Self) -> &mut Derived<T>,
        stamp: Stamp,
        work: impl FnOnce(&Stop) -> Option<T> + Send + 'static,
    ) -> Option<Effect> {
        let derived = place(self);
        if derived.wanted.replace(stamp) == Some(stamp) {
            return None;
        }
        std::mem::take(&mut derived.stop).cancel();
        let stop = derived.stop.clone();
        Some(Effect::run(Lane::Finding(lane), move |send| {
            let Some(value) = work(&stop).filter(|_| !stop.cut_short()) else {
                return;
            };
            send(Event::Found(Box::new(move |all| {
                if place(all).wanted == Some(stamp) {
                    place(all).value = Some((stamp, value));
                }
            })));
        }))
    }
}

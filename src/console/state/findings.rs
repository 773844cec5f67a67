//! What is worked out from an answer in the background, mostly only while a view shows it.

use std::sync::Arc;

use super::answer::MethodAnswer;
use super::delays::Delays;
use super::layout::Layout;
use super::packets::Packets;
use super::playback::Trace;
use super::ranking::Ranking;
use crate::model::{Failure, FlowId, Network, Rational, Reason, Stop};
use crate::planner::exact::Region;
use crate::queues::{Buffers, Journey};
use crate::report::bounds::Section;

/// What a value was made from: a count of the answers or networks seen, and a flow.
pub type Stamp = (u64, Option<FlowId>);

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

    /// If the wish is new, cancels the work on the last one and returns the switch for the next.
    pub fn want(&mut self, stamp: Stamp) -> Option<Stop> {
        if self.wanted == Some(stamp) {
            return None;
        }
        self.wanted = Some(stamp);
        self.stop.cancel();
        self.stop = Stop::default();
        Some(self.stop.clone())
    }

    /// Hands the value over. It is not worked out again for the same stamp.
    pub fn take(&mut self) -> Option<T> {
        self.value.take().map(|(_, value)| value)
    }

    /// Cancels the work and forgets the value, unless they are for this `stamp`.
    pub fn keep_only(&mut self, stamp: Stamp) {
        if self.wanted.is_some_and(|wanted| wanted != stamp) {
            self.stop.cancel();
            *self = Self::default();
        }
    }

    /// Takes the value if it is still wanted.
    pub fn offer(&mut self, stamp: Stamp, value: T) {
        if self.wanted == Some(stamp) {
            self.value = Some((stamp, value));
        }
    }
}

pub struct FlowRegion {
    pub network: Arc<Network>,
    pub flow: FlowId,
    pub region: Region,
}

/// With bursts, both the journey and the buffers take a replay, which may be long.
pub struct FlowJourney {
    pub answer: Arc<MethodAnswer>,
    pub flow: FlowId,
    pub journey: Option<Journey>,
    pub buffers: Option<Buffers>,
}

impl FlowJourney {
    /// `None` without a plan.
    pub fn new(answer: Arc<MethodAnswer>, flow: FlowId) -> Option<Self> {
        let plan = answer.plan()?;
        Some(Self {
            journey: plan.worst_journey(flow),
            buffers: plan.buffers(flow).cloned(),
            answer,
            flow,
        })
    }
}

#[derive(Default)]
pub struct Findings {
    pub journey: Derived<FlowJourney>,
    pub trace: Derived<Trace>,
    pub packets: Derived<Packets>,
    pub sliced_delays: Derived<Delays>,
    pub shared_delays: Derived<Delays>,
    pub layout: Derived<Arc<Layout>>,
    /// With the [`MethodAnswer::routed_edition`] that it is of.
    pub bottleneck: Derived<(u64, Option<Reason>)>,
    pub network_bounds: Derived<Vec<Section>>,
    pub flow_bounds: Derived<Vec<Section>>,
    pub region: Derived<FlowRegion>,
    /// The failure that cuts off most flows, and how many.
    pub worst_cut: Derived<Option<(Failure, usize)>>,
    /// The greatest scale of all rates that a plan was found for.
    pub room: Derived<Option<Rational>>,
    /// The default plan as `ptss plan` gives it, where the one shown was carried over.
    pub fresh_plan: Derived<MethodAnswer>,
    pub ranking: Derived<Ranking>,
}

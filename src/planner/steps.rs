//! The steps of the default method, whatever the service and the routing: resume, find, improve.

use super::{Changes, Control, Options, Shortfall, Verdict};
use crate::model::{Network, SavedPlan};
use crate::queues::{Guaranteed, channels_near, verify};

/// `resume` mends the earlier plan, if the options have one. Failing that, `find` gives a first
/// plan or says why there is none, with whatever `improve` needs to go on from that plan.
pub fn run<Search>(
    network: &Network,
    options: &Options,
    control: &Control,
    resume: impl FnOnce(&SavedPlan) -> Option<Guaranteed>,
    find: impl FnOnce() -> (Verdict, Search),
    improve: impl FnOnce(Guaranteed, Search) -> Guaranteed,
) -> Verdict {
    if let Some(before) = &options.from
        && let Some(mended) = resume(before)
    {
        let plan = with_earlier_channels(mended, before);
        control.observer.better_plan(&plan);
        return Verdict::Guaranteed(plan);
    }
    if options.mend_only {
        return Verdict::not_found(Shortfall::Budget);
    }
    if !network.flows.is_empty() && control.stop.is_due() {
        return Verdict::not_found(Shortfall::CutShort);
    }
    let (verdict, search) = find();
    let Verdict::Guaranteed(first) = verdict else {
        return verdict;
    };
    control.observer.better_plan(&first);
    if options.first || network.flows.is_empty() {
        return Verdict::Guaranteed(first);
    }
    Verdict::Guaranteed(improve(first, search))
}

/// Mending may assign all channels anew. A cell that runs on should keep the one that it has.
fn with_earlier_channels(plan: Guaranteed, before: &SavedPlan) -> Guaranteed {
    if Changes::between(before, &plan).retuned == 0 {
        return plan;
    }
    let mut proposal = plan.proposal();
    proposal.channels = Some(channels_near(plan.network(), plan.schedule(), before));
    verify(plan.network(), proposal).unwrap_or(plan)
}

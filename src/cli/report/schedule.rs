//! The report's table of slots.

use crate::cli::table::Report;
use crate::model::text::list;
use crate::queues::Plan;
use crate::report::plan::cell_label;

/// A slot's links share one line, so it names this many times fewer than a table has rows.
const ROWS_PER_NAMED_LINK: usize = 5;

pub fn write(report: &mut Report, plan: &Plan) {
    let most_named = report.row_limit() / ROWS_PER_NAMED_LINK;
    let rows = (0..plan.frame()).map(|slot| {
        let links = slot_in_words(plan, slot, most_named);
        [slot.to_string(), links]
    });
    report.table("Schedule", ["slot", "links"], rows);
}

fn slot_in_words(plan: &Plan, slot: usize, most_named: usize) -> String {
    let network = plan.network();
    let links = &plan.schedule().slots()[slot];
    let names = plan
        .cells_in(slot)
        .map(|cell| cell_label(network, cell.link, cell.flow()));
    let is_reserved = network.reserved_slots.binary_search(&slot).is_ok();
    match (is_reserved, links.is_empty()) {
        (true, true) => "reserved".into(),
        (true, false) if network.radio_links(links).is_empty() => {
            format!("reserved; by cable {}", list(names, most_named))
        }
        (true, false) => format!("reserved, but has {}", list(names, most_named)),
        (false, true) => "idle".into(),
        (false, false) => list(names, most_named),
    }
}

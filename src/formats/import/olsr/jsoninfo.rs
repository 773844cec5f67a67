//! The JSON of olsrd's jsoninfo plugin.

use super::report::{self, Listing, Report};
use crate::formats::error::Result;
use crate::formats::import::words::is_one_of;
use crate::formats::json::{Json, Object};

/// The cost of a link that is broken.
const BROKEN_COST: f64 = 4_194_304.0;

pub fn is_report(root: &Object) -> bool {
    let first_has = |list: &str, key: &str| {
        let first = root.get(list).and_then(Json::first);
        first.is_some_and(|entry| entry.object().is_ok_and(|entry| entry.has(key)))
    };
    first_has("topology", "lastHopIP")
        || (first_has("links", "remoteIP") && first_has("links", "linkQuality"))
        || ["topology", "links", "neighbors", "mid"]
            .iter()
            .any(|table| first_has("data", table) && !first_has("data", "nodes"))
        || (root.has("systemTime") && root.has("timeSinceStartup"))
}

pub fn read(root: &Object, report: &mut Report) -> Result<()> {
    read_tables(root, report)?;
    // The first versions wrap each table in an object of its own.
    match root.get("data") {
        Some(parts) => parts.each(|part| read_tables(&part.object()?, report)),
        None => Ok(()),
    }
}

fn read_tables(tables: &Object, report: &mut Report) -> Result<()> {
    if let Some(links) = tables.get("topology") {
        links.each(|link| read_link(Listing::Topology, link, report))?;
    }
    if let Some(links) = tables.get("links") {
        links.each(|link| read_link(Listing::Links, link, report))?;
    }
    if let Some(routers) = tables.get("mid") {
        routers.each(|router| read_aliases(router, report))?;
    }
    if let Some(subnets) = tables.get("hna") {
        subnets.each(|_| {
            report.subnets += 1;
            Ok(())
        })?;
    }
    Ok(())
}

fn read_link(listing: Listing, entry: Json, report: &mut Report) -> Result<()> {
    let link = entry.object()?;
    let [from, to, cost] = match listing {
        Listing::Topology => ["lastHopIP", "destinationIP", "tcEdgeCost"],
        Listing::Links => ["localIP", "remoteIP", "linkCost"],
    };
    let (Some(from), Some(to)) = (link.text(from), link.text(to)) else {
        return Err(entry.error(format!("this link lacks a `{from}` or a `{to}`")));
    };
    let text = |key| link.text(key).unwrap_or_default();
    let [lq, nlq, cost] = ["linkQuality", "neighborLinkQuality", cost].map(text);
    // Some versions count the cost in 1024ths, so the two qualities are the surer source.
    let has_qualities = !lq.is_empty() && !nlq.is_empty();
    let etx = if has_qualities { "" } else { &cost };
    let mut facts = report::facts(&lq, &nlq, etx).map_err(|error| entry.error(error))?;
    let status = text("currentLinkStatus");
    facts.is_dead |= is_one_of(&cost, &["infinite"])
        || cost.parse().is_ok_and(|cost: f64| cost >= BROKEN_COST)
        || is_one_of(&status, &["lost", "unspecified"]);
    facts.is_heard_one_way = is_one_of(&status, &["asymmetric"]);
    report.link(listing, [&from, &to], facts)
}

fn read_aliases(entry: Json, report: &mut Report) -> Result<()> {
    let router = entry.object()?;
    let main = address(router.get("main").unwrap_or(entry))?;
    match router.get("aliases") {
        Some(aliases) => aliases.each(|alias| report.alias(&main, &address(alias)?)),
        None => Ok(()),
    }
}

fn address(entry: Json) -> Result<String> {
    match entry.object()?.text("ipAddress") {
        Some(address) => Ok(address.into_owned()),
        None => Err(entry.error("this entry of `mid` lacks an `ipAddress`")),
    }
}

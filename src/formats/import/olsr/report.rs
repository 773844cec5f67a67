//! What olsrd reports, whichever plugin wrote it down.

use std::collections::HashSet;

use crate::formats::error::{ReadError, Result};
use crate::formats::import::facts::{LinkFacts, LinkKey};
use crate::formats::import::survey::{Record, Repeats, Survey, Way};
use crate::model::limits;
use crate::model::text::count;

/// The two tables that have links.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    /// Of the whole network, between main addresses.
    Topology,
    /// Of the reporting router, between interfaces.
    Links,
}

pub struct Report<'s> {
    survey: &'s mut Survey,
    own_links: Vec<([String; 2], LinkFacts)>,
    pub subnets: usize,
}

impl<'s> Report<'s> {
    pub fn new(survey: &'s mut Survey) -> Self {
        survey.repeats = Repeats::Parallel;
        Self {
            survey,
            own_links: Vec::new(),
            subnets: 0,
        }
    }

    pub fn link(&mut self, listing: Listing, ends: [&str; 2], facts: LinkFacts) -> Result<()> {
        if listing == Listing::Topology {
            return self.survey.link(ends, Way::Seen, facts);
        }
        if self.own_links.len() == limits::LINKS {
            return Err(ReadError::over_limit(limits::LINKS, "links"));
        }
        self.own_links.push((ends.map(String::from), facts));
        Ok(())
    }

    pub fn alias(&mut self, main: &str, alias: &str) -> Result<()> {
        let router = self.survey.site(main)?;
        let address = self.survey.site(alias)?;
        self.survey.add_address(router, address);
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        if self.survey.records.is_empty() {
            self.add_own_links()?;
        } else {
            self.add_missing_links()?;
        }
        if self.subnets > 0 {
            let subnets = count(self.subnets, "subnet");
            self.survey.note(&format!("Dropped {subnets} of HNA."));
        }
        Ok(())
    }

    fn add_own_links(&mut self) -> Result<()> {
        let Some(([router, _], _)) = self.own_links.first().cloned() else {
            return Err(ReadError::new(
                "it is a report of olsrd, but has no links: ask olsrd for `/all`",
            ));
        };
        self.survey
            .note("There is no topology, so these are only one router's links: ask for `/all`.");
        for ([local, remote], facts) in std::mem::take(&mut self.own_links) {
            self.alias(&router, &local)?;
            self.survey.link([&local, &remote], Way::Seen, facts)?;
        }
        Ok(())
    }

    /// An interface that no alias ties to a router of the topology would pass for another router.
    fn add_missing_links(&mut self) -> Result<()> {
        let survey = &mut *self.survey;
        let routers_of = |record: &Record| record.ends.map(|end| survey.router(end));
        let known: HashSet<[usize; 2]> = survey.records.iter().map(routers_of).collect();
        let mut strangers = 0;
        for (ends, facts) in std::mem::take(&mut self.own_links) {
            let [Some(local), Some(remote)] = ends.map(|end| survey.find(&end)) else {
                strangers += 1;
                continue;
            };
            if !known.contains(&[survey.router(local), survey.router(remote)]) {
                survey.join([local, remote], Way::Seen, facts)?;
            }
        }
        if strangers > 0 {
            survey.note(&format!(
                "Left out {} of the router's own list, with an address that is not in the \
                 topology.",
                count(strangers, "link")
            ));
        }
        Ok(())
    }
}

/// From the shares of hellos that arrive each way, and the cost as an ETX. Any may be empty.
pub fn facts(lq: &str, nlq: &str, cost: &str) -> Result<LinkFacts> {
    let mut facts = LinkFacts::default();
    facts.learn(&LinkKey::Share(0), lq)?;
    facts.learn(&LinkKey::Share(1), nlq)?;
    facts.learn(&LinkKey::Etx, cost)?;
    if let [Some(lq), Some(nlq)] = facts.shares
        && lq * nlq > 0.0
    {
        // The cost of a cable may be set below 1.
        let by_hellos = 1.0 / (lq * nlq).min(1.0);
        facts.etx = Some(facts.etx.unwrap_or(1.0).max(by_hellos));
    }
    Ok(facts)
}

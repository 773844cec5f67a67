//! Flows from a spreadsheet, or from TSNKit's streams, added to an imported network.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::edge_list::named_ends;
use super::facts::{is_one_of, is_true};
use super::measures::{Amount, Scale};
use super::survey::without_zero_fraction;
use super::table::{Row, Table};
use super::{Draft, tsnkit};
use crate::config::{nearest, shortened};
use crate::formats::error::{ReadError, Result};
use crate::model::text::{count, list};
use crate::model::{Flow, LinkId, Network, NodeId, Router, Topology, limits};

/// One flow as a table asks for it.
pub struct Request<'r> {
    pub name: Option<String>,
    pub trip: Trip<'r>,
    pub rate: Amount,
    pub deadline: Amount,
    pub priority: i64,
}

pub enum Trip<'r> {
    Between([&'r str; 2]),
    Along(Vec<&'r str>),
}

/// Where a spreadsheet has what.
struct Columns {
    name: Option<usize>,
    ends: Option<[usize; 2]>,
    route: Option<usize>,
    rate: usize,
    deadline: usize,
    priority: Option<usize>,
    enabled: Option<usize>,
}

impl Draft {
    pub fn add_flows(&mut self, text: &str) -> Result<()> {
        let sheet = Table::find(text, |table| Columns::of(table).is_some());
        let columns = sheet.as_ref().and_then(Columns::of);
        let table = sheet.or_else(|| tsnkit::streams(text)).ok_or_else(|| {
            ReadError::new(
                "it has no header with `from` and `to` (or `route`), `rate` and `deadline`",
            )
        })?;
        // Routes take time to find, so a table that is too long is refused first.
        let mut rows = 0;
        table.each(|_| {
            rows += 1;
            if rows > limits::FLOWS {
                Err(ReadError::over_limit(limits::FLOWS, "flows"))
            } else {
                Ok(())
            }
        })?;

        let topology = Topology::new(&self.network);
        let mut adder = Adder::new(&self.network, &topology, &self.ids, &mut self.scale);
        let mut switched_off = 0usize;
        table.each(|row| {
            let requests = match &columns {
                Some(columns) => Vec::from_iter(columns.request(&table, row)?),
                None => tsnkit::requests(&table, row)?,
            };
            switched_off += usize::from(requests.is_empty());
            requests
                .into_iter()
                .try_for_each(|request| adder.add(request))
        })?;
        self.network.flows = adder.flows;

        self.notes.push(format!(
            "Added {}.",
            count(self.network.flows.len(), "flow")
        ));
        self.notes.extend(
            (switched_off > 0)
                .then(|| format!("Left out {}, not enabled.", count(switched_off, "flow"))),
        );
        self.notes.extend(match columns {
            Some(columns) => columns.unread(&table),
            None => Some(
                "A stream is a constant flow to each listener, at its mean rate. Jitter is not \
                 read."
                    .into(),
            ),
        });
        Ok(())
    }
}

impl Columns {
    fn of(table: &Table) -> Option<Self> {
        let columns = Self {
            name: table.column(&["name", "flow", "flow_name", "flow_id", "id", "stream"]),
            ends: named_ends(table),
            route: table.column(&["route", "path"]),
            rate: table.column(&[
                "rate",
                "bitrate",
                "bit_rate",
                "data_rate",
                "bandwidth",
                "throughput",
            ])?,
            deadline: table.column(&[
                "deadline",
                "max_delay",
                "max_latency",
                "latency",
                "delay",
            ])?,
            priority: table.column(&["priority"]),
            enabled: table.column(&["enabled"]),
        };
        (columns.ends.is_some() || columns.route.is_some()).then_some(columns)
    }

    fn unread(&self, table: &Table) -> Option<String> {
        let optional = [self.name, self.route, self.priority, self.enabled]
            .into_iter()
            .flatten();
        let read: Vec<usize> = optional
            .chain(self.ends.into_iter().flatten())
            .chain([self.rate, self.deadline])
            .collect();
        let others = table
            .headings
            .iter()
            .enumerate()
            .filter(|(column, (name, _))| !read.contains(column) && !name.is_empty());
        let others = list(others.map(|(_, (name, _))| shortened(name)), 6);
        (!others.is_empty()).then(|| format!("These columns of the flows are not read: {others}."))
    }

    /// `None` for a flow that is switched off.
    fn request<'r>(&self, table: &Table, row: &'r Row) -> Result<Option<Request<'r>>> {
        let cell = |column: Option<usize>| {
            column
                .map(|column| row.cell(column))
                .filter(|cell| !cell.is_empty())
        };
        match cell(self.enabled).map(without_zero_fraction) {
            Some(off) if is_one_of(off, &["false", "no", "0"]) => return Ok(None),
            Some(other) if !is_true(other) => {
                return Err(ReadError::new(format!(
                    "enabled `{}` is neither true nor false",
                    shortened(other)
                )));
            }
            _ => {}
        }
        let ends = [0, 1].map(|end| cell(self.ends.map(|ends| ends[end])));
        let trip = match (cell(self.route).map(stops), ends) {
            (Some(stops), [from, to]) => {
                if [(from, stops.first()), (to, stops.last())]
                    .iter()
                    .any(|(end, stop)| end.is_some() && end.as_ref() != *stop)
                {
                    return Err(ReadError::new(
                        "`from` and `to` are not the ends of the route",
                    ));
                }
                Trip::Along(stops)
            }
            (None, [Some(from), Some(to)]) => Trip::Between([from, to]),
            (None, _) => {
                return Err(ReadError::new(
                    "this flow needs `from` and `to`, or a `route`",
                ));
            }
        };
        let priority = cell(self.priority).map_or(Ok(0), |priority| {
            let number = without_zero_fraction(priority)
                .parse()
                .ok()
                .filter(|number| limits::PRIORITIES.contains(number));
            number.ok_or_else(|| {
                ReadError::new(format!(
                    "priority `{}` is not a small whole number",
                    shortened(priority)
                ))
            })
        })?;
        let unit = |column: usize| table.headings[column].1.as_str();
        Ok(Some(Request {
            name: cell(self.name).map(String::from),
            trip,
            rate: Amount::rate(&table.amount(row.cell(self.rate))?, unit(self.rate), "rate")?,
            deadline: Amount::duration(
                &table.amount(row.cell(self.deadline))?,
                unit(self.deadline),
                "deadline",
            )?,
            priority,
        }))
    }
}

/// The nodes of `a > b > c`, `a -> b -> c`, `[a, b, c]` or `a b c`.
fn stops(route: &str) -> Vec<&str> {
    let route = route
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
        .unwrap_or(route);
    let between = ["->", ">", "→", ",", ";"]
        .into_iter()
        .find(|sign| route.contains(sign))
        .unwrap_or(" ");
    route
        .split(between)
        .map(str::trim)
        .filter(|stop| !stop.is_empty())
        .collect()
}

/// Holds requests to the rules of a network file.
struct Adder<'a> {
    network: &'a Network,
    topology: &'a Topology,
    router: Router,
    /// Accents are composed, since a Mac may save them apart.
    by_name: HashMap<String, NodeId>,
    by_id: &'a HashMap<String, Option<NodeId>>,
    scale: &'a mut Scale,
    flows: Vec<Flow>,
    names: HashSet<String>,
    hops: usize,
}

impl<'a> Adder<'a> {
    fn new(
        network: &'a Network,
        topology: &'a Topology,
        by_id: &'a HashMap<String, Option<NodeId>>,
        scale: &'a mut Scale,
    ) -> Self {
        let by_name = network
            .nodes
            .iter()
            .map(|node| node.name.nfc().collect())
            .zip(network.node_ids())
            .collect();
        let (router, flows, names) = (Router::new(network), Vec::new(), HashSet::new());
        Self {
            network,
            topology,
            router,
            by_name,
            by_id,
            scale,
            flows,
            names,
            hops: 0,
        }
    }

    fn add(
        &mut self,
        Request {
            name,
            trip,
            rate,
            deadline,
            priority,
        }: Request,
    ) -> Result<()> {
        let name = name.unwrap_or_else(|| format!("flow-{}", self.flows.len() + 1));
        if !self.names.insert(name.clone()) {
            return Err(ReadError::new(format!(
                "duplicate name: there is a flow `{}` already",
                shortened(&name)
            )));
        }
        let deadline = self.scale.value(&deadline).floor_u64();
        if !(1..=limits::DEADLINE).contains(&deadline) {
            let message = format!(
                "the deadline must come to between 1 and {} slots: see --slot",
                limits::DEADLINE
            );
            return Err(ReadError::new(message));
        }
        let route = self.route(&trip)?;
        self.hops += route.len();
        if self.hops > limits::HOPS {
            return Err(ReadError::over_limit(limits::HOPS, "hops on all routes"));
        }
        if self.flows.len() == limits::FLOWS {
            return Err(ReadError::over_limit(limits::FLOWS, "flows"));
        }
        let (rate, route_is_given) = (self.scale.value(&rate), matches!(trip, Trip::Along(_)));
        self.flows.push(Flow {
            name,
            route,
            route_is_given,
            rate,
            deadline,
            priority,
            slices: None,
        });
        Ok(())
    }

    fn route(&mut self, trip: &Trip) -> Result<Vec<LinkId>> {
        let stops = match trip {
            Trip::Between(ends) => &ends[..],
            Trip::Along(stops) => stops,
        };
        let nodes: Vec<NodeId> = stops
            .iter()
            .map(|stop| self.node(stop))
            .collect::<Result<_>>()?;
        if nodes.len() < 2 || nodes.iter().collect::<HashSet<_>>().len() < nodes.len() {
            return Err(ReadError::new(
                "a flow needs two or more nodes, and none of them twice",
            ));
        }
        let missing = |what: &str, hop: usize| {
            ReadError::new(format!(
                "there is no {what} from `{}` to `{}`",
                shortened(stops[hop]),
                shortened(stops[hop + 1])
            ))
        };
        match trip {
            Trip::Between(_) => self
                .router
                .shortest_path(nodes[0], nodes[1])
                .ok_or_else(|| missing("path", 0)),
            Trip::Along(_) => (nodes.windows(2).enumerate())
                .map(|(hop, ends)| {
                    self.topology
                        .link(ends[0], ends[1])
                        .ok_or_else(|| missing("link", hop))
                })
                .collect(),
        }
    }

    /// By its name in the network file, or else by its id in the source.
    fn node(&self, name: &str) -> Result<NodeId> {
        let find = |name: &str| {
            self.by_name
                .get(&name.nfc().collect::<String>())
                .map(|&node| Some(node))
                .or(self.by_id.get(name).copied())
        };
        let shown = || shortened(name);
        match find(name).or_else(|| find(without_zero_fraction(name))) {
            Some(Some(node)) => Ok(node),
            Some(None) => Err(ReadError::new(format!(
                "node `{}` is in the source, but the import drops it",
                shown()
            ))),
            None => {
                let near = nearest(
                    name,
                    self.network.nodes.iter().map(|node| node.name.as_str()),
                );
                let hint = near
                    .map(|near| format!(": did you mean `{near}`?"))
                    .unwrap_or_default();
                Err(ReadError::new(format!("unknown node `{}`{hint}", shown())))
            }
        }
    }
}

//! The fields that a plan's document has under cells, written and read.

use serde::Serialize;

use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::formats::json::Json;
use crate::model::{FlowId, Network, Rational, Trip, Trips, limits};
use crate::queues::Plan;
use crate::report::tables::NodeLoad;

#[derive(Serialize)]
pub struct FlowFields<'a> {
    offset: Option<u64>,
    tries: Vec<u32>,
    trips: &'a [Trip],
    reliability: Option<Reliability>,
    required_reliability: &'a Rational,
}

/// A rational whose `value` is 1 only if it is exactly 1.
#[derive(Serialize)]
struct Reliability {
    value: f64,
    exact: String,
}

#[derive(Serialize)]
pub struct NodeFields {
    duty_cycle: Rational,
    cells: usize,
    neighbours: usize,
}

impl<'a> FlowFields<'a> {
    pub fn new(network: &'a Network, plan: Option<&'a Plan>, flow: FlowId) -> Self {
        let trips = plan.and_then(|plan| plan.trips(flow));
        let reliability = plan.and_then(|plan| plan.reliability(flow));
        Self {
            offset: trips.and_then(|trips| trips.offset),
            tries: trips.map(Trips::tries).unwrap_or_default(),
            trips: trips.map_or(&[], |trips| &trips.trips),
            reliability: reliability.as_ref().map(Reliability::new),
            required_reliability: network.required_reliability(&network.flows[flow]),
        }
    }
}

impl Reliability {
    fn new(share: &Rational) -> Self {
        let mut value = share.to_f64();
        if *share < Rational::ONE {
            value = value.min(1.0_f64.next_down());
        }
        Self {
            value,
            exact: share.to_string(),
        }
    }
}

impl NodeFields {
    pub fn new(load: &NodeLoad) -> Self {
        Self {
            duty_cycle: load.duty_cycle.clone(),
            cells: load.cells(),
            neighbours: load.neighbours,
        }
    }
}

/// Reads the trips of all flows, under one limit. Their shape is for the verifier to judge.
#[derive(Default)]
pub struct TripReader {
    values: usize,
}

impl TripReader {
    pub fn read(&mut self, offset: Option<Json>, trips: Option<Json>) -> Result<Trips> {
        let mut read = Trips {
            offset: offset.map(slot_number).transpose()?,
            trips: Vec::new(),
        };
        if let Some(trips) = trips {
            read.trips = self.list(trips, Self::trip)?;
        }
        Ok(read)
    }

    fn trip(&mut self, hops: Json) -> Result<Trip> {
        self.list(hops, Self::tries)
    }

    fn tries(&mut self, slots: Json) -> Result<Vec<u64>> {
        self.list(slots, |_, slot| slot_number(slot))
    }

    fn list<T>(&mut self, list: Json, read: fn(&mut Self, Json) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        list.each(|item| {
            self.values += 1;
            if self.values > limits::VALUES {
                return Err(ReadError::over_limit(limits::VALUES, "values in its trips"));
            }
            items.push(read(self, item)?);
            Ok(())
        })?;
        Ok(items)
    }
}

fn slot_number(value: Json) -> Result<u64> {
    match value.raw().parse() {
        Ok(slot) if slot <= limits::DEADLINE => Ok(slot),
        _ => Err(value.error(format!(
            "`{}` is not a slot, which is a whole number from 0 to {}",
            shortened(value.raw()),
            limits::DEADLINE
        ))),
    }
}

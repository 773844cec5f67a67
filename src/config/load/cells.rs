//! The keys of `service: cells`, and the rules that it sets for the others.

use super::fields::Fields;
use super::loader::Loader;
use crate::config::quantity::{self, Measure};
use crate::config::span::Span;
use crate::config::yaml::Value;
use crate::model::{CellKeys, Offset, Rational, Service, Source, Trip, Units, limits};

const TRIPS_EXAMPLE: &str = "write `trips: [[[1, 2], [3]]]` for one trip, with tries in slots 1 \
                             and 2 at its first hop and in slot 3 at its second";

impl<'t> Loader<'t> {
    pub fn has_cells(&self) -> bool {
        self.network.service == Service::Cells
    }

    /// Reads the top level's keys.
    pub fn read_cell_settings(&mut self, file: &Fields<'t>) {
        if let Some(reliability) = self.reliability(file) {
            self.network.cells.reliability = reliability;
        }
        let allowed = 1..=i64::from(limits::TRIES);
        if let Some(value) = self.cell_key(file, "max_tries")
            && let Some(tries) = self.errors.integer(value, "max_tries", allowed)
        {
            self.network.cells.max_tries = tries as u32;
        }
    }

    pub fn cell_keys(&mut self, flow: &Fields<'t>) -> CellKeys {
        if let Some(slices) = flow.get("slices")
            && !slices.one_or_many().is_empty()
        {
            self.refuse_under_cells(
                slices.span,
                "`service: cells` has no `slices`",
                "remove them: a flow has `trips` here, which an export to yaml writes",
            );
        }
        CellKeys {
            reliability: self.reliability(flow),
            offset: self.offset(flow).unwrap_or_default(),
            trips: self.trips(flow),
        }
    }

    /// Under cells, the source in whole packets: a rate becomes single packets, and a size rounds
    /// up.
    pub fn for_service(&mut self, flow: &Fields, source: Source) -> Source {
        self.require_whole(flow, "burst", &source.burst);
        if let Some(batch) = &source.batch {
            self.require_whole(flow, "packets", batch);
        }
        if !self.has_cells() {
            return source;
        }
        let burst = source.burst.ceil();
        if !burst.is_zero()
            && let Some(offset) = flow.get("offset")
        {
            self.errors.add(
                offset.span,
                "this flow has both an `offset` and a `burst`, which may come at any moment",
                "remove one, or move the burst to a flow of its own",
            );
        }
        let whole = match (source.period(), &source.batch) {
            (Some(period), Some(batch)) => Source::periodic(&period, batch.ceil()),
            _ => source.as_whole_packets(),
        };
        whole.with_burst(burst)
    }

    /// Trips count slots round a frame, so the file must say how long that is.
    pub fn require_frame_for_trips(&mut self) {
        let has_frame = self.network.schedule.is_some() || self.network.frame.fixed().is_some();
        if !has_frame && let Some(place) = self.first_trips {
            self.errors.add(
                place,
                "`trips` need to know the length of the frame",
                "add for example `frame: 100` at the top, or a `schedule`",
            );
        }
    }

    /// The value of a key that only cells have.
    fn cell_key(&mut self, fields: &Fields<'t>, key: &str) -> Option<&'t Value<'t>> {
        let value = fields.get(key)?;
        if self.has_cells() {
            return Some(value);
        }
        self.errors.add(
            value.span,
            format!("`{key}` needs `service: cells`"),
            format!("add `service: cells` at the top, or remove `{key}`"),
        );
        None
    }

    fn reliability(&mut self, fields: &Fields<'t>) -> Option<Rational> {
        let value = self.cell_key(fields, "reliability")?;
        self.errors
            .quantity(value, "reliability", Measure::Chance, &Units::default())
    }

    fn require_whole(&mut self, flow: &Fields, key: &str, packets: &Rational) {
        if !packets.is_integer()
            && let Some(value) = flow.get(key)
            && !value.text().is_some_and(quantity::is_size)
        {
            self.refuse_under_cells(
                value.span,
                format!("`{key}` must be whole under `service: cells`"),
                format!("write `{key}: {}`", packets.ceil()),
            );
        }
    }

    /// A cell carries a whole packet, so a link must send one within a slot.
    pub fn require_packet_to_fit(&mut self, capacity: &Rational, place: Span) {
        if *capacity >= Rational::ONE {
            return;
        }
        let mut message = format!(
            "a packet takes {} slots",
            (Rational::ONE / capacity).rounded()
        );
        let units = self.network.capacity_units();
        if let Some(usable) = units.time(1)
            && let Some(needed) = units.time_of(&(Rational::ONE / capacity))
        {
            message = format!("a packet takes {needed} of a slot's {usable}");
        }
        self.refuse_under_cells(
            place,
            format!("at this `capacity` {message}, and under `service: cells` it must fit in one"),
            "write a longer `slot`, a smaller `packet` or a higher `capacity`",
        );
    }

    /// An error under cells. Under slices it only rules out the change of service as a way out.
    fn refuse_under_cells(
        &mut self,
        place: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        if self.has_cells() {
            self.errors.add(place, message, help);
        } else {
            self.network.loads_only_as_slices = true;
        }
    }

    fn offset(&mut self, flow: &Fields<'t>) -> Option<Offset> {
        let value = self.cell_key(flow, "offset")?;
        let text = self.errors.text(value, "`offset`")?;
        if text.eq_ignore_ascii_case("auto") {
            return Some(Offset::Auto);
        }
        let units = &self.network.units;
        let slots = self
            .errors
            .quantity(value, "offset", Measure::Moment, units)?;
        if slots > Rational::from(limits::DEADLINE) {
            let help = format!("the limit is {} slots", limits::DEADLINE);
            self.errors.add(value.span, "this offset is too late", help);
            return None;
        }
        // Rounding down would catch a cell that the packet misses, and up would hide some delay.
        if !slots.is_integer() {
            self.errors.add(
                value.span,
                "this offset is not a whole number of slots",
                format!("write `offset: {}` for the slot after it", slots.ceil()),
            );
            return None;
        }
        Some(Offset::At(slots.floor_u64()))
    }

    /// Only their form is checked here. Whether they make a plan is for `check` to say.
    fn trips(&mut self, flow: &Fields<'t>) -> Option<Vec<Trip>> {
        let value = self.cell_key(flow, "trips")?;
        if value.is_empty() {
            return None;
        }
        let mut trips = Vec::new();
        for trip in self.part_of_trips(value)? {
            trips.push(self.trip(trip)?);
        }
        if trips.is_empty() {
            return None;
        }
        Some(trips)
    }

    fn trip(&mut self, value: &'t Value<'t>) -> Option<Trip> {
        let mut trip = Trip::new();
        for hop in self.part_of_trips(value)? {
            let mut slots = Vec::new();
            for slot in self.part_of_trips(hop)? {
                let allowed = 0..=limits::DEADLINE as i64;
                slots.push(self.errors.integer(slot, "trips", allowed)? as u64);
            }
            trip.push(slots);
        }
        Some(trip)
    }

    fn part_of_trips(&mut self, value: &'t Value<'t>) -> Option<&'t [Value<'t>]> {
        let items = value.list();
        if items.is_none() {
            let message = "`trips` is a list of trips, each a list of hops, each a list of slots";
            self.errors.add(value.span, message, TRIPS_EXAMPLE);
        }
        items
    }
}

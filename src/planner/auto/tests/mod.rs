mod cells;
mod few_at_fault;
mod headroom;
mod plans;
mod reserved_slots;
mod sources;
mod support;
mod ways_out;

mod headroom;
mod plans;
mod sources;
mod support;
mod ways_out;

mod headroom;
mod plans;
mod support;
mod ways_out;

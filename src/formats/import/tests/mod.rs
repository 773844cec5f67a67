mod cells;
mod drawings;
mod json;
mod refusals;
mod support;
mod tables;

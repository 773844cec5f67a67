//! Which part of the map is in sight.

use super::layout::{Extent, Layout};
use crate::console::panes::Motion;
use crate::model::NodeId;

/// The share of the pane that a fitted route takes.
const FIT_SHARE: f64 = 0.85;
const CLOSEST_FIT: f64 = 64.0;

/// In the coordinates of [`Layout::points`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub centre: [f64; 2],
    /// 1 shows the whole network.
    pub zoom: f64,
}

impl Camera {
    pub const WHOLE: Self = Self {
        centre: [0.0; 2],
        zoom: 1.0,
    };

    pub fn on(layout: &Layout, nodes: &[NodeId]) -> Self {
        let points = nodes
            .iter()
            .filter_map(|node| layout.points.get(node.index()).copied());
        let part = Extent::of(points);
        let whole = layout.reach();
        let zoom = CLOSEST_FIT
            .min(whole[0] / part.reach[0])
            .min(whole[1] / part.reach[1]);
        Self {
            centre: part.middle,
            zoom: (FIT_SHARE * zoom).max(1.0),
        }
    }

    pub fn zoom_by(&mut self, factor: f64) {
        self.zoom = (self.zoom * factor).clamp(0.5, 1024.0);
    }

    pub fn shift(&mut self, by: [f64; 2]) {
        self.centre = [0, 1].map(|axis| (self.centre[axis] + by[axis]).clamp(-1.0, 1.0));
    }

    pub fn go(&mut self, motion: Motion) {
        let step = 0.15 / self.zoom;
        match motion {
            Motion::Up => self.shift([0.0, step]),
            Motion::Down => self.shift([0.0, -step]),
            Motion::Left => self.shift([-step, 0.0]),
            Motion::Right => self.shift([step, 0.0]),
            Motion::PageUp => self.zoom_by(2.0),
            Motion::PageDown => self.zoom_by(0.5),
            Motion::First | Motion::Last => *self = Self::WHOLE,
        }
    }
}

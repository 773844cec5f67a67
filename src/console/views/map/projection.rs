//! Where the map's nodes and links fall on the screen.

use ratatui::layout::{Position, Rect};

use super::scene::Scene;
use crate::console::state::Camera;
use crate::model::NodeId;

/// From the scene's coordinates to cells, with fractions, from the top left of the area.
pub struct Projection<'l> {
    pub scene: &'l Scene,
    pub area: Rect,
    centre: [f64; 2],
    /// Cells for each unit.
    pub scale: [f64; 2],
}

impl<'l> Projection<'l> {
    pub fn new(scene: &'l Scene, camera: Camera, area: Rect) -> Self {
        let [reach_x, reach_y] = scene.reach.map(|reach| reach.max(0.05));
        let x = (f64::from(area.width) * 0.45).max(1.0) / reach_x;
        let y = (f64::from(area.height) / 2.0 - 0.6).max(1.0) / reach_y;
        // A cell is about twice as high as it is wide.
        let stretch = scene.most_stretch;
        let scale =
            [x.min(2.0 * y * stretch), y.min(x / 2.0 * stretch)].map(|scale| scale * camera.zoom);
        Self {
            scene,
            area,
            centre: camera.centre,
            scale,
        }
    }

    /// The middle of the node's cell.
    pub fn point(&self, node: NodeId) -> [f64; 2] {
        let [x, y] = self.scene.points[node];
        let from_middle = [
            (x - self.centre[0]) * self.scale[0],
            (self.centre[1] - y) * self.scale[1],
        ];
        [
            f64::from(self.area.width) / 2.0 + from_middle[0],
            f64::from(self.area.height) / 2.0 + from_middle[1],
        ]
        .map(|at| at.floor() + 0.5)
    }

    pub fn cell(&self, [x, y]: [f64; 2]) -> Option<Position> {
        let is_inside = (0.0..f64::from(self.area.width)).contains(&x)
            && (0.0..f64::from(self.area.height)).contains(&y);
        is_inside.then(|| Position::new(self.area.x + x as u16, self.area.y + y as u16))
    }

    /// Points along the part of a link that is in sight, so many to a cell across and down.
    pub fn along(
        &self,
        ends: [NodeId; 2],
        density: [f64; 2],
    ) -> impl DoubleEndedIterator<Item = [f64; 2]> + use<> {
        let [from, to] = ends.map(|node| self.point(node));
        let way = [to[0] - from[0], to[1] - from[1]];
        // The shares of the way at which the link enters and leaves the area.
        let mut enters = 0.0_f64;
        let mut leaves = 1.0_f64;
        for (axis, size) in [self.area.width, self.area.height].into_iter().enumerate() {
            let [one, other] = [0.0, f64::from(size)].map(|edge| (edge - from[axis]) / way[axis]);
            enters = enters.max(one.min(other));
            leaves = leaves.min(one.max(other));
        }
        let steps = (way[0].abs() * density[0])
            .max(way[1].abs() * density[1])
            .ceil()
            .max(1.0);
        let in_sight = if enters <= leaves {
            (enters * steps).ceil() as usize..(leaves * steps) as usize + 1
        } else {
            0..0
        };
        in_sight.map(move |step| [0, 1].map(|axis| from[axis] + way[axis] * step as f64 / steps))
    }
}

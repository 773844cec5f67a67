//! A set of indices from which one can be drawn at random.

#[derive(Clone)]
pub struct Pool {
    members: Vec<usize>,
    places: Vec<Option<u32>>,
}

impl Pool {
    pub fn new(size: usize) -> Self {
        Self {
            members: Vec::new(),
            places: vec![None; size],
        }
    }

    pub fn members(&self) -> &[usize] {
        &self.members
    }

    pub fn set(&mut self, index: usize, is_member: bool) {
        match (self.places[index], is_member) {
            (None, true) => {
                self.places[index] = Some(self.members.len() as u32);
                self.members.push(index);
            }
            (Some(place), false) => {
                self.members.swap_remove(place as usize);
                self.places[index] = None;
                if let Some(&moved) = self.members.get(place as usize) {
                    self.places[moved] = Some(place);
                }
            }
            _ => {}
        }
    }
}

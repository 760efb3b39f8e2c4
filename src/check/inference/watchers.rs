//! The constraints that wait on each variable, as linked lists in one allocation.

pub(super) struct Watchers {
    /// Each variable's first and last link.
    ends: Vec<(u32, u32)>,
    /// A constraint and the next link. Link 0 stands for none.
    links: Vec<(u32, u32)>,
}

impl Watchers {
    pub fn new(variable_count: usize) -> Watchers {
        Watchers {
            ends: vec![(0, 0); variable_count],
            links: vec![(0, 0)],
        }
    }

    pub fn add(&mut self, variable: usize, constraint: u32) {
        let link = self.links.len() as u32;
        self.links.push((constraint, 0));
        let (first, last) = &mut self.ends[variable];
        match *last {
            0 => *first = link,
            before => self.links[before as usize].1 = link,
        }
        *last = link;
    }

    /// In the order added.
    pub fn of(&self, variable: usize) -> impl Iterator<Item = u32> {
        let at = |link: u32| (link != 0).then(|| self.links[link as usize]);
        std::iter::successors(at(self.ends[variable].0), move |&(_, next)| at(next))
            .map(|(constraint, _)| constraint)
    }
}

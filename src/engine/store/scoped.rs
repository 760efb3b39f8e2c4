//! A table with a row for each fact or routine, and a column for each scope.

use foldhash::HashMap;

use crate::engine::Scope;

/// The shared scope is a vector, so that a program without records never hashes.
#[derive(Clone, Debug)]
pub(in crate::engine) struct Scoped<T> {
    shared: Vec<T>,
    others: HashMap<(u32, Scope), T>,
}

impl<T: Copy + Default + PartialEq> Scoped<T> {
    pub fn new(count: usize) -> Scoped<T> {
        Scoped {
            shared: vec![T::default(); count],
            others: HashMap::default(),
        }
    }

    #[inline]
    pub fn get(&self, index: usize, scope: Scope) -> T {
        match scope {
            Scope::SHARED => self.shared[index],
            _ => self.get_other(index, scope),
        }
    }

    #[inline]
    pub fn set(&mut self, index: usize, scope: Scope, value: T) {
        match scope {
            Scope::SHARED => self.shared[index] = value,
            _ => self.set_other(index, scope, value),
        }
    }

    /// The rows and scopes, other than the shared one, whose value is not the default.
    pub fn unshared(&self) -> impl Iterator<Item = (usize, Scope)> {
        self.others
            .keys()
            .map(|&(index, scope)| (index as usize, scope))
    }

    pub fn clear(&mut self) {
        self.shared.fill(T::default());
        self.others.clear();
    }

    #[inline(never)]
    fn get_other(&self, index: usize, scope: Scope) -> T {
        self.others
            .get(&(index as u32, scope))
            .copied()
            .unwrap_or_default()
    }

    #[inline(never)]
    fn set_other(&mut self, index: usize, scope: Scope, value: T) {
        if value == T::default() {
            self.others.remove(&(index as u32, scope));
        } else {
            self.others.insert((index as u32, scope), value);
        }
    }
}

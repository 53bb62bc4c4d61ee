//! A map from variables, for the many small points that sampling makes and copies.

use crate::algebra::Var;

/// The entries are in the order of their variables.
#[derive(Clone, Debug)]
pub struct VarMap<T>(pub Vec<(Var, T)>);

impl<T> Default for VarMap<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> FromIterator<(Var, T)> for VarMap<T> {
    fn from_iter<I: IntoIterator<Item = (Var, T)>>(entries: I) -> Self {
        let mut map = Self::default();
        entries.into_iter().for_each(|(var, value)| map.insert(var, value));
        map
    }
}

impl<T> VarMap<T> {
    pub fn get(&self, var: Var) -> Option<&T> {
        self.0.iter().find(|entry| entry.0 == var).map(|entry| &entry.1)
    }

    pub fn insert(&mut self, var: Var, value: T) {
        match self.0.binary_search_by_key(&var, |entry| entry.0) {
            Ok(place) => self.0[place].1 = value,
            Err(place) => self.0.insert(place, (var, value)),
        }
    }
}

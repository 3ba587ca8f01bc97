//! Hash maps and sets with one copy of the algorithm.
//!
//! Those of the standard library are compiled again for each type of key and value, which took a tenth of the
//! compiler's build. A derive runs unoptimised, and there a plain chain is also the quicker search.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::gather::Collection;

#[derive(Clone)]
pub struct Map<K, V> {
    entries: Vec<(K, V)>,
    chains: Chains,
}

pub struct Set<K>(Map<K, ()>);

/// The indices of the entries, by their hashes.
#[derive(Clone, Default)]
struct Chains {
    /// The newest entry of each chain. Their count is a power of two, or zero.
    heads: Vec<Option<u32>>,
    links: Vec<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    hash: u32,
    older: Option<u32>,
}

impl Chains {
    fn find(&self, hash: u32, has_key: &dyn Fn(usize) -> bool) -> Option<usize> {
        let mut next = *self.heads.get(hash as usize & self.heads.len().wrapping_sub(1))?;
        loop {
            let index = next? as usize;
            let link = self.links[index];
            if link.hash == hash && has_key(index) {
                return Some(index);
            }
            next = link.older;
        }
    }

    fn push(&mut self, hash: u32) -> usize {
        if self.links.len() == self.heads.len() {
            self.heads = vec![None; 16.max(4 * self.heads.len())];
            for link in std::mem::take(&mut self.links) {
                self.push(link.hash);
            }
        }
        let (index, chain) = (self.links.len(), hash as usize & (self.heads.len() - 1));
        self.links.push(Link { hash, older: self.heads[chain].replace(index as u32) });
        index
    }
}

fn hash_of<K: Hash + ?Sized>(key: &K) -> u32 {
    FxBuildHasher.hash_one(key) as u32
}

impl<K: Hash + Eq, V> Map<K, V> {
    fn find<Q: Eq + ?Sized>(&self, hash: u32, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.chains.find(hash, &|index| self.entries[index].0.borrow() == key)
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.entries[self.find(hash_of(key), key)?].1)
    }

    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let hash = hash_of(&key);
        let index = match self.find(hash, &key) {
            Some(index) => index,
            None => {
                let value = make(&key);
                self.entries.push((key, value));
                self.chains.push(hash)
            }
        };
        &mut self.entries[index].1
    }

    /// Tells whether the key is new. If not, it keeps its value.
    pub fn insert(&mut self, key: K, value: V) -> bool {
        let hash = hash_of(&key);
        let is_new = self.find(hash, &key).is_none();
        if is_new {
            self.entries.push((key, value));
            self.chains.push(hash);
        }
        is_new
    }

    /// In the order in which they came.
    pub fn entries(&self) -> &[(K, V)] {
        &self.entries
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }
}

impl<K: Hash + Eq> Set<K> {
    /// Tells whether the key is new.
    pub fn insert(&mut self, key: K) -> bool {
        self.0.insert(key, ())
    }

    pub fn contains(&self, key: &K) -> bool {
        self.0.get(key).is_some()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn count_common(&self, other: &Self) -> usize {
        self.0.entries.iter().filter(|(key, ())| other.contains(key)).count()
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), chains: Chains::default() }
    }
}

impl<K> Default for Set<K> {
    fn default() -> Self {
        Self(Map::default())
    }
}

impl<K: Hash + Eq, V> Collection<(K, V)> for Map<K, V> {
    fn add(&mut self, (key, value): (K, V)) {
        self.insert(key, value);
    }
}

impl<K: Hash + Eq> Collection<K> for Set<K> {
    fn add(&mut self, key: K) {
        self.insert(key);
    }
}

#[test]
fn it_agrees_with_the_standard_map() {
    let (mut map, mut expected) = (Map::default(), std::collections::HashMap::new());
    for value in 0..5000_u64 {
        let key = (value * value % 1500) << (value % 3 * 20);
        assert_eq!(map.get(&key), expected.get(&key));
        let is_new = !expected.contains_key(&key);
        let kept = *expected.entry(key).or_insert(value);
        match value % 2 {
            0 => assert_eq!(map.insert(key, value), is_new),
            _ => assert_eq!(*map.get_or_insert_with(key, |_| value), kept),
        }
        assert_eq!(map.len(), expected.len());
    }
}

//! A counting sort, which groups items by a small key in linear time: compressed sparse rows.

use super::parallel::tabulate;

#[derive(Clone, Copy)]
pub(super) struct Keyed<Item> {
    pub(super) key: u32,
    pub(super) item: Item,
}

pub(super) struct Buckets<Item> {
    /// Sorted by key. Items with the same key keep the order that they came in.
    pub(super) items: Vec<Item>,
    /// The index in `items` at which each key's bucket starts, and then the end of the last bucket.
    starts: Vec<u32>,
}

impl<Item: Copy + Default + Send> Buckets<Item> {
    /// Every key must be below `keys`. `entries` is called twice: to count the items, and to place them.
    pub(super) fn new<I: Iterator<Item = Keyed<Item>>>(keys: usize, entries: impl Fn() -> I) -> Self {
        let mut starts = vec![0_u32; keys + 1];
        entries().for_each(|entry| starts[entry.key as usize + 1] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += std::mem::replace(start, total);
        }
        // Each bucket's start is one place late for now. Filling moves it on to the next bucket's start.
        let mut items = tabulate(total as usize, |_| Item::default());
        entries().for_each(|Keyed { key, item }| {
            let next = &mut starts[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        Self { items, starts }
    }

    /// The bucket of each key in turn.
    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut [Item]> {
        let mut rest = &mut self.items[..];
        self.starts.windows(2).map_while(move |ends| rest.split_off_mut(..(ends[1] - ends[0]) as usize))
    }
}

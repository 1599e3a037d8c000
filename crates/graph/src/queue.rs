//! The calls that wait to leave, and how they are packed into batches.

use std::collections::BTreeMap;

use crate::{
    batch::LARGEST_BATCH,
    gather::Gather,
    transport::{Call, Deliver},
};

#[derive(Default)]
pub(crate) struct Queue {
    calls: Vec<Call>,
    gathering: BTreeMap<&'static str, (&'static Gather, Vec<Wanted>)>,
}

struct Wanted {
    key: String,
    deliver: Deliver,
}

impl Queue {
    pub fn push(&mut self, call: Call) {
        self.calls.push(call);
    }

    /// Whether one more key would be the first of a call.
    pub fn needs_another_call(&self, gather: &Gather) -> bool {
        let waiting = self.gathering.get(gather.name);
        waiting.is_none_or(|(_, wanted)| wanted.len() % gather.most_keys == 0)
    }

    pub fn gather(&mut self, gather: &'static Gather, key: String, deliver: Deliver) {
        let entry = self.gathering.entry(gather.name);
        let (_, wanted) = entry.or_insert((gather, Vec::new()));
        wanted.push(Wanted { key, deliver });
    }

    /// Each is for one lane and one version of Graph.
    pub fn into_batches(self) -> impl Iterator<Item = Vec<Call>> {
        let gathered = self.gathering.into_values().flat_map(|(gather, wanted)| {
            in_groups_of(gather.most_keys, wanted).map(|wanted| gathered_call(gather, wanted))
        });
        let mut lanes = BTreeMap::<_, Vec<Call>>::new();
        for call in self.calls.into_iter().chain(gathered) {
            let lane = (call.request.lane(), call.request.version);
            lanes.entry(lane).or_default().push(call);
        }
        lanes
            .into_values()
            .flat_map(|calls| in_groups_of(LARGEST_BATCH, calls))
    }
}

fn gathered_call(gather: &'static Gather, wanted: Vec<Wanted>) -> Call {
    let keys: Vec<_> = wanted.iter().map(|wanted| wanted.key.as_str()).collect();
    Call {
        request: (gather.request)(&keys),
        card: None,
        deliver: Box::new(move |reply| {
            let items = gather.items_by_key(reply);
            for Wanted { key, deliver } in wanted {
                let item = items
                    .as_ref()
                    .map(|items| items.get(&key).cloned().unwrap_or_default());
                deliver(item.map_err(Clone::clone));
            }
        }),
    }
}

fn in_groups_of<T>(size: usize, items: Vec<T>) -> impl Iterator<Item = Vec<T>> {
    let mut items = items.into_iter();
    std::iter::from_fn(move || {
        let group: Vec<_> = items.by_ref().take(size).collect();
        (!group.is_empty()).then_some(group)
    })
}

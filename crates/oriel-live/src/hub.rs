//! This process's open streams, by topic. An update is encoded once, and held until each of its
//! topic's streams has taken it.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{self, Poll, Waker};

use bytes::Bytes;

use crate::store::{Entry, Place};
use crate::{versions, wire};

pub(crate) struct Hub {
    backlog_bytes: usize,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// Whether a relay is feeding it.
    is_open: bool,
    /// The last update that the topics were offered.
    place: Place,
    topics: HashMap<Arc<str>, Topic>,
    members_ever: u64,
}

#[derive(Default)]
struct Topic {
    /// By id, each with its waker while it waits.
    members: HashMap<u64, Option<Waker>>,
    frames: VecDeque<Frame>,
    /// How many frames there were before those.
    passed: usize,
    bytes: usize,
}

struct Frame {
    place: Place,
    /// For each language that has its own.
    versions: Vec<(String, Bytes)>,
    len: usize,
    /// How many members have not taken it yet.
    awaited_by: usize,
}

/// A stream's part in its topic, until it is dropped.
pub(crate) struct Member {
    hub: Arc<Hub>,
    pub(crate) topic: Arc<str>,
    id: u64,
    /// How many of the topic's frames are behind it.
    taken: usize,
    /// It is offered every update after this one.
    pub(crate) joined_at: Place,
}

impl Hub {
    pub(crate) fn new(backlog_bytes: usize) -> Self {
        Self {
            backlog_bytes,
            state: Mutex::default(),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn streams(&self) -> usize {
        (self
            .state()
            .topics
            .values()
            .map(|topic| topic.members.len()))
        .sum()
    }

    pub(crate) fn open(&self) {
        self.state().is_open = true;
    }

    /// Ends every stream. Later ones end as soon as they have caught up.
    pub(crate) fn close(&self) {
        self.state().is_open = false;
        self.dismiss_all();
    }

    /// Ends every stream, whose client then comes back with its last id.
    pub(crate) fn dismiss_all(&self) {
        let topics = std::mem::take(&mut self.state().topics);
        let members = topics.into_values().flat_map(|topic| topic.members);
        members.filter_map(|(_, waker)| waker).for_each(Waker::wake);
    }

    /// How far it has been fed, if any stream is open.
    pub(crate) fn place(&self) -> Option<Place> {
        let state = self.state();
        (!state.topics.is_empty()).then_some(state.place)
    }

    pub(crate) fn join(self: &Arc<Self>, topic: &str, head: Place) -> Member {
        let (mut state, topic) = (self.state(), Arc::<str>::from(topic));
        // Nothing feeds a hub that has no streams.
        if state.topics.is_empty() {
            state.place = head;
        }
        state.members_ever += 1;
        let (id, joined_at, mut taken) = (state.members_ever, state.place, 0);
        if state.is_open {
            let topic = state.topics.entry(Arc::clone(&topic)).or_default();
            topic.members.insert(id, None);
            taken = topic.passed + topic.frames.len();
        }
        Member {
            hub: Arc::clone(self),
            topic,
            id,
            taken,
            joined_at,
        }
    }

    /// Offers the updates that follow `after`, unless the hub has been moved meanwhile.
    pub(crate) fn feed(&self, after: Place, entries: &[Entry]) {
        let (mut state, mut wakers) = (self.state(), Vec::new());
        if state.place != after {
            return;
        }
        for entry in entries {
            state.place = entry.place;
            let Some(topic) = state.topics.get_mut(&*entry.topic) else {
                continue;
            };
            // Once for each topic, since none can wait again while the lock is held.
            if topic.frames.back().is_none_or(|last| last.place <= after) {
                wakers.extend(topic.members.values_mut().filter_map(Option::take));
            }
            topic.push(entry, self.backlog_bytes);
        }
        drop(state);
        wakers.into_iter().for_each(Waker::wake);
    }
}

impl Topic {
    /// Members that still await a frame which gives way are too slow, and have lost their turn.
    fn push(&mut self, entry: &Entry, most_bytes: usize) {
        let versions: Vec<_> = (versions::unpack(&entry.data).into_iter())
            .map(|(tag, data)| (tag.into_owned(), Bytes::from(wire::update(entry, &data))))
            .collect();
        // A stream takes only one of them, and is no slower for the others.
        let len = versions.iter().map(|(_, it)| it.len()).max().unwrap_or(0);
        self.pass_while(|held, _| held + len > most_bytes);
        self.bytes += len;
        self.frames.push_back(Frame {
            place: entry.place,
            versions,
            len,
            awaited_by: self.members.len(),
        });
    }

    fn pass_while(&mut self, is_due: impl Fn(usize, &Frame) -> bool) {
        while let Some(frame) = self.frames.pop_front_if(|frame| is_due(self.bytes, frame)) {
            self.bytes -= frame.len;
            self.passed += 1;
        }
    }

    fn pass_what_all_have_taken(&mut self) {
        self.pass_while(|_, frame| frame.awaited_by == 0);
    }
}

impl State {
    /// The member's topic, unless it has been dismissed.
    fn topic_of(&mut self, member: &Member) -> Option<&mut Topic> {
        let topic = self.topics.get_mut(&member.topic)?;
        topic.members.contains_key(&member.id).then_some(topic)
    }
}

impl Member {
    /// The next update, or `None` if the member was dismissed or has fallen too far behind.
    pub(crate) fn poll(
        &mut self,
        cx: &task::Context<'_>,
        language: &str,
    ) -> Poll<Option<(Place, Bytes)>> {
        let mut state = self.hub.state();
        let Some(topic) = state.topic_of(self).filter(|own| own.passed <= self.taken) else {
            return Poll::Ready(None);
        };
        let Some(frame) = topic.frames.get_mut(self.taken - topic.passed) else {
            topic.members.insert(self.id, Some(cx.waker().clone()));
            return Poll::Pending;
        };
        frame.awaited_by -= 1;
        let bytes = versions::choose(&frame.versions, language);
        let next = (frame.place, bytes.cloned().unwrap_or_default());
        topic.pass_what_all_have_taken();
        self.taken += 1;
        Poll::Ready(Some(next))
    }

    /// The place up to which it has taken all of its topic, unless something waits for it.
    pub(crate) fn caught_up_to(&self) -> Option<Place> {
        let mut state = self.hub.state();
        let topic = state.topic_of(self)?;
        (self.taken == topic.passed + topic.frames.len()).then_some(state.place)
    }
}

impl Drop for Member {
    fn drop(&mut self) {
        let mut state = self.hub.state();
        let Some(topic) = state.topic_of(self) else {
            return;
        };
        topic.members.remove(&self.id);
        for frame in (topic.frames).range_mut(self.taken.saturating_sub(topic.passed)..) {
            frame.awaited_by -= 1;
        }
        topic.pass_what_all_have_taken();
        if topic.members.is_empty() {
            state.topics.remove(&self.topic);
        }
    }
}

//! The attachments that are to be made, in order.

use std::collections::VecDeque;

use super::offers::Offer;
use super::request::Request;
use crate::consult::state::progress::Progress;

#[derive(Debug)]
pub(crate) struct Queued {
    pub offer: Offer,
    /// Whether it is to go into a file even if it could be shown.
    pub is_to_be_saved: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Queue {
    waiting: VecDeque<Queued>,
    /// The attachment that is being made. It stays here while its questions are asked.
    current: Option<Queued>,
}

impl Queue {
    pub fn add(&mut self, offer: Offer) {
        self.waiting.push_back(Queued {
            offer,
            is_to_be_saved: false,
        });
    }

    pub fn add_for_saving(&mut self, offer: Offer) {
        self.waiting.push_back(Queued {
            offer,
            is_to_be_saved: true,
        });
    }

    /// Drops the waiting attachments whose facts have lost their values, or that are among the `new` offers.
    pub fn drop_outdated(&mut self, progress: &Progress, new: &[Offer]) {
        self.waiting
            .retain(|old| old.offer.still_stands(progress, new));
    }

    /// The attachment to work on: the one already begun, or else the first that `is_ready`.
    pub fn choose(&mut self, is_ready: impl Fn(&Offer) -> bool) -> Option<Request> {
        if self.current.is_none() {
            let index = self
                .waiting
                .iter()
                .position(|queued| is_ready(&queued.offer))?;
            self.current = self.waiting.remove(index);
        }
        Some(Request::Attachment(self.current.as_ref()?.offer.id))
    }

    /// Removes the chosen attachment, once it has been made or has failed.
    pub fn finish(&mut self) -> Option<Queued> {
        self.current.take()
    }

    pub fn offers(&self) -> impl Iterator<Item = &Offer> {
        self.waiting
            .iter()
            .chain(&self.current)
            .map(|queued| &queued.offer)
    }
}

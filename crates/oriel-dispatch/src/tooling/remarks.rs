use std::sync::mpsc::{Receiver, Sender, channel};

use crate::Application;

/// The state in which a plugin tells `check` what it did, beside the faults that it found.
#[derive(Debug)]
pub struct Remarks(Sender<String>);

impl Remarks {
    /// The state, and where its remarks arrive.
    pub fn channel() -> (Self, Receiver<String>) {
        let (sender, receiver) = channel();
        (Self(sender), receiver)
    }

    /// Makes a remark, if anybody listens.
    pub fn add(app: &Application, remark: String) {
        if let Ok(Self(sender)) = app.state() {
            let _ = sender.send(remark);
        }
    }
}

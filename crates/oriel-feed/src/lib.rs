//! Oriel's feed view: Atom, RSS and JSON Feed from one model.

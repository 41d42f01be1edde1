//! Oriel's reference application.

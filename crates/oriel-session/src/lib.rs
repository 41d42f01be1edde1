//! Sessions, flash messages, passwords, signed tokens and rate limits for Oriel.

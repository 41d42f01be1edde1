//! Durable mail delivery for Oriel: transports, the outbox and the development mailbox.

//! Oriel's mail view: templated multipart messages.

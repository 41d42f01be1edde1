//! The core of the Oriel web framework: routes, action flow, view selection, forms, config.

//! HTTPS over real sockets. ACME is tested on the whole program, in `tests/server`.

mod certificates;
mod http2;
mod limits;
mod support;

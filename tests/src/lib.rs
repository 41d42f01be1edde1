//! End-to-end tests of Oriel and bookshelf.
